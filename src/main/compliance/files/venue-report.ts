import Decimal from 'decimal.js';
import type { IsoDate } from '../../../shared/market/dates';
import { DAY_US, durationUs, SECOND_US } from '../../../shared/market/time';
import type { VenueFigures } from '../../../shared/protocol/reports';
import { durationUnitIn } from './heading-units';
import { DATE_COLUMN, ISIN_COLUMN, STATUS_COLUMN, UNIT_COLUMN, type Layout } from './layout';
import { checkSpreadUnit, Reach } from './reach';
import type { Row } from './row';
import type { FileRef, ReadOptions } from './source';
import { ROW_STATUSES } from './statuses';
import { firstOfItsKind, readRows } from './table';
import { SCHEME_COLUMN } from './peers';
import { FIRST_SCHEMES } from '../../../shared/obligations/reported';

export type VenueReportRow = VenueFigures & { date: IsoDate };

type Figure =
  'cap' | 'commitments_cap' | 'strategy_cap' | 'quoted_seconds' | 'best_spread' | 'best_size' | 'ratio';
type Field = 'date' | 'isin' | 'scheme' | 'status' | 'unit' | Figure;

export const VENUE_REPORT: Layout<Field> = {
  what: 'a venue report',
  columns: {
    date: DATE_COLUMN,
    isin: ISIN_COLUMN,
    scheme: SCHEME_COLUMN,
    commitments_cap: { holds: 'small number', synonyms: ['commitment cap', 'commitments max spread'] },
    strategy_cap: { holds: 'small number', synonyms: ['strategy max spread'] },
    quoted_seconds: {
      holds: 'large number',
      synonyms: ['quoted time', 'time quoted', 'quoting time', 'quoted'],
    },
    best_spread: { holds: 'small number', synonyms: ['average spread', 'spread'] },
    best_size: { holds: 'large number', measure: 'size', synonyms: ['average size', 'size'] },
    ratio: { holds: 'small number', synonyms: ['compliance ratio', 'daily ratio', 'compliance'] },
    cap: { holds: 'small number', synonyms: ['max spread', 'maximum spread'] },
    status: STATUS_COLUMN,
    unit: UNIT_COLUMN,
  },
  statuses: ROW_STATUSES,
};

function secondsOf(row: Row<Field>): string {
  const [text, unit] = [row.text('quoted_seconds'), row.unit('quoted_seconds', durationUnitIn)];
  if (!text.includes(':'))
    return new Decimal(row.decimal('quoted_seconds', undefined, unit === 3600)).mul(unit ?? 1).toFixed();
  const [, minutes, seconds] = (unit === 60 && /^(\d{1,4}):([0-5]\d)$/.exec(text)) || [];
  if (minutes) return String(Number(minutes) * 60 + Number(seconds));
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
  return {
    ...(row.has('cap') && { cap: figure('cap', 100_000) }),
    commitmentsCap: figure('commitments_cap', 100_000),
    strategyCap: figure('strategy_cap', 100_000),
    quotedSeconds: figure('quoted_seconds', DAY_US / SECOND_US, () => secondsOf(row)),
    bestSpread: figure('best_spread', 100_000),
    bestSize: figure('best_size', 100_000, () => row.averageSize('best_size')),
    ratio: figure('ratio', 1, () => row.share('ratio')),
  };
}

export function readVenueReport(file: FileRef, options: ReadOptions = {}): VenueReportRow[] {
  const isFirst = firstOfItsKind<Field>('isin');
  const reach = new Reach(options);
  return readRows(file, options, VENUE_REPORT, (row) => {
    const [date, isin, figures] = [row.day('date'), row.isin('isin'), figuresOf(row)];
    const scheme = row.has('scheme') ? row.words('scheme') : undefined;
    const report = { date, isin, ...(scheme && { scheme }), ...figures };
    const [listing] = reach.listings(row, date, isin);
    checkSpreadUnit(row, 'commitments_cap', listing, scheme ?? FIRST_SCHEMES.commitments);
    checkSpreadUnit(row, 'strategy_cap', listing, scheme ?? FIRST_SCHEMES.strategy);
    checkSpreadUnit(row, 'cap', listing, scheme);
    checkSpreadUnit(row, 'best_spread', listing, scheme);
    if (Object.values(figures).every((figure) => figure === undefined))
      row.count('with no effect, for it has no figure');
    return isFirst(
      row,
      `${report.isin} on ${report.date}${report.scheme ? ` under ${report.scheme}` : ''}`,
      report,
    )
      ? report
      : undefined;
  });
}
