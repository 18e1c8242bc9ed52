// The Commitments' day. They pay pro rata, so "lost" means the full ratio: a part may still be earned.
import { compliantUs } from '../day';
import { averageAdvice, averageProspects, averageRatios, averageReasons } from './averages';
import { ANY_CAP, capViewOf, type CapView } from './cap-view';
import { assumedUs, momentAdvice, momentProspects, momentReasons, unchangedUs } from './moments';
import type { Room } from './plan';
import { explainedStateOf, type Prospects, type Reasons, type ExplainedState } from './state';
import type { Forecast, Situation } from './types';
import { NO_STINT } from './best-hours-projection';
import { capWords, hoursOwed, percent, provisoWords } from './words';

type Commitments = Forecast['commitments'];

/** What the two readings of the Commitments each work out in their own way. */
interface Method extends Pick<Commitments, 'ratio' | 'countedUs' | 'advice'> {
  prospects: Prospects;
  reasons: Reasons;
  /** Time towards the five hours, as the advice counts it. */
  assumedUs: number;
  /** Made already under the cap that the advice would aim at. */
  done: boolean;
}

function byAverage(situation: Situation, caps: CapView, room: Room): Method {
  const { projection } = room;
  return {
    prospects: averageProspects(situation, caps, room),
    reasons: averageReasons(situation, caps, room),
    ratio: averageRatios(situation, caps, room),
    advice: averageAdvice(situation, caps, room),
    countedUs: projection.quotedUs,
    assumedUs: projection.quotedUs,
    done: projection.makesDay(NO_STINT, caps.low.value === null ? ANY_CAP : caps.low),
  };
}

function byMoment(situation: Situation, caps: CapView, { projection: { requiredUs }, leftUs }: Room): Method {
  const { mid } = caps.outlook.widest;
  const share = (elapsedUs: number): number =>
    Math.min(1, elapsedUs / situation.obligation.commitmentsUs.valueOf());
  const countedUs = compliantUs(situation.tally, mid);
  const hadUs = assumedUs(situation, caps);
  return {
    prospects: momentProspects(situation, caps, requiredUs),
    reasons: momentReasons(situation, caps, requiredUs),
    ratio: {
      now: share(countedUs),
      unchanged: share(unchangedUs(situation, mid)),
      best: share(Math.max(countedUs, hadUs) + leftUs),
    },
    advice: momentAdvice(situation, caps, requiredUs),
    countedUs,
    assumedUs: hadUs,
    done: hadUs >= requiredUs,
  };
}

function earnsWords(situation: Situation, caps: CapView, room: Room, method: Method): string {
  const { listing } = situation.obligation;
  const lowCap = (): string => capWords(listing, caps.outlook, caps.low.value);
  const { advice } = method;
  if (room.leftUs === 0) return 'Nothing more counts today.';
  if (advice) {
    const ratio = Math.min(1, (method.assumedUs + advice.forUs) / room.projection.requiredUs);
    const prize = ratio < 1 ? `${percent(ratio)} of the day` : 'the full day';
    return `${hoursOwed(advice.forUs)} more earns ${prize} ${provisoWords(listing, caps.outlook, advice.assumedCap)}.`;
  }
  if (method.prospects.certain) return 'The hours are in: more quoting earns nothing.';
  if (!method.done) return `No quoting within reason now passes ${lowCap()}.`;
  return caps.low.value === null
    ? 'The hours are in: more quoting helps only if it is tighter.'
    : `The hours are in: more quoting earns nothing under ${lowCap()}.`;
}

/** The venue's own ratio settles what nobody observed, and casts doubt on a verdict that it contradicts. */
function withVenueRatio({ venue, nowUs, obligation }: Situation, ours: ExplainedState): ExplainedState {
  if (venue?.ratio === undefined || nowUs < obligation.window.toUs) return ours;
  const ratio = Number(venue.ratio);
  const state = ratio >= 1 ? 'met' : 'lost';
  if (ours.state === state) return ours;
  const reports = `The venue reports a ratio of ${percent(ratio)}`;
  return ours.state === 'undetermined'
    ? { state, why: `${reports}.` }
    : { state: 'undetermined', why: `${reports}, but our record says the day was ${ours.state}.` };
}

export function commitmentsOutlook(situation: Situation, room: Room): Commitments {
  const caps = capViewOf(situation, 'commitments');
  const { commitmentsMethod } = situation.obligation.listing.rules.readings;
  const method = (commitmentsMethod === 'bestFiveHours' ? byAverage : byMoment)(situation, caps, room);
  // Unobserved time may hide a tight, undersized quote.
  const prospects = {
    ...method.prospects,
    certain: method.prospects.certain && situation.unobservedUs === 0,
  };
  return {
    ...withVenueRatio(situation, explainedStateOf(situation, caps, prospects, method.reasons)),
    cap: caps.outlook,
    countedUs: method.countedUs,
    requiredUs: room.projection.requiredUs,
    advice: method.advice,
    earns: earnsWords(situation, caps, room, method),
    ratio: method.ratio,
  };
}
