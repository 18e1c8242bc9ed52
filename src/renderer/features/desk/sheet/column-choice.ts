// Which columns the sheet shows, from what the trader has chosen and the room that there is.
import { sum } from '../../../../shared/base/collections';

export interface ColumnSize {
  id: string;
  /** No width depends on content, so that nothing moves as prices tick. */
  widthEm: number;
  /** Its share of any room that is left. */
  grow?: number;
  /** `always` cannot be hidden. `ifRoom` is shown where it fits, and `onRequest` only once it is chosen. */
  shown: 'always' | 'usually' | 'ifRoom' | 'onRequest';
  /** Among those shown `ifRoom`, the lowest is given room first. */
  rank?: number;
}

/** What the trader has asked for is shown even where the sheet must then scroll. */
export function shownColumns<Column extends ColumnSize>(
  all: readonly Column[],
  chosen: Record<string, boolean | undefined>,
  roomEm: number,
): Column[] {
  const kept = new Set(
    all.filter(({ id, shown }) => shown === 'always' || (chosen[id] ?? shown === 'usually')),
  );
  const spare = all.filter(({ id, shown }) => shown === 'ifRoom' && chosen[id] === undefined);
  for (const column of spare.sort((a, b) => (a.rank ?? 0) - (b.rank ?? 0)))
    if (widthOf([...kept, column]) <= roomEm) kept.add(column);
  return all.filter((column) => kept.has(column));
}

export function widthOf(columns: readonly ColumnSize[]): number {
  return sum(columns, ({ widthEm }) => widthEm);
}

/** For `grid-template-columns`. The line after a column is named `ID-end`. */
export function tracksOf(columns: readonly ColumnSize[]): string {
  return columns
    .map(
      ({ id, widthEm, grow }) => `${grow ? `minmax(${widthEm}em, ${grow}fr)` : `${widthEm}em`} [${id}-end]`,
    )
    .join(' ');
}
