import { formatMinute, type EpochUs } from '../market/time';
import { formatMicros } from '../market/units';
import { capViewOf, ANY_CAP } from './cap-view';
import { roomOf, shortestUs } from './plan';
import { timeLeftUs } from './time-left';
import type { Advice, Forecast, Situation } from './types';
import { hoursOwed, limitWords } from './words';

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

function remedy({ obligation, moment, nowUs }: Situation, advice: Advice): string {
  const quote = moment.tightest;
  if (!quote)
    return advice.latestStartUs > nowUs ? `Start by ${formatMinute(advice.latestStartUs)}` : 'Start now';
  if (advice.widestSpread !== null && quote.spread > advice.widestSpread) {
    return `Tighten to ${limitWords(obligation.listing, advice.widestSpread)}`;
  }
  if (quote.size >= advice.smallestSize && quote.sizeFault === 'sizesDiffer') return 'Even out the sizes';
  // A tighter quote than advised can displace large ones, and so need more size than the advice.
  const size = quote.size < advice.smallestSize ? ` to ${formatMicros(advice.smallestSize)}` : '';
  return `Raise size${size}`;
}

function withoutAdvice(situation: Situation, { commitments, strategy }: Forecast): string {
  if (timeLeftUs(situation) === 0) {
    const open = [commitments, strategy].some(({ state }) => state === 'undetermined');
    return open && !situation.venue ? 'Awaiting the report' : 'Closed';
  }
  if (commitments.ratio.unchanged < commitments.ratio.now) return 'Withdraw the small quote';
  return commitments.state === 'lost' || commitments.state === 'atRisk'
    ? 'Nothing more to earn'
    : 'Done for today';
}

/** The one thing to do now, short enough for a row of the sheet. */
export function nextStep(situation: Situation, forecast: Forecast): NextStep {
  const advice = forecast.both;
  if (!advice) return { words: withoutAdvice(situation, forecast), latestStartUs: null };
  const forCommitmentsUs = commitmentsUs(situation, forecast);
  const forStrategyUs = momentsUs(situation, forecast.strategy.advice);
  const { ratio } = forecast.commitments;
  const spoils = !forecast.commitments.advice && ratio.unchanged < ratio.now;
  if (forCommitmentsUs === null || forStrategyUs === null || spoils) {
    return { words: remedy(situation, advice), latestStartUs: advice.latestStartUs };
  }
  return {
    words: `Keep quoting ${hoursOwed(Math.max(forCommitmentsUs, forStrategyUs))}`,
    latestStartUs: null,
  };
}
