import { formatMinute, type EpochUs } from '../../market/time';
import { formatMicros } from '../../market/units';
import { capViewOf, ANY_CAP } from './cap-view';
import { roomOf, shortestUs } from './plan';
import { timeLeftUs } from './time-left';
import type { Advice, Forecast, Situation } from './types';
import { hoursOwed, limitWords, percent } from './words';

export interface NextStep {
  words: string;
  /** Set where the trader has to act: the last moment to do so. */
  latestStartUs: EpochUs | null;
}

/** How long the standing quote needs to earn what the advice does, moment by moment; null where it never would. */
function momentsUs({ moment: { adequate } }: Situation, advice: Advice | null): number | null {
  if (!advice) return 0;
  return adequate && adequate.spread <= (advice.widestSpread ?? Infinity) ? advice.forUs : null;
}

function commitmentsUs(situation: Situation, { commitments: { advice } }: Forecast): number | null {
  const { obligation, moment } = situation;
  if (!advice || obligation.listing.rules.readings.commitmentsMethod === 'momentByMoment') {
    return momentsUs(situation, advice);
  }
  const { low, mid, high } = capViewOf(situation, 'commitments');
  const cap =
    advice.assumedCap === null ? ANY_CAP : [low, mid].find(({ value }) => value === advice.assumedCap);
  return moment.tightest && shortestUs(roomOf(situation), moment.tightest, cap ?? high);
}

function remedy({ obligation, moment, nowUs }: Situation, { strategy }: Forecast, advice: Advice): string {
  const quote = moment.tightest;
  if (!quote)
    return advice.latestStartUs > nowUs ? `Start by ${formatMinute(advice.latestStartUs)}` : 'Start now';
  const uneven = quote.sizeFault === 'sizesDiffer';
  if (advice.widestSpread !== null && quote.spread > advice.widestSpread) {
    const limit = limitWords(obligation.listing, advice.widestSpread);
    // Tightening alone would leave the quote as useless as it is.
    const sizesFail = quote.size < advice.smallestSize || (uneven && strategy.advice);
    return sizesFail ? `${formatMicros(advice.smallestSize)} within ${limit}` : `Tighten to ${limit}`;
  }
  if (quote.size >= advice.smallestSize && uneven) return 'Even out the sizes';
  // A tighter quote than advised can displace large ones, and so need more size than the advice.
  const size = quote.size < advice.smallestSize ? ` to ${formatMicros(advice.smallestSize)}` : '';
  return `Raise size${size}`;
}

function withoutAdvice(situation: Situation, { commitments, strategy }: Forecast): string {
  if (timeLeftUs(situation) === 0) {
    const open = [commitments, strategy].some(({ state }) => state === 'undetermined');
    if (open && !situation.venue) return 'Awaiting the report';
    // A lost day may still have earned its share.
    const settled = commitments.cap.basis === 'final' && situation.unobservedUs === 0;
    return settled && commitments.state === 'lost' ? `Earned ${percent(commitments.ratio.now)}` : 'Closed';
  }
  if (commitments.ratio.unchanged < commitments.ratio.now) return 'Withdraw the small quote';
  return commitments.state === 'lost' || commitments.state === 'atRisk'
    ? 'Nothing more to earn'
    : 'Done for today';
}

/** When the exemption that covers this moment ends; null where there is none, or it lasts to the close. */
function exemptUntilUs({ obligation: { window, counted }, nowUs }: Situation): EpochUs | null {
  const next = counted.find(({ toUs }) => toUs > nowUs);
  return next && nowUs >= window.fromUs && nowUs < next.fromUs ? next.fromUs : null;
}

/** The one thing to do now, short enough for a row of the sheet. */
export function nextStep(situation: Situation, forecast: Forecast): NextStep {
  const advice = forecast.both;
  if (!advice) return { words: withoutAdvice(situation, forecast), latestStartUs: null };
  const forCommitmentsUs = commitmentsUs(situation, forecast);
  const forStrategyUs = momentsUs(situation, forecast.strategy.advice);
  const { ratio } = forecast.commitments;
  const spoils = !forecast.commitments.advice && ratio.unchanged < ratio.now;
  const mustAct = forCommitmentsUs === null || forStrategyUs === null || spoils;
  const resumesUs = exemptUntilUs(situation);
  if (resumesUs !== null) {
    // The warning of a latest start must still come where it falls at the exemption's end.
    const pressing = mustAct && advice.latestStartUs <= resumesUs;
    return { words: `Exempt until ${formatMinute(resumesUs)}`, latestStartUs: pressing ? resumesUs : null };
  }
  if (mustAct) return { words: remedy(situation, forecast, advice), latestStartUs: advice.latestStartUs };
  return {
    words: `Stay ${hoursOwed(Math.max(forCommitmentsUs, forStrategyUs))} more`,
    latestStartUs: null,
  };
}
