import { formatMinute, MINUTE_US, type EpochUs } from '../../market/time';
import { toMicros, type Micros } from '../../market/units';
import { advisedQuote, pricesWords } from './advised-quote';
import { ANY_CAP, capsToAimAt } from './cap-view';
import { shortestUs } from './plan';
import { timeLeftUs } from './time-left';
import type { Advice, Forecast, Situation, SpreadLimit } from './types';
import { hoursOwed, limitWords, percent } from './words';
import { advicesOf, limitsOf, type Judged } from './forecast';
import { sizeFaultUnder } from '../standing';
import { banksHours, type Obligation } from '../obligation';

/** Every maker opens wide, so the odds of an opening quote would make every row loud. */
const SETTLING_US = 30 * MINUTE_US;

export interface NextStep {
  words: string;
  /** Acting is worth it, by the firm's appetite for risk. */
  mustAct: boolean;
  /** The last moment to follow the advice, where the standing quote will not do. */
  latestStartUs: EpochUs | null;
}

/** How long the standing quote needs to earn what the advice does; null where it never would. */
function standingNeedsUs(scheme: Judged): number | null {
  const { situation, advice } = scheme;
  const {
    obligation,
    moment: { tightest, adequate },
  } = situation;
  if (!advice) return scheme.ratio.unchanged < scheme.ratio.now && !situation.madeBy ? null : 0;
  if (obligation.scheme.method === 'momentByMoment')
    return adequate && adequate.spread <= (advice.widestSpread ?? Infinity) ? advice.forUs : null;
  const cap = capsToAimAt(scheme.caps).find(({ value }) => value === advice.assumedCap);
  return tightest && shortestUs(scheme.room, tightest, cap ?? ANY_CAP);
}

/** Whether the standing quote will not do. With no advice, a scheme fails only by a quote that spoils its day. */
export function isFailing(scheme: Judged): boolean {
  return (!scheme.advice || scheme.choice === 'act') && standingNeedsUs(scheme) === null;
}

/** The tightest limit that the standing quote is beyond. */
function exceededLimit(schemes: readonly Judged[], all: Advice): SpreadLimit | undefined {
  const exceeded = ({ spread, unit }: SpreadLimit): boolean =>
    schemes.some(
      ({ situation, advice }) => advice?.unit === unit && (situation.moment.tightest?.spread ?? 0) > spread,
    );
  return limitsOf([all, ...advicesOf(schemes)]).find(exceeded);
}

/** `failing` are the schemes under which the standing quote will not do. */
function remedy(
  schemes: readonly Judged[],
  failing: readonly Judged[],
  advice: NonNullable<Forecast['advice']>,
  midQuoted: Micros | null,
): string {
  const quotes = failing.flatMap(({ situation }) => situation.moment.tightest ?? []);
  if (quotes.length < failing.length) {
    const later = failing.every(({ situation }) => advice.latestStartUs > situation.nowUs);
    return later ? `Start by ${formatMinute(advice.latestStartUs)}` : 'Start now';
  }
  const size = Math.min(...quotes.map((quote) => quote.size));
  const uneven = schemes.some(
    ({ situation: { obligation, moment }, advice }) =>
      advice && moment.tightest && sizeFaultUnder(obligation, moment.tightest) === 'sizesDiffer',
  );
  const obligations = schemes.map(({ situation }) => situation.obligation);
  const { listing } = obligations[0] as Obligation;
  const exceeded = exceededLimit(schemes, advice);
  const advised = advisedQuote(listing, obligations, advice, exceeded ? midQuoted : null);
  if (exceeded) {
    const { prices } = advised;
    const target = prices ? pricesWords(prices) : limitWords({ spreadUnit: exceeded.unit }, exceeded.spread);
    // Tightening alone would leave the quote useless, or, where the prices are typed as given, one partial fill from it.
    const needed = prices ? toMicros(advised.size) : advice.smallestSize;
    if (size < needed || uneven) return `${advised.size} ${prices ? 'at' : 'within'} ${target}`;
    return `${prices ? 'Quote' : 'Tighten to'} ${target}`;
  }
  if (size >= advice.smallestSize && uneven) return 'Even out the sizes';
  // A tighter quote than advised can displace large ones, and so need more size than the advice.
  return `Raise size${size < advice.smallestSize ? ` to ${advised.size}` : ''}`;
}

