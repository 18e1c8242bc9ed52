// Hours that bank over a month or a quarter, so that a lost day need not be a lost period.
import type { Situation, Carried, Advice } from './types';
import { capViewOf, type CapView } from './cap-view';
import { compliantUs } from '../day';
import { reachableUs, assumedUs } from './moments';
import { timeLeftUs, wholeUs } from './time-left';
import { hoursHad, hoursOwed, provisoWords } from './words';
import { banksHours } from '../obligation';

export interface DayInHand {
  situation: Situation;
  caps: CapView;
  requiredUs: number;
}

function periodIsMade({ situation, caps, requiredUs }: DayInHand, carried: Carried): boolean {
  const todayUs = compliantUs(situation.tally, caps.outlook.widest.certain);
  return carried.bankedUs + todayUs >= requiredUs + carried.laterRequiredUs;
}

/** The month or the quarter has all its hours, so that today no longer matters. */
export function isSpare(situation: Situation): boolean {
  const { obligation, carried } = situation;
  if (!carried || !banksHours(obligation.scheme)) return false;
  return periodIsMade(
    { situation, caps: capViewOf(situation), requiredUs: wholeUs(obligation.requiredUs) },
    carried,
  );
}

/** What today must bring for the period to stay within reach, with every later day quoted in full. */
function dueTodayUs({ requiredUs }: DayInHand, carried: Carried, bankedUs: number): number {
  return Math.ceil(requiredUs - bankedUs + carried.laterRequiredUs - carried.laterWindowUs);
}

function periodIsLost(day: DayInHand, carried: Carried): boolean {
  const mostUs = reachableUs(day.situation, day.caps) + day.situation.unobservedUs;
  return mostUs < dueTodayUs(day, carried, carried.possiblyBankedUs);
}

/** Today's hours and what no later day could make up; once they are in, what the period certainly owes. */
export function targetUs(day: DayInHand): number {
  const { situation, caps, requiredUs } = day;
  const { carried } = situation;
  if (!carried || periodIsLost(day, carried)) return requiredUs;
  if (periodIsMade(day, carried)) return 0;
  const hadUs = assumedUs(situation, caps);
  const safeUs = dueTodayUs(day, carried, carried.bankedUs);
  const dueUs =
    safeUs <= hadUs + timeLeftUs(situation) ? safeUs : dueTodayUs(day, carried, carried.possiblyBankedUs);
  const firstUs = Math.max(requiredUs, dueUs);
  return hadUs < firstUs ? firstUs : Math.ceil(requiredUs - carried.possiblyBankedUs);
}

function bankWords({ bankedUs, possiblyBankedUs }: Carried): string {
  if (bankedUs > 0) return `; earlier days banked ${hoursHad(bankedUs)}`;
  if (possiblyBankedUs < 0) return `; earlier days owe ${hoursOwed(-possiblyBankedUs)}`;
  return bankedUs < 0 ? `; earlier days may owe up to ${hoursOwed(-bankedUs)}` : '';
}

/** What more quoting earns. */
export function bankingWords(day: DayInHand, advice: Advice | null): string {
  const { situation, caps, requiredUs } = day;
  const {
    carried,
    obligation: { scheme },
  } = situation;
  const { period } = scheme;
  if (timeLeftUs(situation) === 0) return 'Nothing more counts today.';
  if (carried && periodIsMade(day, carried)) return `The ${period} has all its hours: more earn nothing.`;
  if (carried && periodIsLost(day, carried))
    return `The ${period} is out of reach: more hours only narrow the miss.`;
  const bank = carried ? bankWords(carried) : '';
  const neededUs = requiredUs - assumedUs(situation, caps);
  if (!advice) {
    return carried?.laterRequiredUs === 0 && carried.bankedUs >= 0
      ? `The ${period}'s last hours are in: more help only if the cap comes out tighter.`
      : `More hours bank for the ${period}${bank}.`;
  }
  if (advice.forUs < neededUs)
    return `The ${hoursHad(advice.forUs)} left still counts for the ${period}${bank}.`;
  const debt = `${neededUs > 0 ? 'makes the day and ' : ''}goes to the ${period}'s debt`;
  const proviso = provisoWords(scheme, caps.outlook, advice.assumedCap);
  return `${hoursOwed(advice.forUs)} more ${advice.forUs === neededUs ? 'makes the day' : debt} ${proviso}${bank}.`;
}

export function lostWords(day: DayInHand, today: string): string {
  const { carried, obligation } = day.situation;
  const { period } = obligation.scheme;
  const rest = !carried
    ? `longer days can make up for it within the ${period}`
    : periodIsMade(day, carried)
      ? `the ${period} has its hours all the same`
      : periodIsLost(day, carried)
        ? `the ${period} is out of reach too`
        : `the ${period} can still be made`;
  return `${today.slice(0, -1)}; ${rest}.`;
}
