// A quote log, checked against the rules of each of its days.
import { getOrCreate } from '../../../shared/base/collections';
import { dateOfDayNumber, type IsoDate } from '../../../shared/market/dates';
import {
  BOOK_SIDES,
  type BookSide,
  type QuotedIn,
  type QuoteChange,
  type QuoteSide,
  venueKey,
} from '../../../shared/market/quote';
import { type EpochUs, dayNumberIn, DAY_US, DEFAULT_ZONE, fromWallIn } from '../../../shared/market/time';
import { formatMicros, type Micros } from '../../../shared/market/units';
import { classIn } from '../../../shared/rulebook/classes';
import { type RuleLibrary, allRulebooks, rulebooksOn } from '../../../shared/rulebook/day-rules';
import { crossingFault, isPossibleLevel } from '../../../shared/rulebook/lots';
import type { ChangeStore } from './change-store';
import { FileError } from './file-error';
import { isFixLog } from './fix-lines';
import { FixLogs } from './fix-logs';
import { isUnchanged, JoinedSides } from './joined-sides';
import type { Lane, LogPlace, LogSink, Shortcut } from './log-rows';
import { LogVenues } from './log-venues';
import { Oddities } from './oddities';
import { forEachSource, nameOf } from './open';
import { note, type FileRef, type ReadOptions, type Source } from './source';
import { readTableLog } from './table-log';
import { counted } from '../../../shared/base/words';

export interface LogOptions extends ReadOptions {
  /** Rows of other days are left out. */
  from?: IsoDate | undefined;
  to?: IsoDate | undefined;
}

export interface LogSummary {
  /** The changes that were passed on. */
  rows: number;
  /** The whole log's first and last moment, and date in a row's own market, whatever the period; null with no rows. */
  span: { fromUs: EpochUs; toUs: EpochUs; from: IsoDate; to: IsoDate } | null;
  /** Rows by ISIN that `skipUnassigned` left out. */
  skipped: Record<string, number>;
  /** Those that it speaks for, where it or the user names them. */
  venues?: string[] | undefined;
}

type LogVisitor = (date: IsoDate, isin: string, change: QuoteChange) => void;

/** An ISIN on no list, and where it first was. */
interface Unknown {
  file: string;
  line: number;
  rows: number;
}

interface Quoting {
  className: string;
  quotedIn: QuotedIn;
  timeZone: string;
}

/** The rows that `visit` sees even where there is a store. */
const SAMPLE_ROWS = 5;
const MAX_UNKNOWN_ISINS = 100_000;
const MAX_NAMED_ISINS = 500;
const NOT_FIX = 'there is no FIX message in its first lines (no "8=FIX" with SOH or | between fields)';

function newSet(): Set<string> {
  return new Set();
}

function quotingOf(library: RuleLibrary): Map<string, Quoting> {
  const rulebooks = allRulebooks(library);
  return new Map(
    library.lists
      .flatMap((list) => list.instruments)
      .flatMap((instrument) => {
        const found = classIn(rulebooks, instrument.class);
        if (!found) return [];
        const quoting: Quoting = {
          className: found.name,
          quotedIn: found.classRules.quotedIn,
          timeZone: found.rulebook.timeZone,
        };
        return [[instrument.isin, quoting] as const];
      }),
  );
}

export function levelFault(quotedIn: QuotedIn, level: Micros): string | null {
  if (isPossibleLevel(quotedIn, level)) return null;
  return `${formatMicros(level)} is not a possible ${quotedIn}, and this instrument is quoted in ${quotedIn}`;
}

function checkLevel(quotedIn: QuotedIn, name: BookSide, side: QuoteSide | null, place: LogPlace): void {
  const fault = side && !isUnchanged(side) && levelFault(quotedIn, side.price);
  if (fault) throw place.fault(name, fault);
}

function checkSides(rules: { quotedIn: QuotedIn }, change: QuoteChange, place: LogPlace): void {
  checkLevel(rules.quotedIn, 'bid', change.bid, place);
  checkLevel(rules.quotedIn, 'ask', change.ask, place);
  if (isUnchanged(change.bid) || isUnchanged(change.ask)) return;
  const crossing = crossingFault(rules, change);
  if (crossing) {
    const [bid, ask] = BOOK_SIDES.map((name) => formatMicros(change[name]?.price ?? 0));
    throw place.fault('bid', `${crossing.replace('The', 'the')} (bid ${bid}, ask ${ask})`);
  }
}

/** All that a row's time and ISIN can be at fault for. */
type RowPlace = Pick<LogPlace, 'line'> & { fault(field: 'time' | 'isin', cause: string): Error };