function afterTheClose(schemes: readonly Judged[]): string {
  if (schemes.some(({ situation, state }) => state === 'undetermined' && !situation.venue))
    return 'Awaiting the report';
  // A lost day may still have earned its share.
  const part = schemes.find(
    ({ situation: { obligation, unobservedUs }, outlook: { cap, state } }) =>
      obligation.scheme.pass.by === 'meanRatio' &&
      cap.basis === 'final' &&
      unobservedUs === 0 &&
      state === 'lost',
  );
  return part ? `Earned ${percent(part.outlook.ratio.now)}` : 'Closed';
}

function withoutAdvice(schemes: readonly Judged[]): string {
  if (schemes.every(({ situation }) => timeLeftUs(situation) === 0)) return afterTheClose(schemes);
  if (schemes.every(({ situation }) => situation.madeBy)) return 'Not needed now';
  // Where hours bank, a short day that asks for no more is one that the period does not need.
  const short = schemes.some(
    ({ situation, state }) =>
      !banksHours(situation.obligation.scheme) && (state === 'lost' || state === 'atRisk'),
  );
  return short ? 'Nothing more to earn' : 'Done for today';
}

/** When the exemption that covers this moment ends; null where there is none, or it lasts to the close. */
function exemptUntilUs({ obligation: { window, counted }, nowUs }: Situation): EpochUs | null {
  const next = counted.find(({ toUs }) => toUs > nowUs);
  return next && nowUs >= window.fromUs && nowUs < next.fromUs ? next.fromUs : null;
}

/** Where the standing quote is left alone. */
function stayWords(schemes: readonly Judged[]): string {
  const needsUs = schemes.map(standingNeedsUs);
  // Its odds are those of staying, so no earlier end can be named.
  const tolerated = schemes.filter((scheme, at) => needsUs[at] === null && scheme.choice === 'unchanged');
  if (tolerated.some(({ situation }) => situation.moment.tightest)) return 'Stay to the close';
  const stayUs = Math.max(...needsUs.map((it) => it ?? 0));
  if (stayUs > 0) return `Stay ${hoursOwed(stayUs)} more`;
  return tolerated.length > 0 ? 'Probably done' : 'A long shot';
}

/** Before the window opens, to have no quote is no fault. Nor is being over an estimate until spreads have settled. */
function graceUntilUs({ situation: { obligation, moment }, caps }: Judged): EpochUs {
  const { fromUs } = obligation.window;
  if (!moment.tightest) return fromUs;
  return moment.tightest.sizeFault === null && caps.outlook.basis === 'estimate' ? fromUs + SETTLING_US : 0;
}

function quietly(words: string): NextStep {
  return { words, mustAct: false, latestStartUs: null };
}

/** The one thing to do now, short enough for a row of the sheet. With the market's mid, it names prices. */
export function nextStep(
  schemes: readonly Judged[],
  { advice }: Pick<Forecast, 'advice'>,
  midQuoted: Micros | null = null,
): NextStep {
  const failing = schemes.filter(isFailing);
  if (!advice) {
    return failing.length > 0
      ? { words: 'Withdraw the small quote', mustAct: true, latestStartUs: null }
      : quietly(withoutAdvice(schemes));
  }
  // A scheme that the standing quote serves sets no deadline.
  const startUs = Math.min(...failing.map((it) => (it.advice ?? advice).latestStartUs));
  const resumesUs = schemes.map(({ situation }) => exemptUntilUs(situation)).find((atUs) => atUs !== null);
  if (resumesUs !== undefined) {
    const resumes = formatMinute(resumesUs);
    return startUs <= resumesUs
      ? { words: `Be ready at ${resumes}`, mustAct: true, latestStartUs: resumesUs }
      : quietly(`Exempt until ${resumes}`);
  }
  if (failing.length === 0) return quietly(stayWords(schemes));
  const words = remedy(schemes, failing, { ...advice, latestStartUs: startUs }, midQuoted);
  const early = failing.every((it) => it.situation.nowUs < graceUntilUs(it) && graceUntilUs(it) < startUs);
  return { words, mustAct: !early, latestStartUs: startUs };
}
