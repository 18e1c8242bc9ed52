// A trading day is one on which any of the firm's markets trades.
import { addDays, type IsoDate } from '../market/dates';
import { calendarOf, classesIn } from './classes';
import { BUILT_IN_RULES, rulebooksOn, type Markets } from './day-rules';

/** On a day that no rulebook covers, the calendars of them all stand in. */
export function isTradingDay(date: IsoDate, library: Markets = BUILT_IN_RULES): boolean {
  const inForce = rulebooksOn(library, date);
  const rulebooks = inForce.length > 0 ? inForce : [...library.rulebooks, ...BUILT_IN_RULES.rulebooks];
  return classesIn(rulebooks).some((it) => calendarOf(it).isBusinessDay(date));
}

function nearestTradingDay(date: IsoDate, step: 1 | -1, library?: Markets): IsoDate {
  let day = addDays(date, step);
  while (!isTradingDay(day, library)) day = addDays(day, step);
  return day;
}

export function nextTradingDay(date: IsoDate, library?: Markets): IsoDate {
  return nearestTradingDay(date, 1, library);
}

export function previousTradingDay(date: IsoDate, library?: Markets): IsoDate {
  return nearestTradingDay(date, -1, library);
}
