import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, useState, type CSSProperties, type MouseEvent, type ReactNode } from 'react';
import { instrumentsTopic, type InstrumentView } from '../../../../shared/desk/api';
import { useSelection, useTopicState } from '../../../shell';
import { Button, classes, Empty, Loaded, useStore } from '../../../ui';
import { useMine } from '../owners/use-mine';
import { useWideWindow } from '../use-wide-window';
import { ActionBar } from './ActionBar';
import { cursorField, search, SHEET_ID, showAll } from '../cursor';
import { tracksOf, widthOf } from './column-choice';
import { DAY_EM, NAME_COLUMN, NEXT_EM, type Column } from './columns';
import { ColumnsDialog } from './ColumnsDialog';
import { GroupCells } from './GroupRow';
import { InstrumentCells } from './InstrumentRow';
import { onSheetKey } from './keys';
import { isinsOf } from './lines';
import { useColumns } from './use-columns';
import { useCursor, useLines } from './use-lines';
import './sheet.css';

function Headings({ columns }: { columns: readonly Column[] }): ReactNode {
  const [choosing, setChoosing] = useState(false);
  return (
    <div role="row" className="sheet-row sheet-headings" aria-rowindex={1}>
      <div role="columnheader" className="sheet-name">
        <span>Instrument</span>
        <Button kind="link" onClick={() => setChoosing(true)}>
          Columns…
        </Button>
        {choosing && <ColumnsDialog shown={columns} onClose={() => setChoosing(false)} />}
      </div>
      {columns.map(({ id, title, className, explanation }) => (
        <div key={id} role="columnheader" className={className} title={explanation}>
          {title}
        </div>
      ))}
    </div>
  );
}

function clickMeaning({ shiftKey, ctrlKey, metaKey }: MouseEvent): 'only' | 'extend' | 'toggle' {
  if (shiftKey) return 'extend';
  return ctrlKey || metaKey ? 'toggle' : 'only';
}

function NoLines(): ReactNode {
  const searching = useStore(search) !== '';
  const holdsNone = useMine()?.length === 0;
  const otherwise = holdsNone ? 'You hold no bonds now' : 'No instrument needs you now';
  return (
    <Empty title={searching ? 'No instrument matches' : otherwise}>
      <Button small onClick={showAll}>
        Show all
      </Button>
    </Empty>
  );
}

function Grid({ instruments }: { instruments: InstrumentView[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const lines = useLines(instruments);
  const { index, moveTo } = useCursor(lines);
  const { isins } = useSelection();
  const rowPx = useWideWindow() ? 26 : 22;
  const virtualizer = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowPx,
    paddingStart: rowPx,
    scrollPaddingStart: rowPx,
    overscan: 4,
    // The cursor's row stays rendered out of sight, since it may hold what is being typed.
    rangeExtractor: (range) =>
      [...new Set([...defaultRangeExtractor(range), index])].filter((at) => at >= 0).sort((a, b) => a - b),
  });
  useEffect(() => virtualizer.measure(), [virtualizer, rowPx]);
  useEffect(() => {
    if (index >= 0) virtualizer.scrollToIndex(index);
  }, [virtualizer, index]);
  useEffect(() => {
    if (document.activeElement === document.body) scroller.current?.focus();
  }, []);

  const { columns, scrolls } = useColumns(scroller);
  const field = useStore(cursorField);
  useEffect(() => {
    if (scrolls) scroller.current?.querySelector('.sheet-cursor')?.scrollIntoView({ block: 'nearest' });
  }, [scrolls, field]);
  const sizes = {
    '--row': `${rowPx}px`,
    '--tracks': tracksOf([NAME_COLUMN, ...columns]),
    '--name': `${NAME_COLUMN.widthEm}em`,
    '--day': `${DAY_EM}em`,
    '--next': `${NEXT_EM}em`,
    '--width': `${widthOf([NAME_COLUMN, ...columns])}em`,
  };
  const selected = new Set(isins);
  return (
    <>
      <div
        ref={scroller}
        id={SHEET_ID}
        className={classes('sheet-grid dims-when-stale', scrolls && 'sheet-scrolls')}
        style={sizes as CSSProperties}
        role="grid"
        aria-label="Quote sheet"
        aria-multiselectable
        aria-rowcount={lines.length + 1}
        aria-activedescendant={lines[index] && `line-${lines[index].id}`}
        tabIndex={0}
        onKeyDown={(event) => onSheetKey(event, { lines, index, moveTo })}
      >
        <div role="rowgroup" className="sheet-body" style={{ height: virtualizer.getTotalSize() }}>
          <Headings columns={columns} />
          {virtualizer.getVirtualItems().map(({ index: at, start }) => {
            const line = lines[at];
            return (
              line && (
                <div
                  key={line.id}
                  id={`line-${line.id}`}
                  role="row"
                  className={classes('sheet-row sheet-line', at === index && 'sheet-current')}
                  style={{ top: start }}
                  aria-rowindex={at + 2}
                  aria-selected={
                    isinsOf(line).every((each) => selected.has(each)) &&
                    (line.kind !== 'group' || at === index)
                  }
                  onClick={(event) => moveTo(at, clickMeaning(event))}
                >
                  {line.kind === 'group' ? (
                    <GroupCells line={line} />
                  ) : (
                    <InstrumentCells instrument={line.instrument} columns={columns} current={at === index} />
                  )}
                </div>
              )
            );
          })}
        </div>
      </div>
      {lines.length === 0 && (
        <div className="sheet-none">
          <NoLines />
        </div>
      )}
    </>
  );
}

export function Sheet(): ReactNode {
  return (
    <div className="sheet">
      <Loaded state={useTopicState(instrumentsTopic)} empty="No trading day is open yet">
        {(instruments) => <Grid instruments={instruments} />}
      </Loaded>
      <ActionBar />
    </div>
  );
}
