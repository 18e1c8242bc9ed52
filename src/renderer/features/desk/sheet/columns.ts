// The sheet's columns, from left to right. Adding one is one entry here.
import type { ComponentType } from 'react';
import { FIELD_TITLES, type QuoteField } from '../ticket/drafts';
import * as cells from './cells';
import type { ColumnSize } from './column-choice';
import { BenchmarkCell, OwnerCell, PositionCell, YieldCell } from './level-cells';

export interface Column extends ColumnSize {
  title: string;
  explanation?: string;
  /** Of its heading. */
  className?: string;
  /** It renders one `gridcell`. */
  cell: ComponentType<cells.CellProps>;
}

function quoteColumn(field: QuoteField, title: string, widthEm: number): Column {
  const cell = cells.ownCell(field);
  return {
    id: field,
    title,
    explanation: FIELD_TITLES[field],
    widthEm,
    shown: 'always',
    className: 'num',
    cell,
  };
}

/** Every line has a name, so it is not among the cells of a bond that trades. */
export const NAME_COLUMN = { id: 'name', widthEm: 14.6, grow: 1.2, shown: 'always' } satisfies ColumnSize;

export const DAY_EM = 10.5;
export const NEXT_EM = 12.4;

export const COLUMNS: readonly Column[] = [
  {
    id: 'owner',
    title: 'Owner',
    explanation: 'Who looks after the bond now',
    widthEm: 5.6,
    shown: 'onRequest',
    cell: OwnerCell,
  },
  {
    id: 'yield',
    title: 'Yield',
    explanation: "At the other makers' mid, in percent",
    widthEm: 4.2,
    shown: 'onRequest',
    className: 'num',
    cell: YieldCell,
  },
  {
    id: 'benchmark',
    title: 'Bmk bp',
    explanation: 'The yield less that of a benchmark that you pick',
    widthEm: 4.6,
    shown: 'onRequest',
    className: 'num',
    cell: BenchmarkCell,
  },
  {
    id: 'position',
    title: 'Position',
    explanation: 'Millions, negative where short',
    widthEm: 4.8,
    shown: 'onRequest',
    className: 'num',
    cell: PositionCell,
  },
  {
    id: 'marketBid',
    title: 'Mkt bid',
    explanation: 'The best bid in the book',
    widthEm: 4.5,
    shown: 'usually',
    className: 'num',
    cell: cells.touchCell('bid'),
  },
  {
    id: 'marketAsk',
    title: 'Mkt ask',
    explanation: 'The best ask in the book',
    widthEm: 4.8,
    shown: 'usually',
    className: 'num sheet-edge',
    cell: cells.touchCell('ask'),
  },
  quoteColumn('bidSize', 'Size', 3.2),
  quoteColumn('bid', 'Our bid', 4.8),
  quoteColumn('ask', 'Our ask', 4.5),
  quoteColumn('askSize', 'Size', 3.2),
  {
    id: 'spread',
    title: 'Spread · cap',
    explanation: 'Our spread and the cap of the scheme that binds: ~ is an estimate, ≥ a floor',
    widthEm: 7.3,
    shown: 'ifRoom',
    rank: 1,
    className: 'sheet-centred sheet-edge',
    cell: cells.SpreadCell,
  },
  {
    id: 'now',
    title: 'Counts now?',
    explanation: 'Whether the quote counts, and if not why',
    widthEm: 10.6,
    grow: 1.2,
    shown: 'usually',
    cell: cells.NowCell,
  },
  {
    id: 'day',
    title: 'The day',
    explanation: 'The worst under any scheme, with the odds of making the day if quoting stays unchanged',
    widthEm: DAY_EM,
    shown: 'usually',
    className: 'sheet-day',
    cell: cells.DayCell,
  },
  {
    id: 'binds',
    title: 'Binds',
    explanation: 'The scheme in the worst state, and of those the hardest to meet',
    widthEm: 6.8,
    shown: 'ifRoom',
    rank: 3,
    cell: cells.BindsCell,
  },
  {
    id: 'time',
    title: 'Time',
    explanation:
      'Time so far under the scheme that binds. For best hours it is time quoted, whatever the cap',
    widthEm: 3.6,
    shown: 'ifRoom',
    rank: 2,
    cell: cells.TimeCell,
  },
  {
    id: 'next',
    title: 'Next step',
    widthEm: NEXT_EM,
    grow: 1,
    shown: 'always',
    className: 'sheet-next',
    cell: cells.NextCell,
  },
];
