// All that is known of one instrument's day under one scheme, from the live desk, from records or from a log.
// Figures, strips, Why, reconciliation, what-ifs, periods and reports take this value and nothing else.
import type Fraction from 'fraction.js';
import type { QuoteChange } from '../market/quote';
import { lengthUs, without, type Span } from '../market/spans';
import type { EpochUs } from '../market/time';
import type { VenueFigures } from '../protocol/reports';
import type { DayRules } from '../rulebook/day-rules';
import type { Readings } from '../rulebook/readings';
import { capOf, type Cap } from './caps';
import { makerSpreadsOf, scoreDay } from './day';
import type { Exemption } from './exemption';
import { ledgerOf, tallyAt, type Tally } from './ledger';
import { obligationsOn, isSpoilable, type Obligation } from './obligation';
import type { SchemeDay } from './results';
import { reportedFor, peersFor, type Reported, type PeerFigure } from './reported';
import { groupBy } from '../base/collections';
import { bestHours } from './best-hours';

/** The firm's quotes on an instrument, whatever the rules. What costs much to read is a function. */
export interface Quoting<Change extends QuoteChange = QuoteChange> {
  /** How far the day has got; infinite for a day that is over. */
  untilUs: EpochUs;
  /** Spans that nobody observed. They may overlap. */
  unobserved: readonly Span[];
  /** Spans that are known only from an imported log. */
  imported: readonly Span[];
  /** The quote intervals, in time order. Every quote ends by `untilUs`. */
  changes: () => readonly Change[];
  halts: () => readonly Span[];
  /** What `changes` would give under this obligation, where there is a quicker way to it. */
  quickTally?(obligation: Obligation): Tally | null;
}

export interface Exemptions {
  accepted: readonly Exemption[];
  /** The venue may have applied these, although no acceptance is on record. */
  pending: readonly Exemption[];
}

export interface Evidence {
  /** The day's rules for the instrument, after the accepted exemptions. */
  obligation: Obligation;
  /** Of the day, for any instrument. */
  exemptions: Exemptions;
  quoting: Quoting;
  venue: Reported | null;
  /** The other makers' best-hours spreads. */
  peers: readonly Fraction[];
}

export interface DayEvidence {
  rules: DayRules;
  /** In the order of the list, and then of the rulebook's schemes. */
  obligations: readonly Evidence[];
  /** The venue's report, which may name other instruments too. */
  report: readonly VenueFigures[];
}

export function exemptionsOf(cases: Iterable<{ state: string; exemption: Exemption }>): Exemptions {
  const [accepted, pending]: [Exemption[], Exemption[]] = [[], []];
  for (const { state, exemption } of cases) {
    if (state === 'accepted') accepted.push(exemption);
    else if (state === 'proposed' || state === 'notified') pending.push(exemption);
  }
  return { accepted, pending };
}

/** How much counted time before `untilUs` lies in `unobserved`. */
export function unobservedUs(
  obligation: Obligation,
  unobserved: readonly Span[],
  untilUs: EpochUs = Infinity,
): number {
  if (unobserved.length === 0) return 0;
  const counted = without(obligation.counted, [{ fromUs: untilUs, toUs: Infinity }]);
  return lengthUs(counted) - lengthUs(without(counted, unobserved));
}

/** With what is left of a day in progress. */
export function unknownSpans({ unobserved, untilUs }: Quoting): Span[] {
  return [...unobserved, { fromUs: untilUs, toUs: Infinity }];
}

/** What is known of an instrument's day, whatever its schemes. */
interface InstrumentFacts extends Pick<Evidence, 'exemptions' | 'quoting'> {
  report: readonly VenueFigures[];
  peers: readonly PeerFigure[];
}

function tallyUnder(obligation: Obligation, quoting: Quoting): Tally {
  return quoting.quickTally?.(obligation) ?? tallyAt(ledgerOf(obligation, quoting.changes()), obligation);
}

/** For one instrument's obligations. Those that count quotes alike are tallied once. */
export function evidenceFor(obligations: readonly Obligation[], facts: InstrumentFacts): Evidence[] {
  const tallies: Tally[] = [];
  const quickTally = (asked: Obligation): Tally => {
    if (!obligations.includes(asked)) return tallyUnder(asked, facts.quoting);
    const first = obligations.findIndex(({ ledgerKey }) => ledgerKey === asked.ledgerKey);
    return (tallies[first] ??= tallyUnder(asked, facts.quoting));
  };
  const { untilUs, unobserved, imported, changes, halts } = facts.quoting;
  const quoting = { untilUs, unobserved, imported, changes, halts, quickTally };
  return obligations.map((obligation) => ({
    obligation,
    exemptions: facts.exemptions,
    quoting,
    venue: facts.report.length > 0 ? reportedFor(facts.report, obligation) : null,
    peers: facts.peers.length > 0 ? peersFor(facts.peers, obligation) : [],
  }));
}

/** The ledger takes the tightest quote of each moment, so a moment quoted twice counts once. */
export function tallyOf({ obligation, quoting }: Evidence): Tally {
  return tallyUnder(obligation, quoting);
}

/** The spreads that enter a formula cap, once they are all known. */
export function knownMakerSpreads(evidence: Evidence): readonly Fraction[] | undefined {
  const { obligation, quoting, peers } = evidence;
  if (peers.length === 0) return undefined;
  const own = bestHours(tallyOf(evidence), obligation.bestHoursUs);
  return makerSpreadsOf(own, peers, unobservedUs(obligation, unknownSpans(quoting)));
}

/** What is certain of the cap. */
export function certainCap(evidence: Evidence): Cap {
  return capOf(evidence.obligation, {
    reported: evidence.venue?.cap,
    makerSpreads: knownMakerSpreads(evidence),
  });
}

/** The certain figures. What is left of a day in progress is unobserved. */
export function figuresOf(evidence: Evidence): SchemeDay {
  const { obligation, quoting, venue, peers } = evidence;
  const day = scoreDay(obligation, tallyOf(evidence), {
    venue,
    peers,
    unobservedUs: unobservedUs(obligation, unknownSpans(quoting)),
  });
  return quoting.imported.length > 0 && day.source === 'quotes' ? { ...day, source: 'import' } : day;
}

/** The same day under other readings or accepted exemptions. Null where no obligation is left. */
export function evidenceUnder(
  evidence: Evidence,
  other: { readings?: Partial<Readings>; accepted?: readonly Exemption[] },
): Evidence | null {
  const { rules, instrument } = evidence.obligation.listing;
  const { accepted = evidence.exemptions.accepted } = other;
  const readings = { ...rules.readings, ...other.readings };
  const obligation = obligationsOn({ ...rules, readings, instruments: [instrument] }, accepted).find(
    ({ scheme }) => scheme.id === evidence.obligation.scheme.id,
  );
  return obligation ? { ...evidence, obligation, exemptions: { ...evidence.exemptions, accepted } } : null;
}

/** Each instrument's, in the order of the list. */
export function byInstrument(evidence: readonly Evidence[]): [Evidence, ...Evidence[]][] {
  return [...groupBy(evidence, ({ obligation }) => obligation.listing.isin).values()];
}

/** Of an instrument's schemes, the one whose strip tells the most: the first with a test of each moment beyond doubt. */
export function strictestByMoment<Row>(
  rows: readonly [Row, ...Row[]],
  evidenceIn: (row: Row) => Evidence,
): Row {
  return rows.find((row) => !isSpoilable(evidenceIn(row).obligation.scheme)) ?? rows[0];
}
