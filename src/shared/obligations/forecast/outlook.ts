// One scheme's day. A ratio is earned pro rata, so "lost" means the full day: a part may still be worth having.
import type { Outlook, Situation } from './types';
import { explainedStateOf, type Prospects, type Reasons, type ExplainedState } from './state';
import { ANY_CAP, capViewOf, type CapView } from './cap-view';
import { roomOf } from './plan';
import { averageProspects, averageReasons, averageRatios, averageAdvice, averageTolerated } from './averages';
import { NO_STINT } from './best-hours-projection';
import { compliantUs, shareOfDay } from '../day';
import {
  assumedUs,
  momentProspects,
  momentReasons,
  unchangedUs,
  momentAdvice,
  momentTolerated,
} from './moments';
import { banksHours, isSpoilable } from '../obligation';
import { targetUs, lostWords, bankingWords, type DayInHand } from './banking';
import { timeLeftUs, wholeUs } from './time-left';
import { capWords, percent, hoursOwed, provisoWords } from './words';

/** What the two methods each work out in their own way. */
interface Method extends Pick<Outlook, 'ratio' | 'countedUs' | 'advice'> {
  prospects: Prospects;
  reasons: Reasons;
  /** Time towards the day, as the advice counts it. */
  assumedUs: number;
  /** Made already under the cap that the advice would aim at. */
  done: boolean;
  /** Unchanged quoting earns what the advice would, at a risk that the firm accepts. */
  tolerated: boolean;
}

function byAverage(situation: Situation, caps: CapView): Method {
  const room = roomOf(situation);
  const { projection } = room;
  return {
    prospects: averageProspects(situation, caps, room),
    reasons: averageReasons(situation, caps, room),
    ratio: averageRatios(situation, caps, room),
    advice: averageAdvice(situation, caps, room),
    countedUs: projection.quotedUs,
    assumedUs: projection.quotedUs,
    done: projection.makesDay(NO_STINT, caps.aim.value === null ? ANY_CAP : caps.aim),
    tolerated: averageTolerated(situation, caps, room),
  };
}

function byMoment(situation: Situation, caps: CapView, requiredUs: number): Method {
  const { obligation } = situation;
  const { mid } = caps.outlook.widest;
  const countedUs = compliantUs(situation.tally, mid);
  const hadUs = assumedUs(situation, caps);
  const aimUs = banksHours(obligation.scheme) ? targetUs({ situation, caps, requiredUs }) : requiredUs;
  const unchanged = shareOfDay(obligation, unchangedUs(situation, mid));
  return {
    prospects: momentProspects(situation, caps, requiredUs),
    reasons: momentReasons(situation, caps, requiredUs),
    ratio: {
      now: shareOfDay(obligation, countedUs),
      unchanged,
      expected: unchanged,
      best: shareOfDay(obligation, Math.max(countedUs, hadUs) + timeLeftUs(situation)),
    },
    advice: momentAdvice(situation, caps, aimUs),
    countedUs,
    assumedUs: hadUs,
    done: hadUs >= requiredUs,
    tolerated: momentTolerated(situation, caps, aimUs),
  };
}

function earnsWords({ situation, caps, requiredUs }: DayInHand, method: Method): string {
  const { scheme } = situation.obligation;
  const aimedCap = (): string => capWords(scheme, caps.outlook, caps.aim.value);
  const { advice } = method;
  if (timeLeftUs(situation) === 0) return 'Nothing more counts today.';
  if (advice) {
    const ratio = Math.min(1, (method.assumedUs + advice.forUs) / requiredUs);
    const prize = ratio < 1 ? `${percent(ratio)} of the day` : 'the full day';
    return `${hoursOwed(advice.forUs)} more earns ${prize} ${provisoWords(scheme, caps.outlook, advice.assumedCap)}.`;
  }
  if (method.prospects.certain) return 'The hours are in: more quoting earns nothing.';
  if (!method.done) return `No quoting within reason now passes ${aimedCap()}.`;
  return caps.aim.value === null
    ? 'The hours are in: more quoting helps only if it is tighter.'
    : `The hours are in: more quoting earns nothing under ${aimedCap()}.`;
}

/** The venue's own ratio settles what nobody observed, and casts doubt on a verdict that it contradicts. */
function withVenueRatio({ venue, nowUs, obligation }: Situation, ours: ExplainedState): ExplainedState {
  if (venue?.ratio === undefined || nowUs < obligation.window.toUs) return ours;
  const ratio = Number(venue.ratio);
  const state = ratio >= 1 ? 'met' : 'lost';
  if (ours.state === state) return ours;
  const reports = `The venue reports a ratio of ${percent(ratio)}`;
  return ours.state === 'undetermined'
    ? { state, why: `${reports}.`, chance: null }
    : {
        state: 'undetermined',
        why: `${reports}, but our record says the day was ${ours.state}.`,
        chance: null,
      };
}

/** A scheme that is judged every day pays for whole days alone, and needs no more instruments than it asks for. */
function wholeDaysOnly({ madeBy }: Situation, outlook: Outlook): Outlook {
  if (madeBy) {
    const why = `The group's day rests on ${madeBy.instruments.join(', ')}.`;
    return {
      ...outlook,
      state: madeBy.state,
      why,
      chance: madeBy.chance,
      advice: null,
      choice: 'unchanged',
      earns: 'Nothing is needed of this instrument.',
    };
  }
  return outlook.state === 'lost' && outlook.advice
    ? {
        ...outlook,
        advice: null,
        choice: 'unchanged',
        earns: 'Only a full day counts, so more quoting earns nothing.',
      }
    : outlook;
}

function choiceOf({ advice, tolerated }: Method, { mid }: CapView): Outlook['choice'] {
  if (!advice || tolerated) return 'unchanged';
  return (advice.assumedCap ?? 0) > (mid.value ?? Infinity) ? 'longShot' : 'act';
}

export function outlookOf(situation: Situation): Outlook {
  const { scheme } = situation.obligation;
  const caps = capViewOf(situation);
  const requiredUs = wholeUs(situation.obligation.requiredUs);
  const day = { situation, caps, requiredUs };
  const method =
    scheme.method === 'bestHours' ? byAverage(situation, caps) : byMoment(situation, caps, requiredUs);
  const banks = banksHours(scheme);
  // Unobserved time may hide a tight, undersized quote.
  const inDoubt = situation.unobservedUs > 0 && isSpoilable(scheme);
  const prospects = inDoubt ? { ...method.prospects, certain: false } : method.prospects;
  const reasons = banks
    ? { ...method.reasons, lost: () => lostWords(day, method.reasons.lost()) }
    : method.reasons;
  const { state, why, chance } = withVenueRatio(
    situation,
    explainedStateOf(situation, caps, prospects, reasons),
  );
  const outlook = {
    scheme: scheme.id,
    title: scheme.title,
    unit: scheme.spreadUnit,
    state,
    ...(state === 'lost' && scheme.pass.by === 'meanRatio' && method.ratio.best > 0 && { partial: true }),
    why,
    chance,
    cap: caps.outlook,
    countedUs: method.countedUs,
    requiredUs,
    ratio: method.ratio,
    advice: method.advice,
    choice: choiceOf(method, caps),
    earns: banks ? bankingWords(day, method.advice) : earnsWords(day, method),
  };
  return scheme.pass.by === 'everyDay' ? wholeDaysOnly(situation, outlook) : outlook;
}
