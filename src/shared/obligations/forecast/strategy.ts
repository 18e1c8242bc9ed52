// The Strategy's day. Its hours bank over the month, so a lost day need not be a lost month.
import { compliantUs } from '../day';
import { capViewOf, type CapView } from './cap-view';
import { assumedUs, momentAdvice, momentProspects, momentReasons, reachableUs } from './moments';
import { explainedStateOf } from './state';
import { timeLeftUs, wholeUs } from './time-left';
import type { Advice, Outlook, Situation } from './types';
import { hoursHad, hoursOwed, provisoWords } from './words';

type Month = NonNullable<Situation['month']>;

interface Day {
  situation: Situation;
  caps: CapView;
  requiredUs: number;
}

function monthIsMade({ situation, caps, requiredUs }: Day, month: Month): boolean {
  const todayUs = compliantUs(situation.tally, caps.outlook.widest.certain);
  return month.bankedUs + todayUs >= requiredUs + month.laterRequiredUs;
}

/** What today must bring for the month to stay within reach, with every later day quoted in full. */
function dueTodayUs({ requiredUs }: Day, month: Month, bankedUs: number): number {
  return Math.ceil(requiredUs - bankedUs + month.laterRequiredUs - month.laterWindowUs);
}

function monthIsLost(day: Day, month: Month): boolean {
  const mostUs = reachableUs(day.situation, day.caps) + day.situation.unobservedUs;
  return mostUs < dueTodayUs(day, month, month.possiblyBankedUs);
}

/** Today's hours and what no later day could make up; once they are in, what the month certainly owes. */
function targetUs(day: Day): number {
  const { situation, caps, requiredUs } = day;
  const { month } = situation;
  if (!month || monthIsLost(day, month)) return requiredUs;
  if (monthIsMade(day, month)) return 0;
  const hadUs = assumedUs(situation, caps);
  const safeUs = dueTodayUs(day, month, month.bankedUs);
  const dueUs =
    safeUs <= hadUs + timeLeftUs(situation) ? safeUs : dueTodayUs(day, month, month.possiblyBankedUs);
  const firstUs = Math.max(requiredUs, dueUs);
  return hadUs < firstUs ? firstUs : Math.ceil(requiredUs - month.possiblyBankedUs);
}

function bankWords({ bankedUs, possiblyBankedUs }: Month): string {
  if (bankedUs > 0) return `; earlier days banked ${hoursHad(bankedUs)}`;
  if (possiblyBankedUs < 0) return `; earlier days owe ${hoursOwed(-possiblyBankedUs)}`;
  return bankedUs < 0 ? `; earlier days may owe up to ${hoursOwed(-bankedUs)}` : '';
}

function earnsWords(day: Day, advice: Advice | null): string {
  const { situation, caps, requiredUs } = day;
  const { month, obligation } = situation;
  if (timeLeftUs(situation) === 0) return 'Nothing more counts today.';
  if (month && monthIsMade(day, month)) return 'The month has all its hours: more earn nothing.';
  if (month && monthIsLost(day, month)) return 'The month is out of reach: more hours only narrow the miss.';
  const bank = month ? bankWords(month) : '';
  const neededUs = requiredUs - assumedUs(situation, caps);
  if (!advice) {
    return month?.laterRequiredUs === 0 && month.bankedUs >= 0
      ? "The month's last hours are in: more help only if the cap comes out tighter."
      : `More hours bank for the month${bank}.`;
  }
  if (advice.forUs < neededUs) return `The ${hoursHad(advice.forUs)} left still counts for the month${bank}.`;
  const debt = `${neededUs > 0 ? 'makes the day and ' : ''}goes to the month's debt`;
  const proviso = provisoWords(obligation.listing, caps.outlook, advice.assumedCap);
  return `${hoursOwed(advice.forUs)} more ${advice.forUs === neededUs ? 'makes the day' : debt} ${proviso}${bank}.`;
}

function lostWords(day: Day, today: string): string {
  const { month } = day.situation;
  const rest = !month
    ? 'longer days can make up for it within the month'
    : monthIsMade(day, month)
      ? 'the month has its hours all the same'
      : monthIsLost(day, month)
        ? 'the month is out of reach too'
        : 'the month can still be made';
  return `${today.slice(0, -1)}; ${rest}.`;
}

export function strategyOutlook(situation: Situation): Outlook {
  const caps = capViewOf(situation, 'strategy');
  const requiredUs = wholeUs(situation.obligation.strategyUs);
  const day = { situation, caps, requiredUs };
  const reasons = momentReasons(situation, caps, requiredUs);
  const advice = momentAdvice(situation, caps, targetUs(day));
  return {
    ...explainedStateOf(situation, caps, momentProspects(situation, caps, requiredUs), {
      ...reasons,
      lost: () => lostWords(day, reasons.lost()),
    }),
    cap: caps.outlook,
    countedUs: compliantUs(situation.tally, caps.outlook.widest.mid),
    requiredUs,
    advice,
    earns: earnsWords(day, advice),
  };
}
