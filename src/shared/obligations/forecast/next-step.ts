import { formatMinute, type EpochUs } from '../../market/time';
import { formatMicros } from '../../market/units';
import { capViewOf, ANY_CAP } from './cap-view';
import { roomOf, shortestUs } from './plan';
import { timeLeftUs } from './time-left';
import type { Advice, Forecast, Situation, SpreadLimit } from './types';
import { hoursOwed, limitWords, percent } from './words';
import { limitsOf, type Judged } from './forecast';
import { sizeFaultUnder } from '../standing';
import { banksHours } from '../obligation';

export interface NextStep {
  words: string;
  /** Set where the trader has to act: the last moment to do so. */
  latestStartUs: EpochUs | null;
}

/** How long the standing quote needs to earn what the advice does; null where it never would. */
function standingNeedsUs({ situation, outlook: { advice, ratio } }: Judged): number | null {
  const {
    obligation,
    moment: { tightest, adequate },
  } = situation;
  if (!advice) return ratio.unchanged < ratio.now && !situation.madeBy ? null : 0;
  if (obligation.scheme.method === 'momentByMoment')
    return adequate && adequate.spread <= (advice.widestSpread ?? Infinity) ? advice.forUs : null;
  const { low, mid, high } = capViewOf(situation);
  const cap =
    advice.assumedCap === null ? ANY_CAP : [low, mid].find(({ value }) => value === advice.assumedCap);
  return tightest && shortestUs(roomOf(situation), tightest, cap ?? high);
}

/** The tightest limit that the standing quote is beyond. */
function exceededLimit(schemes: readonly Judged[], all: Advice): SpreadLimit | undefined {
  const exceeded = ({ spread, unit }: SpreadLimit): boolean =>
    schemes.some(
      ({ situation, outlook }) =>
        outlook.advice && outlook.unit === unit && (situation.moment.tightest?.spread ?? 0) > spread,
    );
  return limitsOf([all, ...schemes.flatMap(({ outlook }) => outlook.advice ?? [])]).find(exceeded);
}

/** `failing` are the schemes under which the standing quote will not do. */
function remedy(schemes: readonly Judged[], failing: readonly Judged[], advice: Advice): string {
  const quotes = failing.flatMap(({ situation }) => situation.moment.tightest ?? []);
  if (quotes.length < failing.length) {
    const later = failing.every(({ situation }) => advice.latestStartUs > situation.nowUs);
    return later ? `Start by ${formatMinute(advice.latestStartUs)}` : 'Start now';
  }
  const size = Math.min(...quotes.map((quote) => quote.size));
  const uneven = schemes.some(
    ({ situation: { obligation, moment }, outlook }) =>
      outlook.advice && moment.tightest && sizeFaultUnder(obligation, moment.tightest) === 'sizesDiffer',
  );
  const exceeded = exceededLimit(schemes, advice);
  if (exceeded) {
    const limit = limitWords({ spreadUnit: exceeded.unit }, exceeded.spread);
    // Tightening alone would leave the quote as useless as it is.
    const sizesFail = size < advice.smallestSize || uneven;
    return sizesFail ? `${formatMicros(advice.smallestSize)} within ${limit}` : `Tighten to ${limit}`;
  }
  if (size >= advice.smallestSize && uneven) return 'Even out the sizes';
  // A tighter quote than advised can displace large ones, and so need more size than the advice.
  return `Raise size${size < advice.smallestSize ? ` to ${formatMicros(advice.smallestSize)}` : ''}`;
}

function afterTheClose(schemes: readonly Judged[]): string {
  if (schemes.some(({ situation, outlook }) => outlook.state === 'undetermined' && !situation.venue))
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
  if (schemes.some((it) => standingNeedsUs(it) === null)) return 'Withdraw the small quote';
  if (schemes.every(({ situation }) => situation.madeBy)) return 'Not needed now';
  // Where hours bank, a short day that asks for no more is one that the period does not need.
  const short = schemes.some(
    ({ situation, outlook: { state } }) =>
      !banksHours(situation.obligation.scheme) && (state === 'lost' || state === 'atRisk'),
  );
  return short ? 'Nothing more to earn' : 'Done for today';
}

/** When the exemption that covers this moment ends; null where there is none, or it lasts to the close. */
function exemptUntilUs({ obligation: { window, counted }, nowUs }: Situation): EpochUs | null {
  const next = counted.find(({ toUs }) => toUs > nowUs);
  return next && nowUs >= window.fromUs && nowUs < next.fromUs ? next.fromUs : null;
}

/** The one thing to do now, short enough for a row of the sheet. */
export function nextStep(schemes: readonly Judged[], { advice }: Forecast): NextStep {
  if (!advice) return { words: withoutAdvice(schemes), latestStartUs: null };
  const needsUs = schemes.map(standingNeedsUs);
  const failing = schemes.filter((_, index) => needsUs[index] === null);
  // A scheme that the standing quote serves sets no deadline.
  const startUs = Math.min(...failing.map(({ outlook }) => (outlook.advice ?? advice).latestStartUs));
  const [resumesUs] = schemes.flatMap(({ situation }) => exemptUntilUs(situation) ?? []);
  if (resumesUs !== undefined) {
    // The warning of a latest start must still come where it falls at the exemption's end.
    return {
      words: `Exempt until ${formatMinute(resumesUs)}`,
      latestStartUs: startUs <= resumesUs ? resumesUs : null,
    };
  }
  if (failing.length > 0)
    return { words: remedy(schemes, failing, { ...advice, latestStartUs: startUs }), latestStartUs: startUs };
  return { words: `Stay ${hoursOwed(Math.max(...needsUs.map((it) => it ?? 0)))} more`, latestStartUs: null };
}
