// What the venue's report will say of one instrument's day, and what to do about it.
import { ANY_CAP } from './cap-view';
import { commitmentsOutlook } from './commitments';
import { ceilingOf, roomOf, smallestSize, type Room } from './plan';
import { strategyOutlook } from './strategy';
import { latestStartUs } from './time-left';
import type { Advice, Forecast, Outlook, Situation } from './types';

function stricterOf(a: Advice, b: Advice): Omit<Advice, 'latestStartUs'> {
  const tighter = (a.widestSpread ?? Infinity) <= (b.widestSpread ?? Infinity) ? a : b;
  return {
    ...tighter,
    smallestSize: Math.max(a.smallestSize, b.smallestSize),
    forUs: Math.max(a.forUs, b.forUs),
  };
}

function adviceForBoth(room: Room, commitments: Forecast['commitments'], strategy: Outlook): Advice | null {
  if (!strategy.advice) return commitments.advice;
  const { obligation } = room.projection;
  const advice = stricterOf(commitments.advice ?? strategy.advice, strategy.advice);
  // Tighter or longer than the Commitments asked, it can displace large quotes that made up for small ones.
  const averaged = obligation.listing.rules.readings.commitmentsMethod === 'bestFiveHours';
  const stint = {
    spread: advice.widestSpread ?? ceilingOf(room, ANY_CAP),
    size: advice.smallestSize,
    forUs: advice.forUs,
  };
  const safeSize = averaged && commitments.ratio.best > 0 ? smallestSize(room.projection, stint) : null;
  return {
    ...advice,
    smallestSize: safeSize ?? advice.smallestSize,
    latestStartUs: latestStartUs(obligation, advice.forUs),
  };
}

export function forecastDay(situation: Situation): Forecast {
  const room = roomOf(situation);
  const commitments = commitmentsOutlook(situation, room);
  const strategy = strategyOutlook(situation);
  return { commitments, strategy, both: adviceForBoth(room, commitments, strategy) };
}

/** What more quoting can still add to the group's ratio today. `weightShare` is the instrument's, of 1. */
export function gainToGroup({ commitments: { ratio, advice } }: Forecast, weightShare: number): number {
  return advice ? (ratio.best - ratio.now) * weightShare : 0;
}
