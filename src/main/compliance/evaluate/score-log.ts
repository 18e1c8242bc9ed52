// Scores a quote log with the ledger and the day's scoring that the live monitor uses.
import { groupBy, sum } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { datesBetween, daysBetween, type IsoDate } from '../../../shared/market/dates';
import type { Exemption } from '../../../shared/obligations/exemption';
import { applyChange, newLedger, tallyAt, type Tally } from '../../../shared/obligations/ledger';
import { obligationsOf, widestWindow, type Obligation } from '../../../shared/obligations/obligation';
import type { SchemeDay } from '../../../shared/obligations/results';
import { classIn } from '../../../shared/rulebook/classes';
import { BUILT_IN_RULES, rulesOn, type RuleLibrary } from '../../../shared/rulebook/day-rules';
import { QuickTally } from './quick-tally';
import type { Peer } from '../files/peers';
import { readQuoteLog, type LogOptions, type LogSummary } from '../files/quote-log';
import type { FileRef } from '../files/source';
import type { VenueReportRow } from '../files/venue-report';
import { UndeterminedSpans } from '../../../shared/desk/undetermined';
import type { Span } from '../../../shared/market/spans';
import { ChangeStore } from '../files/change-store';
import {
  figuresOf,
  evidenceFor,
  type DayEvidence,
  type Evidence,
} from '../../../shared/obligations/evidence';
import type { QuoteChange } from '../../../shared/market/quote';
import { listingsOn } from '../../../shared/rulebook/listing';
import { reportedFor } from '../../../shared/obligations/reported';
import { counted } from '../../../shared/base/words';

export interface LogDay extends DayEvidence {
  exemptions: readonly Exemption[];
}

export interface ScoringInputs {
  /** Sees each day that has an obligation, with its figures. Its evidence can be read only during the call. */
  onDay?: ((day: LogDay, figures: SchemeDay[]) => void) | undefined;
  library: RuleLibrary;
  /** Accepted ones. */
  exemptions?: readonly Exemption[];
  peers?: readonly Peer[];
  venueReport?: readonly VenueReportRow[];
}

interface ScoredLog extends LogSummary {
  from: IsoDate;
  to: IsoDate;
  /** Every obligation on every day of the period, in date order. */
  days: SchemeDay[];
}

const MAX_PERIOD_DAYS = 3660;
/** More quotes than this at once on an instrument suggests ids that change with every update. */
const PLAUSIBLE_QUOTES = 20;

function periodOf({ span }: LogSummary, options: LogOptions): { from: IsoDate; to: IsoDate } {
  const from = options.from ?? span?.from;
  const to = options.to ?? span?.to;
  if (!from || !to) throw new InputError('the log has no rows, so it has no period; give --from and --to');
  if (from > to) throw new InputError(`the period from ${from} to ${to} ends before it starts`);
  if (daysBetween(from, to) > MAX_PERIOD_DAYS) {
    throw new InputError(`the period from ${from} to ${to} is longer than ten years; check the log's dates`);
  }
  return { from, to };
}

function some(names: readonly string[]): string {
  return names.slice(0, 10).join(', ') + (names.length > 10 ? ' and more' : '');
}

class Scorer {
  private readonly peers;
  private readonly reports;
  private readonly exemptions;
  private readonly emptyDates: IsoDate[] = [];
  private readonly quick = new QuickTally();
  private readonly crowded = new Set<string>();
  private readonly strangeSchemes = new Set<string>();
  private readonly unnamed = new Set<string>();
  private readonly unobligated = { rows: 0, isins: new Set<string>() };

  constructor(
    private readonly inputs: ScoringInputs,
    private readonly store: ChangeStore,
    private readonly log: LogSummary,
    /** By date and ISIN. */
    private readonly doubted: ReadonlySet<string>,
  ) {
    this.peers = groupBy(inputs.peers ?? [], ({ date, isin }) => date + isin);
    this.reports = groupBy(inputs.venueReport ?? [], ({ date, isin }) => date + isin);
    this.exemptions = groupBy(inputs.exemptions ?? [], ({ date }) => date);
  }

  scoreDate(date: IsoDate): SchemeDay[] {
    const rules = rulesOn(this.inputs.library, date);
    const exemptions = this.exemptions.get(date) ?? [];
    const obligations = listingsOn(rules).flatMap((listing) =>
      obligationsOf(listing, exemptions, { withIdle: true }),
    );
    const rows = this.store.rowsOn(date);
    if (rows.size === 0 && obligations.length > 0) this.emptyDates.push(date);
    for (const { listing } of obligations) rows.delete(listing.isin);
    for (const isin of rows.keys()) this.unobligated.isins.add(isin);
    this.unobligated.rows += sum(rows.values(), (count) => count);
    const byIsin = groupBy(obligations, ({ listing }) => listing.isin);
    const evidence = [...byIsin].flatMap(([isin, own]) => this.evidenceOf(date, isin, own));
    const figures = evidence.map(figuresOf);
    if (figures.length > 0 && this.inputs.onDay) {
      const report = this.inputs.venueReport?.filter((row) => row.date === date) ?? [];
      this.inputs.onDay({ rules, obligations: evidence, report, exemptions }, figures);
    }
    return figures;
  }

