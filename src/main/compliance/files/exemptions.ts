import { groupBy } from '../../../shared/base/collections';
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { datesBetween, dayNumber, daysBetween, type IsoDate } from '../../../shared/market/dates';
import { DAY_US, DEFAULT_ZONE, durationUs, offsetUsIn } from '../../../shared/market/time';
import { covers, type Exemption } from '../../../shared/obligations/exemption';
import type { Listing } from '../../../shared/rulebook/listing';
import { FileError, shown } from './file-error';
import { DATE_COLUMN, ISIN_COLUMN, STATUS_COLUMN, ZONE_COLUMN, type ColumnSpec, type Layout } from './layout';
import { Reach } from './reach';
import type { Row } from './row';
import type { FileRef, ReadOptions } from './source';
import { EXEMPTION_STATUSES } from './statuses';
import { readRows } from './table';
import { fromWall } from './time-zone';
import { counted } from '../../../shared/base/words';

// The cells may be empty but the columns must be there: a heading that went unrecognised would exempt too much.
const COLUMNS = {
  date: {
    ...DATE_COLUMN,
    synonyms: [...(DATE_COLUMN.synonyms ?? []), 'start date', 'from date', 'date from'],
  },
  isin: ISIN_COLUMN,
  from: {
    required: true,
    measure: 'clock',
    synonyms: ['start', 'start time', 'from time', 'time from', 'begin'],
  },
  to: { required: true, measure: 'clock', synonyms: ['end', 'end time', 'to time', 'time to', 'until'] },
  reason: { synonyms: ['cause', 'comment', 'description', 'note'] },
  status: STATUS_COLUMN,
  time_zone: ZONE_COLUMN,
  end_date: { holds: 'date', synonyms: ['to date', 'date to', 'last date', 'last day', 'until date'] },
  group: { synonyms: ['class', 'instrument class', 'segment', 'market', 'country', 'issuer'] },
  name: {
    synonyms: ['instrument name', 'security name', 'bond name', 'bond', 'instrument', 'security', 'ticker'],
  },
  duration: { synonyms: ['length', 'minutes', 'hours'] },
  scheme: {
    synonyms: ['obligation'],
    refused: 'an exemption holds for every scheme, so one for a single scheme cannot be read',
  },
} satisfies Record<string, ColumnSpec>;
type Field = keyof typeof COLUMNS;

export const EXEMPTIONS: Layout<Field> = {
  what: 'a file of exemptions',
  columns: COLUMNS,
  wholeRows: 'required',
  assumedZone: "the market's time",
  statuses: EXEMPTION_STATUSES,
};

interface ExemptionOptions extends ReadOptions {
  /** As an import does, since its exemptions go on record as accepted. */
  refuseUnknown?: boolean;
}

const MAX_DAYS = 366;
const ALL = /^(ALL|\*)$/;

function timesOf(row: Row<Field>): Pick<Exemption, 'from' | 'to'> {
  const times: Pick<Exemption, 'from' | 'to'> = {};
  if (row.has('from')) times.from = row.timeOfDay('from');
  if (row.has('to') && !/^24:00(:00)?$/.test(row.text('to'))) times.to = row.timeOfDay('to');
  const { from, to } = times;
  if (from && to && to <= from)
    throw row.fault('to', `the exemption ends at ${to}, which is not after ${from}`);
  if (!row.has('to') && row.has('duration'))
    throw row.fault(
      'to',
      `the cell is empty, which means the window's end, but the row also gives a duration`,
    );
  return times;
}

function datesOf(row: Row<Field>): IsoDate[] {
  const first = row.day('date');
  const last = row.has('end_date') ? row.day('end_date') : first;
  if (last < first || daysBetween(first, last) > MAX_DAYS)
    throw row.fault('end_date', `${last} is not within the year from ${first}`);
  if (last > first && (row.has('from') || row.has('to')))
    throw row.fault(
      'end_date',
      'the times may be of each day or of the first and the last; give each day a row',
    );
  return datesBetween(first, last);
}

/** Where a row has no ISIN, any other cell that names its instruments still holds. */
function narrowed(row: Row<Field>, listings: readonly Listing[]): Listing[] {
  const [group, name] = [row.code('group'), row.code('name')];
  if (name !== '' && !ALL.test(name) && !row.has('isin'))
    throw row.fault(
      'isin',
      `the cell is empty, which means every instrument, but the row names ${shown(row.words('name'))}`,
    );
  if (group === '' || ALL.test(group) || listings.length === 0) return [...listings];
  const named = listings.filter((it) =>
    [it.group, it.market, it.issuer, it.instrument.class, it.instrument.segment].some(
      (own) => own.toUpperCase() === group,
    ),
  );
  if (named.length > 0) return named;
  const groups = [...new Set(listings.map((it) => it.group))].join(', ');
  throw row.fault(
    'group',
    `the row has no ISIN, and ${shown(row.words('group'))} is no class, segment or group (${groups})`,
    'columns',
  );
}

