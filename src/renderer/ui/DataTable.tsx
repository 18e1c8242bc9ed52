import { useVirtualizer } from '@tanstack/react-virtual';
import { useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { classes } from './classes';
import { Empty } from './states';

export interface Column<Row> {
  title: string;
  /** In pixels. Columns without one share what is left. */
  width?: number;
  align?: 'left' | 'right' | 'center';
  cell(row: Row): ReactNode;
  /** Lets the user sort by this column. */
  sortBy?(row: Row): string | number;
}

interface Props<Row> {
  label: string;
  columns: readonly Column<Row>[];
  rows: readonly Row[];
  rowKey(row: Row): string | number;
  /** Shown in place of the rows when there are none. */
  empty?: ReactNode;
  selectedKey?: string | number | null;
  /** A click, or an arrow key. */
  onSelect?(row: Row): void;
  /** A double click, or Enter. */
  onOpen?(row: Row): void;
  /** It fills its parent's height, or with this grows up to so many pixels. */
  maxHeight?: number;
}

const ROW_PX = 26;
const STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1, PageUp: -15, PageDown: 15 };

interface Sort {
  title: string;
  direction: 'ascending' | 'descending';
}

function sorted<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  sort: Sort | null,
): readonly Row[] {
  const by = columns.find((column) => column.title === sort?.title)?.sortBy;
  if (!by) return rows;
  const sign = sort?.direction === 'ascending' ? 1 : -1;
  return [...rows].sort((a, b) => sign * (Number(by(a) > by(b)) - Number(by(a) < by(b))));
}

function Heading<Row>(props: {
  column: Column<Row>;
  sort: Sort | null;
  onSort(sort: Sort): void;
}): ReactNode {
  const { title, width, align, sortBy } = props.column;
  const direction = props.sort?.title === title ? props.sort.direction : undefined;
  const next = direction === 'ascending' ? 'descending' : 'ascending';
  const text = title || <span className="visually-hidden">Actions</span>;
  return (
    <th scope="col" className={align} style={{ width }} aria-sort={direction}>
      {sortBy ? (
        <button type="button" onClick={() => props.onSort({ title, direction: next })}>
          {text}
        </button>
      ) : (
        text
      )}
    </th>
  );
}

/** One line a row; only the rows in sight are rendered. */
export function DataTable<Row>(props: Props<Row>): ReactNode {
  const {
    label,
    columns,
    rowKey,
    empty = 'Nothing here yet',
    selectedKey,
    onSelect,
    onOpen,
    maxHeight,
  } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const [sort, setSort] = useState<Sort | null>(null);
  const rows = useMemo(() => sorted(props.rows, columns, sort), [props.rows, columns, sort]);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_PX,
    scrollPaddingEnd: ROW_PX,
    overscan: 10,
    initialRect: { width: 0, height: ROW_PX },
  });
  const items = virtualizer.getVirtualItems();
  const abovePx = items[0]?.start ?? 0;
  const belowPx = virtualizer.getTotalSize() - (items.at(-1)?.end ?? 0);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return;
    const at = rows.findIndex((row) => rowKey(row) === selectedKey);
    const step = STEPS[event.key];
    const to = step ? Math.min(rows.length - 1, Math.max(0, at + step)) : at;
    const row = rows[to];
    if (row === undefined) return;
    if (event.key === 'Enter') onOpen?.(row);
    if (!step || !onSelect) return;
    event.preventDefault();
    onSelect(row);
    virtualizer.scrollToIndex(to);
  }

  return (
    <div
      ref={scroller}
      className="table-scroller"
      style={{ maxHeight }}
      role="group"
      aria-label={`${label}, scrollable`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <table className="table data-table" aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <Heading key={index} column={column} sort={sort} onSort={setSort} />
            ))}
          </tr>
        </thead>
        <tbody>
          {abovePx > 0 && <tr aria-hidden style={{ height: abovePx }} />}
          {items.map(({ index }) => {
            const row = rows[index] as Row;
            return (
              <tr
                key={rowKey(row)}
                className={classes((onSelect ?? onOpen) && 'clickable')}
                aria-rowindex={index + 2}
                aria-current={rowKey(row) === selectedKey}
                onClick={() => onSelect?.(row)}
                onDoubleClick={() => onOpen?.(row)}
              >
                {columns.map((column, at) => (
                  <td key={at} className={column.align}>
                    {column.cell(row)}
                  </td>
                ))}
              </tr>
            );
          })}
          {belowPx > 0 && <tr aria-hidden style={{ height: belowPx }} />}
        </tbody>
      </table>
      {rows.length === 0 && (typeof empty === 'string' ? <Empty title={empty} /> : empty)}
    </div>
  );
}