export class CheckedLog implements LogSink {
  /** The one that is being read. */
  private file = '';
  /** Of that file. */
  private outside = new Oddities();
  private rows = 0;
  private fromUs = Infinity;
  private toUs = -Infinity;
  private readonly quoting: Map<string, Quoting>;
  /** By day number; null for a day outside the period. */
  private readonly dates = new Map<number, IsoDate | null>();
  private readonly unknown = new Map<string, Unknown>();
  private readonly venuesByClass = new Map<string, Set<string>>();
  readonly venues: LogVenues;
  readonly shortcut: Shortcut | undefined;

  constructor(
    private readonly library: RuleLibrary,
    private readonly options: LogOptions,
    private readonly visit?: LogVisitor,
    store?: ChangeStore,
  ) {
    this.quoting = quotingOf(library);
    this.venues = new LogVenues(options.venues);
    this.shortcut = store && this.shortcutTo(store);
  }

  readonly quotedIn = (isin: string): QuotedIn | undefined => this.quoting.get(isin)?.quotedIn;

  cover(atUs: EpochUs, place: RowPlace, timeZone = DEFAULT_ZONE): IsoDate | null {
    if (atUs < this.fromUs) this.fromUs = atUs;
    if (atUs > this.toUs) this.toUs = atUs;
    const day = dayNumberIn(timeZone, atUs);
    let date = this.dates.get(day);
    if (date === undefined) this.dates.set(day, (date = this.checkedDate(dateOfDayNumber(day), place)));
    return date;
  }

  take(isin: string, change: QuoteChange, place: LogPlace): void {
    const rules = this.quoting.get(isin);
    const date = this.cover(change.atUs, place, rules?.timeZone);
    if (date === null) return this.countOutside(place);
    const venue = this.venues.of(isin, change.venue, place);
    if (!venue.counts) return;
    if (change.venue !== venue.name) change = { ...change, venue: venue.name };
    if (!rules) return this.countUnknown(isin, place);
    checkSides(rules, change, place);
    if (venue.name) getOrCreate(this.venuesByClass, rules.className, newSet).add(venue.name);
    this.rows++;
    this.visit?.(date, isin, change);
  }

  /** For a row that is no quote. Null where it is left out. */
  admit(isin: string, atUs: EpochUs, place: RowPlace): { date: IsoDate; quotedIn: QuotedIn } | null {
    const rules = this.quoting.get(isin);
    const date = this.cover(atUs, place, rules?.timeZone);
    if (date === null) this.countOutside(place);
    else if (!rules) this.countUnknown(isin, place);
    else this.rows++;
    return date && rules ? { date, quotedIn: rules.quotedIn } : null;
  }

  readEach(file: FileRef, read: (source: Source) => void): void {
    forEachSource(file, this.options, (source) => {
      this.file = source.name;
      this.outside = new Oddities();
      read(source);
      for (const sentence of this.outside.sentences()) note(source, sentence);
    });
  }

  finish(source: Pick<Source, 'name' | 'options'>): LogSummary {
    this.venues.finish(source);
    for (const sentence of this.uncountedSchemes()) note(source, sentence);
    const unknown = [...this.unknown];
    const skipped = Object.fromEntries(unknown.map(([isin, { rows }]) => [isin, rows]));
    const named = (describe: (it: Unknown) => string): string =>
      unknown
        .slice(0, MAX_NAMED_ISINS)
        .map(([isin, it]) => `${isin} (${describe(it)})`)
        .join(', ') + (unknown.length > MAX_NAMED_ISINS ? ' and more' : '');
    const isins = unknown.length > 0 ? counted(unknown.length, 'unknown ISIN') : '';
    if (unknown[0] && !this.options.skipUnassigned) {
      const first = unknown[0][1];
      const placed = ({ file, line }: Unknown): string =>
        `line ${line}${file === first.file ? '' : ` of ${file}`}`;
      const cause = `${isins}, on no instrument list: ${named(placed)}`;
      throw new FileError(first.file, {
        line: first.line,
        column: 'isin',
        cause,
        settledBy: 'skipUnassigned',
      });
    }
    if (unknown.length > 0) note(source, `skipped ${isins}: ${named(({ rows }) => counted(rows, 'row'))}`);
    const { rows, fromUs, toUs } = this;
    const dates = Array.from(this.dates.keys(), (day) => dateOfDayNumber(day)).sort();
    const [from, to] = [dates[0], dates.at(-1)];
    return { rows, span: from && to ? { fromUs, toUs, from, to } : null, skipped, venues: this.venues.names };
  }