/** Null where none of it falls on the market's day. A time beyond that day is the window's edge. */
function byMarketClock(exemption: Exemption, zone: TimeZone, marketZone: string): Exemption | null {
  const { from, to, ...rest } = exemption;
  const midnightUs = dayNumber(exemption.date) * DAY_US;
  const shifted = (time: string): number => {
    const atUs = fromWall(midnightUs + durationUs(time), zone);
    return atUs + offsetUsIn(marketZone, atUs) - midnightUs;
  };
  const clock = (us: number): string => new Date(us / 1000).toISOString().slice(11, 19).replace(/:00$/, '');
  const [fromUs, toUs] = [from ? shifted(from) : -1, to ? shifted(to) : DAY_US];
  if (fromUs >= DAY_US || toUs <= 0) return null;
  return { ...rest, ...(fromUs >= 0 && { from: clock(fromUs) }), ...(toUs < DAY_US && { to: clock(toUs) }) };
}

function cutsAnyWindow({ from = '00:00', to = '24:00' }: Exemption, { schemes }: Listing): boolean {
  return schemes.some(
    ({ window }) => durationUs(from) < durationUs(window.to) && durationUs(to) > durationUs(window.from),
  );
}

function exemptionsOn(row: Row<Field>, exemption: Exemption, reach: Reach): Exemption[] {
  const { zone } = row;
  const all = reach.listings(row, exemption.date, exemption.isin);
  const listings = exemption.isin ? all : narrowed(row, all);
  // With no listings to tell a group by, the row must not be left standing for every instrument.
  if (all.length === 0 && !exemption.isin && row.has('group')) return [];
  const shifts = zone !== undefined && Boolean(exemption.from ?? exemption.to);
  const inSeveralZones = shifts && groupBy(listings, (it) => it.timeZone).size > 1;
  const parts =
    listings.length < all.length || inSeveralZones
      ? listings.map(({ isin, timeZone }) => ({ part: { ...exemption, isin }, timeZone }))
      : [{ part: exemption, timeZone: listings[0]?.timeZone ?? DEFAULT_ZONE }];
  const exemptions = parts.flatMap(({ part, timeZone }) =>
    shifts ? (byMarketClock(part, zone, timeZone) ?? []) : part,
  );
  const cuts = exemptions.some((it) =>
    listings.some((listing) => covers(it, listing) && cutsAnyWindow(it, listing)),
  );
  if (listings.length > 0 && !cuts) row.count('with no effect, for a time outside the quoting window');
  return exemptions;
}

export function readExemptions(file: FileRef, options: ExemptionOptions = {}): Exemption[] {
  const reach = new Reach(options);
  const unknown = new Map<string, Row<Field>>();
  const notes: string[] = [];
  let namesIsins = false;
  const rows = readRows(file, { ...options, onNote: (note) => notes.push(note) }, EXEMPTIONS, (row) => {
    const dates = datesOf(row);
    const isin = row.has('isin') && !ALL.test(row.code('isin')) ? row.isin('isin') : undefined;
    const about = { reason: row.words('reason').slice(0, 1000), ...(isin && { isin }), ...timesOf(row) };
    if (isin && options.refuseUnknown && !reach.knows(isin)) {
      if (options.skipUnassigned) row.count('left out, for an ISIN on no list');
      else if (!unknown.has(isin)) unknown.set(isin, row);
      return [];
    }
    // People leave a cell empty to mean "as above".
    if (namesIsins && !row.has('isin') && !row.has('group'))
      row.count('with no ISIN, read as for every instrument');
    namesIsins ||= isin !== undefined;
    return dates.flatMap((date) => exemptionsOn(row, { date, ...about }, reach));
  });
  const [first] = unknown.values();
  if (first) {
    const named = Array.from(unknown, ([isin, { line }]) => `${isin} (line ${line})`).slice(0, 20);
    const idle = notes
      .filter((note) => note.includes('no effect'))
      .map((note) => `; also ${note.slice(note.lastIndexOf(': ') + 2, -1)}`);
    const cause = `${counted(unknown.size, 'unknown ISIN')}, on no instrument list: ${named.join(', ')}${idle.join('')}`;
    throw new FileError(first.file, { line: first.line, column: 'isin', cause, settledBy: 'skipUnassigned' });
  }
  for (const note of notes) options.onNote?.(note);
  return rows.flat();
}
