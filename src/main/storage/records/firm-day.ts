// One day of the firm: every workstation's quotes, imported logs, and the facts that came later.
import { isDeepStrictEqual } from 'node:util';
import Fraction from 'fraction.js';
import type { RecordedChange } from '../../../shared/desk/packed-changes';
import { unobservedUs } from '../../../shared/desk/quote-record';
import type { IsoDate } from '../../../shared/market/dates';
import { without, type Span } from '../../../shared/market/spans';
import { scoreDay } from '../../../shared/obligations/day';
import { ledgerOf, tallyAt, type Tally } from '../../../shared/obligations/ledger';
import { obligationOf, obligationsOn, type Obligation } from '../../../shared/obligations/obligation';
import type { DayResult } from '../../../shared/obligations/results';
import { rulesOn, type DayRules } from '../../../shared/rulebook/day-rules';
import { libraryOn } from '../../../shared/compliance/rule-changes/library';
import type { DayFacts } from './facts';
import type { RecordSet } from './record-set';
import { ALL_TIME, inTimeOrder, sourcesOn, type Refold, type Source } from './sources';

export interface DayOptions {
  /** The rules of a day that has no records. By default, the firm's own library gives them. */
  rulesFor?(date: IsoDate): DayRules;
  /** Scores under other rules than those that applied, for a what-if. */
  changeRules?(rules: DayRules): DayRules;
  /** Folds every entry again, and trusts no summary or snapshot. */
  refold?: Refold;
}

const libraries = new WeakMap<RecordSet, (date: IsoDate) => DayRules>();

/** The firm's recorded changes to the rules, and its country as of the last recorded day. */
function firmRules(records: RecordSet): (date: IsoDate) => DayRules {
  const known = libraries.get(records);
  if (known) return known;
  const changes = records.eventsOf(['ruleChange']);
  const last = records.files.findLast((file) => file.tradingDay);
  const country = last && records.openingOf(last)?.rules.country;
  const rulesFor = (date: IsoDate): DayRules => rulesOn({ ...libraryOn(changes, date), country }, date);
  libraries.set(records, rulesFor);
  return rulesFor;
}

export class FirmDay {
  readonly rules: DayRules;
  readonly facts: DayFacts;
  readonly sources: Source[];

  constructor(
    records: RecordSet,
    readonly date: IsoDate,
    { rulesFor, changeRules, refold }: DayOptions = {},
  ) {
    this.sources = sourcesOn(records, date, refold);
    this.facts = records.factsOn(date);
    const [recorded, ...others] = this.sources.map((source) => source.summary.rules);
    if (others.some((rules) => JSON.stringify(rules) !== JSON.stringify(recorded)))
      records.warnings.add(`On ${date} the workstations had different rules. The first folder's are used.`);
    const rules = recorded ?? (rulesFor ?? firmRules(records))(date);
    this.rules = changeRules?.(rules) ?? rules;
  }

  obligations(): Obligation[] {
    return obligationsOn(this.rules, this.facts.accepted);
  }

  /** In time order. Each further source has its number before its quote ids, so that none ends another's quote. */
  changes(isin: string): RecordedChange[] {
    const lists = this.sources.map((source, index) =>
      source.changes(isin).map((it) => (index === 0 ? it : { ...it, quoteId: `${index + 1}#${it.quoteId}` })),
    );
    return inTimeOrder(lists.flat());
  }

  /** What no source observed. The venue reports all of a firm's quotes to each of its workstations. */
  unobserved(isin: string): Span[] {
    const observed = this.sources.flatMap((source) => without([ALL_TIME], source.unobserved(isin)));
    return without([ALL_TIME], observed);
  }

  halts(isin: string): Span[] {
    return this.sources.flatMap((source) => source.desk.instrument(isin).halts);
  }

  /** The ledger takes the tightest quote of each moment, so a moment quoted twice counts once. */
  tally(obligation: Obligation): Tally {
    const { isin } = obligation.listing;
    return this.keptTally(obligation) ?? tallyAt(ledgerOf(obligation, this.changes(isin)), obligation);
  }

  score(obligation: Obligation): DayResult {
    const { isin } = obligation.listing;
    const day = scoreDay(obligation, this.tally(obligation), {
      venue: this.facts.venue.get(isin),
      peers: this.facts.peers.get(isin)?.map(({ spread }) => new Fraction(spread)),
      unobservedUs: unobservedUs(obligation, this.unobserved(isin)),
    });
    const filledIn = this.sources.some((source) => source.summary.instruments.get(isin)?.filledIn);
    return filledIn && day.source === 'quotes' ? { ...day, source: 'import' } : day;
  }

  /** The summary's tally, unless another source, other rules or a later exemption has overtaken it. */
  private keptTally({ listing, counted }: Obligation): Tally | null {
    const summary = this.sources.length === 1 ? this.sources[0]?.summary : null;
    if (summary?.rules !== this.rules) return null;
    const sameExemptions = summary.exemptions.length === 0 && this.facts.exemptions.size === 0;
    if (!sameExemptions && !isDeepStrictEqual(obligationOf(listing, summary.exemptions)?.counted, counted))
      return null;
    return summary.instruments.get(listing.isin)?.tally ?? null;
  }
}
