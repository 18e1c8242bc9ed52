// The monitor: an instrument's evidence under each scheme, and the forecast that follows from it and from the market.
import { knownMakerSpreads, tallyOf, unobservedUs, type Evidence } from '../obligations/evidence';
import { type Forecast, type Situation } from '../obligations/forecast/types';
import { momentOf, type Moment } from '../obligations/standing';
import type { Desk } from './desk';
import { evidenceOf } from './evidence';
import type { InstrumentState } from './state';
import { adviceForAll, forecastOf } from '../obligations/forecast/forecast';
import type { Micros } from '../market/units';
import { Judged } from '../obligations/forecast/outlook';
import type { EpochUs } from '../market/time';
import { othersMid } from './others-book';
import { InputError } from '../base/errors';
import { nextStep, type NextStep } from '../obligations/forecast/next-step';
import { ledgerFor } from './quote-record';
import { DEFAULT_APPETITE, onceAtRisk, type Appetite } from '../obligations/forecast/appetite';
import { advisedQuote, type AdvisedQuote } from '../obligations/forecast/advised-quote';
import { groupMadeBy } from './group-day';
import type { Obligation } from '../obligations/obligation';

/** What a workstation saw of the other makers, and knew of the period. No certain figure rests on it. */
export type Background = Pick<InstrumentState, 'estimates' | 'studies' | 'carried'>;

export class SchemeMonitor extends Judged {
  constructor(
    readonly evidence: Evidence,
    situation: Situation,
  ) {
    super(situation);
  }
}

export class Monitor {
  private knownForecast: Forecast | undefined;

  constructor(
    /** In the rulebook's order. */
    readonly schemes: [SchemeMonitor, ...SchemeMonitor[]],
    readonly background: Background,
  ) {}

  /** With all its words. A round over the instruments reads `schemes`, which work out only what is asked. */
  get forecast(): Forecast {
    return (this.knownForecast ??= forecastOf(this.schemes));
  }

  get binding(): SchemeMonitor {
    return this.schemes.find(({ outlook }) => outlook === this.forecast.binding) ?? this.schemes[0];
  }
}

/** `moment` is the quotes that stand now; none do on a day that is over. */
function watch(
  evidence: Evidence,
  background: Background,
  moment: Moment = momentOf([]),
  midQuoted?: Micros | null,
  appetite: Appetite = DEFAULT_APPETITE,
): SchemeMonitor {
  const { obligation, quoting, venue } = evidence;
  const { id } = obligation.scheme;
  const nowUs = quoting.untilUs === Infinity ? obligation.window.toUs : quoting.untilUs;
  const situation = {
    obligation,
    nowUs,
    tally: tallyOf(evidence),
    moment,
    unobservedUs: unobservedUs(obligation, quoting.unobserved, nowUs),
    estimate: background.estimates.last?.estimate?.bands[id] ?? null,
    venue,
    makerSpreads: knownMakerSpreads(evidence),
    midQuoted,
    appetite,
    carried: background.carried[id] ?? null,
  };
  return new SchemeMonitor(evidence, situation);
}

function monitorWith(schemes: SchemeMonitor[], background: Background): Monitor | null {
  return schemes.length > 0 ? new Monitor(schemes as Monitor['schemes'], background) : null;
}

/** Of one instrument's day that is over. */
export function monitorFrom(evidence: readonly Evidence[], background: Background): Monitor | null {
  return monitorWith(
    evidence.map((it) => watch(it, background)),
    background,
  );
}

interface Known {
  revision: number;
  nowUs: EpochUs;
  /** Each as if the instrument were alone in its group. */
  alone: SchemeMonitor[];
  /** With who made each group's day then. */
  whole: { groups: Situation['madeBy'][]; monitor: Monitor | null } | undefined;
}

// Several views, the alerts and the automatic quoter ask about the same moment.
const latest = new WeakMap<InstrumentState, Known>();

function knownOf(desk: Desk, isin: string): Known {
  const instrument = desk.instrument(isin);
  const { revision, record } = instrument;
  const { nowUs } = desk.state;
  const cached = latest.get(instrument);
  if (cached?.revision === revision && cached.nowUs === nowUs) return cached;
  const evidence = evidenceOf(desk, isin);
  // Spreads in two units can only be compared at a price.
  const mixed = evidence.some(
    ({ obligation }) => obligation.scheme.spreadUnit !== obligation.listing.spreadUnit,
  );
  const mid = mixed ? othersMid(desk, isin) : undefined;
  const { appetite: chosen = DEFAULT_APPETITE } = desk.state;
  const alone = evidence.map((it) => {
    const appetite = instrument.atRisk.includes(it.obligation.scheme.id) ? onceAtRisk(chosen) : chosen;
    return watch(it, instrument, ledgerFor(record, it.obligation).moment, mid, appetite);
  });
  const known = { revision, nowUs, alone, whole: undefined };
  latest.set(instrument, known);
  return known;
}

function judgedAlone(desk: Desk, obligation: Obligation): Judged {
  const { alone } = knownOf(desk, obligation.listing.isin);
  return alone.find(({ situation }) => situation.obligation === obligation) as Judged;
}

/** At the desk's present moment. Null where the instrument has no obligation today. */
export function monitorOf(desk: Desk, isin: string): Monitor | null {
  if (desk.obligations(isin).length === 0) return null;
  const known = knownOf(desk, isin);
  const groups = known.alone.map((it) => groupMadeBy(desk, it, judgedAlone));
  const last = known.whole;
  if (last && groups.every((it, index) => it === last.groups[index])) return last.monitor;
  const schemes = known.alone.map((it, index) =>
    groups[index] ? new SchemeMonitor(it.evidence, { ...it.situation, madeBy: groups[index] }) : it,
  );
  known.whole = { groups, monitor: monitorWith(schemes, desk.instrument(isin)) };
  return known.whole.monitor;
}

/** The one that `id` names, or without it the one that binds. */
export function schemeIn({ schemes, binding }: Monitor, id?: string): SchemeMonitor {
  const found = id === undefined ? binding : schemes.find(({ outlook }) => outlook.scheme === id);
  if (found) return found;
  const { instrument, rules } = binding.situation.obligation.listing;
  throw new InputError(`${instrument.description} has no obligation under "${id}" on ${rules.date}`);
}

/** Of an instrument's schemes, the one whose ratio counts towards its group's mean, if any does. */
export function ratedScheme({ schemes }: Monitor): SchemeMonitor | undefined {
  return schemes.find(({ situation }) => situation.obligation.scheme.pass.by === 'meanRatio');
}

/** The quote that follows one scheme's own advice. */
export function advisedUnder(
  { schemes }: Monitor,
  scheme: SchemeMonitor,
  midQuoted: Micros | null,
): AdvisedQuote | null {
  const advice = adviceForAll([scheme]);
  const obligations = schemes.map(({ situation }) => situation.obligation);
  return advice && advisedQuote(scheme.situation.obligation.listing, obligations, advice, midQuoted);
}

export function nextStepOf({ schemes }: Monitor, midQuoted: Micros | null = null): NextStep {
  return nextStep(schemes, { advice: adviceForAll(schemes) }, midQuoted);
}
