// Positions from another system, as they stand at the start of one day.
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { Instrument } from '../../../shared/market/instrument';
import { formatMicros, MICROS, type Micros } from '../../../shared/market/units';
import { checkCleanPrice, costDoubt, positionDoubt } from '../../../shared/trading/risk/doubts';
import type { Limits } from '../../../shared/trading/risk/limits';
import { shown } from './file-error';
import { DATE_COLUMN, ISIN_COLUMN, STATUS_COLUMN, UNIT_COLUMN, type Layout } from './layout';
import type { Row } from './row';
import type { FileRef, ReadOptions } from './source';
import { ROW_STATUSES } from './statuses';
import { readRows } from './table';

/** `nominal` is in millions and `price` is clean. */
export interface OpeningRow {
  date: IsoDate;
  isin: string;
  nominal: string;
  price: string;
}

/** The day that the positions open, and what they are judged against. */
export interface Opening {
  date: IsoDate;
  /** The trading day before, whose close they also are. */
  previousDate: IsoDate;
  instruments: readonly Instrument[];
  limits: Limits;
  /** Clean prices by ISIN, where the market has shown one. */
  marks: Record<string, Micros | undefined>;
}

type Field = keyof OpeningRow | 'side' | 'status' | 'unit';

export const POSITIONS: Layout<Field> = {
  what: 'a file of positions',
  columns: {
    date: {
      ...DATE_COLUMN,
      required: false,
      synonyms: ['position date', 'as of', 'as of date', 'cob date', 'business date', 'day'],
    },
    isin: ISIN_COLUMN,
    nominal: {
      required: true,
      holds: 'large number',
      measure: 'size',
      synonyms: [
        'net position',
        'net nominal',
        'position',
        'net',
        'notional',
        'face value',
        'face',
        'quantity',
        'qty',
        'size',
        'amount',
      ],
    },
    price: {
      required: true,
      holds: 'small number',
      measure: 'price',
      synonyms: [
        'average price',
        'avg price',
        'cost price',
        'average cost',
        'avg cost',
        'book price',
        'clean price',
        'average',
      ],
    },
    side: {
      synonyms: ['long short', 'long or short', 'short long', 'l s', 'direction', 'buy sell', 'b s', 'sign'],
    },
    status: STATUS_COLUMN,
    unit: UNIT_COLUMN,
  },
  statuses: ROW_STATUSES,
};

const LOWEST_USUAL_PRICE = 10 * MICROS;

const SIDES: [RegExp, number][] = [
  [/^(LONG|L|BUY|BOUGHT|B|\+)$/, 1],
  [/^(SHORT|S|SELL|SOLD|-)$/, -1],
];

function nominalOf(row: Row<Field>): Micros {
  const nominal = row.position('nominal');
  if (!row.hasColumn('side') || nominal === 0) return nominal;
  const sign = SIDES.find(([words]) => words.test(row.code('side')))?.[1];
  if (!sign) throw row.fault('side', `${shown(row.text('side'))} is neither long nor short`);
  if (sign > nominal) throw row.fault('nominal', 'a long position cannot be negative');
  return sign * Math.abs(nominal);
}

function checkDate(row: Row<Field>, { date, previousDate }: Opening): void {
  const given = row.hasColumn('date') ? row.date('date') : date;
  if (given >= previousDate && given <= date) return;
  throw row.fault(
    'date',
    `positions of ${given} cannot open ${date}: that needs its own, or those at the close of ${previousDate}`,
  );
}

/** Whatever the dialog for one position would ask about is noted, and what a program would have to confirm is refused. */
function checkFigures(
  row: Row<Field>,
  { limits, marks }: Opening,
  instrument: Instrument,
  nominal: Micros,
  price: Micros,
): void {
  const judged = <Result>(field: Field, judge: () => Result): Result => {
    try {
      return judge();
    } catch (error) {
      throw error instanceof InputError ? row.fault(field, error.message) : error;
    }
  };
  if (judged('nominal', () => positionDoubt(limits, instrument, nominal)))
    row.count('over the position limit');
  judged('price', () => checkCleanPrice(price));
  const mark = marks[instrument.isin];
  const doubt = mark ? costDoubt(price, mark) : null;
  if (doubt?.gross) throw row.fault('price', doubt.words);
  if (doubt) row.count("with an average price far from the market's");
  if (!mark && price < LOWEST_USUAL_PRICE) row.count('with an average price so low that it may be a yield');
}

export function readPositions(file: FileRef, options: ReadOptions, opening: Opening): OpeningRow[] {
  const listed = new Map(opening.instruments.map((it) => [it.isin, it]));
  const places = new Map<string, string>();
  return readRows(file, options, POSITIONS, (row) => {
    const isin = row.isin('isin');
    const instrument = listed.get(isin);
    checkDate(row, opening);
    if (!instrument && !options.skipUnassigned)
      throw row.fault('isin', `${isin} is not on the instrument list`, 'skipUnassigned');
    if (!instrument) return void row.count('left out, for an ISIN on no list');
    if (instrument.maturity <= opening.date) return void row.count('left out, for a bond that has matured');
    // Even an equal row may be a second book's, so none is taken for a repeat.
    if (places.has(isin))
      throw row.fault('isin', `${places.get(isin)} has ${isin} already; give one net position for a bond`);
    places.set(isin, `line ${row.line} of ${row.file}`);

    const nominal = nominalOf(row);
    const price = nominal === 0 ? 0 : row.averagePrice('price');
    if (nominal !== 0) checkFigures(row, opening, instrument, nominal, price);
    return { date: opening.date, isin, nominal: formatMicros(nominal), price: formatMicros(price) };
  });
}