  private shortcutTo(store: ChangeStore): Shortcut {
    const venues: { rows: number }[] = [];
    const laneFor = (isin: string, atUs: EpochUs, venueText: string | undefined): Lane | undefined => {
      const rules = this.quoting.get(isin);
      const venue = this.venues.known(venueText);
      if (!rules || !venue?.counts || this.rows < SAMPLE_ROWS) return undefined;
      if (venue.name && !this.venuesByClass.get(rules.className)?.has(venue.name)) return undefined;
      const { timeZone, quotedIn } = rules;
      const day = dayNumberIn(timeZone, atUs);
      const date = this.dates.get(day);
      const track = date ? store.trackOf(date, isin) : undefined;
      if (track === undefined) return undefined;
      const number = store.numberOf(venue.name);
      venues[number] = venue;
      const [fromUs, toUs] = [fromWallIn(timeZone, day * DAY_US), fromWallIn(timeZone, (day + 1) * DAY_US)];
      return { quotedIn, fromUs, toUs, track, venue: number };
    };
    const count: Shortcut['count'] = (fromUs, toUs, byVenue) => {
      this.fromUs = Math.min(this.fromUs, fromUs);
      this.toUs = Math.max(this.toUs, toUs);
      venues.forEach((venue, number) => {
        venue.rows += byVenue[number] ?? 0;
        this.rows += byVenue[number] ?? 0;
      });
    };
    return { store, laneFor, count };
  }

  /** Another platform's log, or a venue that is spelled in two ways, would read as a plain miss. */
  private uncountedSchemes(): Set<string> {
    const schemes = allRulebooks(this.library).flatMap((it) => it.schemes);
    return new Set(
      schemes.flatMap(({ title, venues, classes }) => {
        const logged = new Set(
          Object.keys(classes).flatMap((name) => [...(this.venuesByClass.get(name) ?? [])]),
        );
        const keys = [...logged].map(venueKey);
        if (!venues || logged.size === 0 || venues.some((it) => keys.includes(venueKey(it)))) return [];
        return `no row counts for the scheme ${title}, which takes quotes on ${venues.join(', ')} and not on ${[...logged].join(', ')}`;
      }),
    );
  }

  private countOutside({ line }: RowPlace): void {
    this.outside.add('outside the period left out', line);
  }

  private countUnknown(isin: string, place: RowPlace): void {
    getOrCreate(this.unknown, isin, () => ({ file: this.file, line: place.line, rows: 0 })).rows++;
    if (this.unknown.size > MAX_UNKNOWN_ISINS) {
      throw place.fault('isin', `the log has more than ${counted(MAX_UNKNOWN_ISINS, 'unknown ISIN')}`);
    }
  }

  private checkedDate(date: IsoDate, place: RowPlace): IsoDate | null {
    const { from = date, to = date } = this.options;
    if (date < from || date > to) return null;
    const cause = this.options.dayFault?.(date);
    if (cause) throw place.fault('time', cause);
    if (rulebooksOn(this.library, date).length > 0) return date;
    throw place.fault('time', `no rulebook covers ${date}; name one with --rulebook`);
  }
}

/**
 * Streams a log in CSV, xlsx or FIX to `visit`, in the file's order. A bad row may come last,
 * so nothing that `visit` was given may be kept unless this returns. Where `visit` adds each change to a `store`,
 * most rows after the first few go straight there instead.
 */
export function readQuoteLog(
  file: FileRef,
  library: RuleLibrary,
  options: LogOptions,
  visit: LogVisitor,
  store?: ChangeStore,
): LogSummary {
  const joined = options.joinSides ? new JoinedSides() : undefined;
  const log = new CheckedLog(library, options, joined?.add ?? visit, joined ? undefined : store);
  const fixLogs = new FixLogs(log);
  const whole = { name: nameOf(file, options), options };
  try {
    log.readEach(file, (source) => {
      log.venues.namesSegments = isFixLog(source);
      if (log.venues.namesSegments) fixLogs.read(source);
      else if (options.fixObserver) throw new FileError(source.name, { cause: NOT_FIX });
      else readTableLog(source, log);
    });
    fixLogs.finish();
    const summary = log.finish(whole);
    const crossed = joined?.replay(log.quotedIn, visit);
    if (crossed)
      note(
        whole,
        `${counted(crossed, 'row')} crossed the other side, which did not count until it moved too`,
      );
    return summary;
  } finally {
    joined?.close();
  }
}
