// The files of an evidence pack that follow from its records alone, so that `verify` can make them again.
import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../../shared/market/dates';
import { formatUtc } from '../../../shared/market/time';
import { MARKET_DATA_ROW_KINDS } from '../../../shared/audit/records/market-data';
import { DayFile } from '../../storage/journal/day-file';
import { DayReader } from '../../storage/journal/reader';
import { evaluateRecords } from '../../storage/records/evaluate-records';
import type { FirmDay } from '../../storage/records/firm-day';
import type { RecordSet } from '../../storage/records/record-set';
import { csvChunks, type Cell, type Table } from './csv';
import { exemptionTable, quoteLog, venueReportTable } from './export-facts';
import { certainStrip } from '../../../shared/desk/strip';
import { byInstrument, strictestByMoment, type Evidence } from '../../../shared/obligations/evidence';

export const MANIFEST = 'evidence.json';
export const FACTS = 'later-facts.json';
const FIGURES = 'figures.json';

/**
 * `verify` compares bytes, so whatever is added to a file here needs a new format. Format 1 knew two schemes and one
 * venue: its figures lack the lists by scheme, its quotes the venue, and it has no scheme-intervals.csv.
 */
export const PACK_FORMAT = 2;

export const manifestSchema = z.object({
  format: z.int(),
  date: dateSchema,
  mode: z.enum(['practice', 'live']),
  producedBy: z.string(),
  producedAt: z.string(),
  workstations: z.int().min(1).max(1000),
  /** Who released the venue's market data, and why. Null where it is withheld. */
  marketData: z.object({ officer: z.string(), reason: z.string() }).nullable(),
  /** The SHA-256 of every other file, by its path in the pack. */
  files: z.record(z.string(), z.string()),
});
export type Manifest = z.infer<typeof manifestSchema>;

export const workstationDir = (number: number): string => `workstation-${number}`;

function intervalRows(evidence: Evidence): Cell[][] {
  return certainStrip(evidence).map(({ fromUs, toUs, reason }) => [
    evidence.obligation.listing.isin,
    formatUtc(fromUs),
    formatUtc(toUs),
    (toUs - fromUs) / 1e6,
    reason === 'linkDown' ? 'unobserved' : reason,
  ]);
}

function* entryLines(records: RecordSet): Generator<string> {
  for (const [index, { path }] of records.files.entries()) {
    const reader = DayReader.open(path);
    try {
      for (const { position, event } of reader.events({ bulk: false, asStored: true }))
        if (!MARKET_DATA_ROW_KINDS.includes(event.kind))
          yield `${JSON.stringify({ workstation: index + 1, position, event })}\n`;
    } finally {
      reader.close();
    }
  }
}

function* batched(lines: Iterable<string>): Generator<string> {
  let batch = '';
  for (const line of lines) {
    batch += line;
    if (batch.length < 65_536) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

function columnsBefore(column: string, { columns, rows }: Table): Table {
  const count = columns.indexOf(column);
  return { columns: columns.slice(0, count), rows: Array.from(rows, (row) => row.slice(0, count)) };
}

export const asJson = (value: unknown): string[] => [`${JSON.stringify(value, null, 2)}\n`];

/** The figures are folded from the entries themselves. No summary is trusted. */
export function derivedFiles(
  records: RecordSet,
  date: IsoDate,
  format = PACK_FORMAT,
): Map<string, Iterable<string>> {
  const days: FirmDay[] = [];
  const evaluation = evaluateRecords(records, {
    from: date,
    to: date,
    refold: 'rows',
    onDay: (day) => days.push(day),
  });
  const seals = records.files.map(({ path, info }) => {
    const { fingerprint, head } = info;
    return { fingerprint, head, ...DayFile.read(path, (file) => file.seal()) };
  });
  const columns = ['isin', 'from', 'to', 'seconds', 'state'];
  const all = days.flatMap((day) => day.obligations);
  const intervals = byInstrument(all).flatMap((schemes) =>
    intervalRows(strictestByMoment(schemes, (it) => it)),
  );
  const schemeIntervals = (): Table => ({
    columns: [...columns, 'scheme'],
    rows: all.flatMap((it) => intervalRows(it).map((row) => [...row, it.obligation.scheme.id])),
  });
  const { schemeDays, schemePeriods, ...firstFigures } = evaluation;
  return new Map<string, Iterable<string>>([
    [FIGURES, asJson(format > 1 ? evaluation : firstFigures)],
    ['intervals.csv', csvChunks({ columns, rows: intervals })],
    ...(format > 1 ? [['scheme-intervals.csv', csvChunks(schemeIntervals())] as const] : []),
    ['quotes.csv', csvChunks(format > 1 ? quoteLog(days) : columnsBefore('venue', quoteLog(days)))],
    ['venue-report.csv', csvChunks(venueReportTable(records, [date]))],
    ['exemptions.csv', csvChunks(exemptionTable(records, [date]))],
    ['entries.jsonl', batched(entryLines(records))],
    ['seals.json', asJson(seals)],
  ]);
}
