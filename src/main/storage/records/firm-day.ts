// One day of the firm: every workstation's quotes, imported logs, and the facts that came later.
import { isDeepStrictEqual } from 'node:util';
import type { RecordedChange } from '../../../shared/desk/packed-changes';
import type { IsoDate } from '../../../shared/market/dates';
import type { Span } from '../../../shared/market/spans';
import {
  obligationsOn,
  obligationsOf,
  widestWindow,
  type ObligationOptions,
} from '../../../shared/obligations/obligation';
import type { SchemeDay } from '../../../shared/obligations/results';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import type { DayFacts } from './facts';
import type { RecordSet } from './record-set';
import { fullestFirst, type Source, type SourceOptions } from './sources';
import {
  exemptionsOf,
  figuresOf,
  evidenceFor,
  type DayEvidence,
  type Evidence,
} from '../../../shared/obligations/evidence';
import type { EventOf } from '../../../shared/desk/events';
import { mergedQuoting, withLogs, type RecordedQuoting } from '../../../shared/desk/firm-quoting';
import { inTimeOrder } from '../../../shared/desk/logged-quotes';
import { monitorFrom, type Monitor } from '../../../shared/desk/monitor';
import { newInstrumentState } from '../../../shared/desk/state';
import type { VenueFigures } from '../../../shared/protocol/reports';
import { listingsOn } from '../../../shared/rulebook/listing';
import { groupBy } from '../../../shared/base/collections';

export interface DayOptions extends SourceOptions, ObligationOptions {
  /** The rules of a day that has no records. By default, the firm's own library gives them. */
  rulesFor?(date: IsoDate): DayRules;
  /** Scores under other rules than those that applied, for a what-if. */
  changeRules?(rules: DayRules): DayRules;
}

/** Where the workstations differ, those that had the firm's own rules for the date are right, else the fullest. */
function recordedRules(
  ranked: Source[],
  libraryRules: () => DayRules,
  warnings: Set<string>,
): DayRules | null {
  const [fullest] = ranked;
  if (!fullest) return null;
  const had = (rules: DayRules): ((source: Source) => boolean) => {
    // Stored rules lack the fields that are undefined.
    const stored = (it: DayRules): unknown => JSON.parse(JSON.stringify(it));
    return (source) => source.rules === rules || isDeepStrictEqual(stored(source.rules), stored(rules));
  };
  if (ranked.every(had(fullest.rules))) return fullest.rules;
  const { file, rules } = ranked.find(had(libraryRules())) ?? fullest;
  warnings.add(`On ${file.date} the workstations had different rules. Those in ${file.folder} are used.`);
  return rules;
}

export class FirmDay implements DayEvidence {
  readonly rules: DayRules;
  readonly facts: DayFacts;
  /** In the order of the folders, which only numbers the quote ids of an export. */
  readonly sources: Source[];
  /** Its estimates stand for the firm's. */
  readonly fullest: Source | undefined;
  private readonly logs: EventOf<'logImported'>[];
  private built: Evidence[] | undefined;

  constructor(
    records: RecordSet,
    readonly date: IsoDate,
    private readonly options: DayOptions = {},
  ) {
    const libraryRules = (): DayRules => options.rulesFor?.(date) ?? records.rulesOn(date);
    this.sources = records.sourcesOn(date, options);
    this.facts = records.factsOn(date);
    this.logs = records.logsOn(date);
    const ranked = this.sources.toSorted((a, b) => fullestFirst(a.file, b.file));
    this.fullest = ranked[0];
    const rules =
      recordedRules(ranked, libraryRules, records.warnings) ?? this.logs.at(-1)?.rules ?? libraryRules();
    this.rules = options.changeRules?.(rules) ?? rules;
  }

  /** False where neither a workstation nor a log speaks of the day. */
  get hasQuotes(): boolean {
    return this.sources.length + this.logs.length > 0;
  }

  get obligations(): Evidence[] {
    return (this.built ??= this.obligationsIn(this.rules.instruments));
  }

  /** Of only some of the day's instruments, which costs that much less. */
  obligationsIn(instruments: DayRules['instruments']): Evidence[] {
    const { venue, peers } = this.facts;
    const exemptions = exemptionsOf(this.facts.exemptions.values());
    return listingsOn(this.rules, instruments).flatMap((listing) => {
      const { isin } = listing;
      const obligations = obligationsOf(listing, exemptions.accepted, this.options);
      if (obligations.length === 0) return [];
      const quoting = this.quoting(isin, widestWindow(obligations));
      return evidenceFor(obligations, {
        exemptions,
        quoting,
        report: venue.get(isin) ?? [],
        peers: peers.get(isin) ?? [],
      });
    });
  }

  get report(): VenueFigures[] {
    return [...this.facts.venue.values()].flat();
  }

  figures(): SchemeDay[] {
    return this.obligations.map(figuresOf);
  }

  /** Null where the instrument had no obligation. */
  monitor(isin: string): Monitor | null {
    const evidence = this.obligations.filter(({ obligation }) => obligation.listing.isin === isin);
    return monitorFrom(evidence, this.fullest?.background(isin) ?? newInstrumentState());
  }

  /** Of every instrument on the list, with or without an obligation. */
  changes(): (RecordedChange & { isin: string })[] {
    const byIsin = groupBy(obligationsOn(this.rules), ({ listing }) => listing.isin);
    const windows = new Map(Array.from(byIsin, ([isin, own]) => [isin, widestWindow(own)]));
    const changesOf = ({ isin }: { isin: string }): (RecordedChange & { isin: string })[] =>
      this.quoting(isin, windows.get(isin))
        .changes()
        .map((change) => Object.assign(change, { isin }));
    return inTimeOrder(this.rules.instruments.flatMap(changesOf));
  }

  private quoting(isin: string, window: Span | undefined): RecordedQuoting {
    const observed = mergedQuoting(this.sources.map((source) => source.quoting(isin)));
    return window ? withLogs(observed, this.logs, isin, window) : observed;
  }
}
