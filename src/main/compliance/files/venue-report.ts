import Decimal from 'decimal.js';
import type { IsoDate } from '../../../shared/market/dates';
import { DAY_US, durationUs, SECOND_US } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import type { VenueFigures } from '../../../shared/protocol/reports';
import { DATE_COLUMN, ISIN_COLUMN, type Layout } from './layout';
import type { Row } from './row';
import type { FileRef, ReadOptions } from './source';
import { firstOfItsKind, readRows } from './table';

export type VenueReportRow = VenueFigures & { date: IsoDate };

type Figure = 'commitments_cap' | 'strategy_cap' | 'quoted_seconds' | 'best_spread' | 'best_size' | 'ratio';
type Field = 'date' | 'isin' | Figure;

export const VENUE_REPORT: Layout<Field> = {
  what: 'a venue report',
  columns: {
    date: DATE_COLUMN,
    isin: ISIN_COLUMN,
    commitments_cap: { holds: 'small number', synonyms: ['commitment cap', 'commitments max spread'] },
    strategy_cap: { holds: 'small number', synonyms: ['strategy max spread'] },
    quoted_seconds: { holds: 'large number', synonyms: ['quoted time', 'time quoted', 'quoting time'] },
    best_spread: { holds: 'small number', synonyms: ['average spread', 'spread'] },
    best_size: { holds: 'large number', synonyms: ['average size', 'size'] },
    ratio: { holds: 'small number', synonyms: ['compliance ratio', 'daily ratio', 'compliance'] },
  },
};

function secondsOf(row: Row<Field>): string {
  if (!row.text('quoted_seconds').includes(':')) return row.decimal('quoted_seconds');
  return String(durationUs(row.timeOfDay('quoted_seconds')) / SECOND_US);
}

function figuresOf(row: Row<Field>): Omit<VenueFigures, 'isin'> {
  const figure = (field: Figure, most: number, read = () => row.decimal(field)): string | undefined => {
    if (!row.has(field)) return undefined;
    const value = new Decimal(read());
    if (value.gte(0) && value.lte(most)) return value.abs().toDecimalPlaces(18).toFixed();
    const hint = field === 'ratio' ? '; write a percentage as 75%' : '';
    throw row.fault(field, `${row.text(field)} is not between 0 and ${most}${hint}`);
  };
  // An average of sizes, unlike a size, may have any number of decimals.
  const size = (): string =>
    /[.,]\d{7}/.test(row.text('best_size')) ? row.decimal('best_size') : formatMicros(row.size('best_size'));
  return {
    commitmentsCap: figure('commitments_cap', 100_000),
    strategyCap: figure('strategy_cap', 100_000),
    quotedSeconds: figure('quoted_seconds', DAY_US / SECOND_US, () => secondsOf(row)),
    bestSpread: figure('best_spread', 100_000),
    bestSize: figure('best_size', 100_000, size),
    ratio: figure('ratio', 1, () => row.share('ratio')),
  };
}

export function readVenueReport(file: FileRef, options: ReadOptions = {}): VenueReportRow[] {
  const isFirst = firstOfItsKind<Field>('isin');
  return readRows(file, options, VENUE_REPORT, (row) => {
    const report = { date: row.day('date'), isin: row.isin('isin'), ...figuresOf(row) };
    return isFirst(row, `${report.isin} on ${report.date}`, report) ? report : undefined;
  });
}