  notes(): string[] {
    const { emptyDates, crowded, unobligated, inputs } = this;
    const listed = new Set(inputs.library.lists.flatMap((list) => list.instruments.map(({ isin }) => isin)));
    const others = [inputs.peers ?? [], inputs.venueReport ?? [], inputs.exemptions ?? []].flat();
    const unlisted = [...new Set(others.flatMap(({ isin }) => (isin && !listed.has(isin) ? [isin] : [])))];
    return [
      emptyDates.length > 0 &&
        `The log has no rows on ${counted(emptyDates.length, 'working day')}: ${some(emptyDates)}.`,
      unobligated.rows > 0 &&
        `Not scored: ${counted(unobligated.rows, 'row')} on days when the instrument had no obligation ` +
          `(${some([...unobligated.isins])}).`,
      crowded.size > 0 &&
        `More than ${PLAUSIBLE_QUOTES} quotes were live at once on ${some([...crowded])}. If quote_id changes with ` +
          'every update, these figures are too good: read the log again with --column quote_id= to ignore it.',
      unlisted.length > 0 &&
        `Peers, reports or exemptions for ISINs on no list were not used: ${some(unlisted)}.`,
      this.strangeSchemes.size > 0 &&
        `Peers or reports for a scheme that the instrument is not under were not used: ${some([...this.strangeSchemes])}.`,
      this.unnamed.size > 0 &&
        `The venue report needs a scheme column for ${some([...this.unnamed])}, so its rows were not used.`,
    ].filter((note) => note !== false);
  }

  private evidenceOf(date: IsoDate, isin: string, obligations: readonly Obligation[]): Evidence[] {
    const report = this.reports.get(date + isin) ?? [];
    const peers = this.peers.get(date + isin) ?? [];
    const standsIn =
      report.some((row) => (row.ratio ?? row.quotedSeconds) !== undefined) && this.isBeyondLog(date);
    const ids = obligations.map(({ scheme }) => scheme.id);
    for (const { scheme } of [...report, ...peers])
      if (scheme && !ids.includes(scheme)) this.strangeSchemes.add(scheme);
    if (report.some((row) => !row.scheme && obligations.every((it) => !reportedFor([row], it))))
      this.unnamed.add(isin);
    return evidenceFor(obligations, {
      exemptions: { accepted: this.exemptions.get(date) ?? [], pending: [] },
      quoting: {
        untilUs: Infinity,
        unobserved: standsIn ? [widestWindow(obligations)] : this.undetermined(date, isin),
        imported: [],
        changes: () => {
          const changes: QuoteChange[] = [];
          this.store.forEach(date, isin, (change) => changes.push(change));
          return changes;
        },
        halts: () => [],
        quickTally: (asked) => this.streamedTally(date, asked),
      },
      report,
      peers,
    });
  }

  private undetermined(date: IsoDate, isin: string): Span[] {
    const doubts = new UndeterminedSpans();
    if (this.doubted.has(date + isin)) this.store.forEach(date, isin, doubts.take);
    return doubts.spans;
  }

  /** Never holds the day's changes at once. */
  private streamedTally(date: IsoDate, obligation: Obligation): Tally {
    const { isin } = obligation.listing;
    const { store } = this;
    const quick = this.quick.of(obligation, store.venues, (visit) => store.forEachRun(date, isin, visit));
    if (quick) return quick;
    const ledger = newLedger();
    this.store.forEach(date, isin, (change) => {
      applyChange(ledger, obligation, change);
      if (ledger.quotes.size + ledger.sides.size > PLAUSIBLE_QUOTES) this.crowded.add(isin);
    });
    return tallyAt(ledger, obligation);
  }

  private isBeyondLog(date: IsoDate): boolean {
    const { span } = this.log;
    return !span || date < span.from || date > span.to;
  }
}

/** A log of other markets, scored under their rulebooks, is no evidence that the built-in one went unquoted. */
function speaksOfBuiltIn(
  { library, peers = [], venueReport = [] }: ScoringInputs,
  logged: ReadonlySet<string>,
): boolean {
  const { rulebooks, forcedRulebooks: forced = [], lists } = library;
  if (forced.length === 0 || forced.some(({ market }) => rulebooks.some((it) => it.market === market)))
    return true;
  const named = new Set([...logged, ...[...peers, ...venueReport].map(({ isin }) => isin)]);
  return lists.some((list) =>
    list.instruments.some(
      (it) => !classIn(forced, it.class) && (named.has(it.isin) || !BUILT_IN_RULES.lists.includes(list)),
    ),
  );
}

/** The log is taken as complete for its period. What the reader should know goes to `options.onNote`. */
export function scoreLog(file: FileRef, inputs: ScoringInputs, options: LogOptions = {}): ScoredLog {
  const store = new ChangeStore();
  try {
    const doubted = new Set<string>();
    const log = readQuoteLog(
      file,
      inputs.library,
      options,
      (date, isin, change) => {
        store.add(date, isin, change);
        if (change.undetermined) doubted.add(date + isin);
      },
      store,
    );
    const { from, to } = periodOf(log, options);
    const logged = new Set(store.dates().flatMap((date) => [...store.rowsOn(date).keys()]));
    const library = speaksOfBuiltIn(inputs, logged) ? inputs.library : { ...inputs.library, rulebooks: [] };
    const scorer = new Scorer({ ...inputs, library }, store, log, doubted);
    const days = datesBetween(from, to).flatMap((date) => scorer.scoreDate(date));
    for (const note of scorer.notes()) options.onNote?.(note);
    return { ...log, from, to, days };
  } finally {
    store.close();
  }
}
