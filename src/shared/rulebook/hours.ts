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

// The fold asks for every book and after every message, and calendars and zones are slow.
const latestStarts = new WeakMap<Rulebook | Day, { date: string; starts: Partial<Record<Phase, EpochUs>> }>();

function knownStarts(of: Rulebook | Day, date: string): Partial<Record<Phase, EpochUs>> {
  let known = latestStarts.get(of);
  if (known?.date !== date) latestStarts.set(of, (known = { date, starts: {} }));
  return known.starts;
}

export function phaseStartIn(rulebook: Rulebook, date: string, phase: Phase): EpochUs {
  return (knownStarts(rulebook, date)[phase] ??= instantIn(rulebook.timeZone, date, rulebook.phases[phase]));
}

/** The day enters a phase with its first market, and closes with its last. */
export function phaseStartOf(day: Day, phase: Phase): EpochUs {
  return (knownStarts(day, day.date)[phase] ??= (phase === 'closed' ? Math.max : Math.min)(
    ...marketsTrading(day).map((rulebook) => phaseStartIn(rulebook, day.date, phase)),
  ));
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
