// When each market's phases start, and the one trading day that spans them all.
import { addDays } from '../market/dates';
import { PHASES, type Phase } from '../market/phases';
import { terminalDate, instantIn, type EpochUs } from '../market/time';
import { calendarOf, classesIn } from './classes';
import type { DayRules } from './day-rules';
import type { Rulebook } from './schema';

type Day = Pick<DayRules, 'date' | 'rulebooks'>;

/** Those with a class whose calendar is open; on a day when none is, all. */
export function marketsTrading({ date, rulebooks }: Day): Rulebook[] {
  const open = rulebooks.filter((rulebook) =>
    classesIn([rulebook]).some((it) => calendarOf(it).isBusinessDay(date)),
  );
  return open.length > 0 ? open : rulebooks;
}

export function phaseStartIn(rulebook: Rulebook, date: string, phase: Phase): EpochUs {
  return instantIn(rulebook.timeZone, date, rulebook.phases[phase]);
}

// The recorder asks after every message, and calendars and zones are slow.
const phaseStarts = new WeakMap<Day, Partial<Record<Phase, EpochUs>>>();

/** The day enters a phase with its first market, and closes with its last. */
export function phaseStartOf(day: Day, phase: Phase): EpochUs {
  const known = phaseStarts.get(day) ?? {};
  if (known[phase] !== undefined) return known[phase];
  const starts = marketsTrading(day).map((rulebook) => phaseStartIn(rulebook, day.date, phase));
  phaseStarts.set(day, known);
  return (known[phase] = phase === 'closed' ? Math.max(...starts) : Math.min(...starts));
}

export function phaseIn(rulebook: Rulebook, date: string, atUs: EpochUs): Phase {
  return PHASES.findLast((phase) => phaseStartIn(rulebook, date, phase) <= atUs) ?? 'closed';
}

/** The terminal's day is sealed as one. A day of each week is tried, since zones change their clocks on other dates. */
export function fitsTerminalDay(rulebook: Rulebook): boolean {
  const dates = Array.from({ length: 53 }, (_, week) => addDays(rulebook.validFrom, 7 * week));
  return dates.every(
    (date) =>
      terminalDate(phaseStartIn(rulebook, date, 'preMarket')) === date &&
      terminalDate(phaseStartIn(rulebook, date, 'closed')) === date,
  );
}
