// How the simulated makers quote: a lasting character each, and a different mood every day.
import usualSpreads from '../../../resources/practice/usual-spreads.json';
import type { InstrumentClass } from '../../shared/market/instrument';
import { terminalInstant, MINUTE_US, type EpochUs } from '../../shared/market/time';
import type { Span } from '../../shared/market/spans';
import { MICROS, type Micros } from '../../shared/market/units';
import type { Listing } from '../../shared/rulebook/listing';
import type { Random } from '../random';
import type { Scenario } from './scenario';

interface Character {
  /** Of the instrument's usual width. */
  width: number;
  /** Of the obligation's minimum size. */
  size: number;
  /** How much its width wanders within a day. */
  restlessness: number;
  /** It quotes from the first time to the second, from the third to the fourth, and so on. */
  hours: readonly string[];
  hidesSize?: boolean;
}

const CHARACTERS: readonly Character[] = [
  { width: 0.68, size: 1, restlessness: 0.12, hours: ['07:40', '17:30'] },
  { width: 0.76, size: 1, restlessness: 0.2, hours: ['08:10', '13:40'] },
  { width: 0.82, size: 2, restlessness: 0.1, hours: ['07:45', '17:30'], hidesSize: true },
  { width: 0.88, size: 1, restlessness: 0.25, hours: ['08:30', '12:15', '13:15', '17:10'] },
  { width: 0.93, size: 1.5, restlessness: 0.08, hours: ['07:50', '17:25'] },
  { width: 0.98, size: 1, restlessness: 0.15, hours: ['10:30', '17:30'] },
  { width: 1.02, size: 1, restlessness: 0.05, hours: ['08:00', '17:00'], hidesSize: true },
  { width: 1.08, size: 2.5, restlessness: 0.18, hours: ['09:00', '16:40'] },
  { width: 1.15, size: 1, restlessness: 0.12, hours: ['08:20', '11:30', '14:00', '17:20'] },
  { width: 1.25, size: 1, restlessness: 0.1, hours: ['07:55', '17:30'] },
  { width: 1.4, size: 1, restlessness: 0.22, hours: ['09:30', '15:30'] },
  { width: 1.6, size: 1.5, restlessness: 0.06, hours: ['08:05', '17:30'] },
];
const OUTSIDER_WIDTH = 1.15;

export const DEALERS = CHARACTERS.map((_, index) => `DEALER${index + 1}`);

export interface Habit extends Omit<Character, 'hours'> {
  participant: string;
  spans: Span[];
}

/** Habits and plans are written for a market that starts at this time by the terminal's clock. */
const USUAL_START = '08:00';

export function startShiftUs(listing: Listing): number {
  return listing.instantOf(listing.rulebook.phases.offer) - terminalInstant(listing.rules.date, USUAL_START);
}

export function habitsIn(listing: Listing, habits: Habit[]): Habit[] {
  const shiftUs = startShiftUs(listing);
  const shifted = ({ fromUs, toUs }: Span): Span => ({ fromUs: fromUs + shiftUs, toUs: toUs + shiftUs });
  return shiftUs === 0 ? habits : habits.map((habit) => ({ ...habit, spans: habit.spans.map(shifted) }));
}

export function habitsOn(date: string, random: Random, scenario: Scenario): Habit[] {
  return CHARACTERS.map(({ hours, ...character }, index) => {
    const times = hours.map(
      (time): EpochUs => terminalInstant(date, time) + random.normal() * 15 * MINUTE_US,
    );
    const outside = scenario.wideOutsiders && character.width >= OUTSIDER_WIDTH;
    return {
      ...character,
      participant: DEALERS[index] ?? '',
      width: character.width * random.factor(0.1) * (outside ? 2 : 1),
      spans: times.flatMap((fromUs, at) => (at % 2 === 0 ? [{ fromUs, toUs: times[at + 1] ?? fromUs }] : [])),
    };
  });
}

/** Simulated, in basis points. */
const USUAL_SPREAD_BP: Record<InstrumentClass, number> = usualSpreads.byClass;
const NARROWEST_USUAL_STEPS = 4;

/** The usual distance from bid to ask, as the instrument is quoted. */
export function usualWidth(listing: Listing, fairValue: Micros): Micros {
  const spreadPct =
    (USUAL_SPREAD_BP[listing.instrument.class] ?? usualSpreads.byKind[listing.classRules.kind]) / 100;
  if (listing.quotedIn === 'yield') return spreadPct * MICROS;
  const duration = listing.pricer.modifiedDuration(listing.yieldOf(fairValue));
  return Math.max((fairValue * duration * spreadPct) / 100, NARROWEST_USUAL_STEPS * listing.lots.priceStep);
}
