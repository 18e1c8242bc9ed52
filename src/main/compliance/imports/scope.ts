// What a file is checked against: the firm's rules, and how far time has got.
import type { Desk } from '../../../shared/desk/desk';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { brusselsDate, type EpochUs } from '../../../shared/market/time';
import { type RuleLibrary, rulebooksOn } from '../../../shared/rulebook/day-rules';

export interface ImportScope {
  library: RuleLibrary;
  today: IsoDate;
  /** The last moment of today that a log can speak for. */
  nowUs: EpochUs;
}

/** A practice market has its own clock. Live days pass whether or not the terminal was linked. */
export function scopeOf(library: RuleLibrary, mode: Mode, desk: Desk | null, wallUs: EpochUs): ImportScope {
  const today = brusselsDate(wallUs);
  if (!desk || (mode === 'live' && desk.date < today)) return { library, today, nowUs: wallUs };
  return { library, today: desk.date, nowUs: desk.state.gapFromUs ?? desk.state.nowUs };
}

export function unruledFault(library: RuleLibrary, date: IsoDate): string | null {
  return rulebooksOn(library, date).length > 0 ? null : `no rulebook covers ${date}`;
}

export function futureFault({ today }: ImportScope, date: IsoDate): string | null {
  return date > today ? `${date} is in the future: the latest day here is ${today}` : null;
}
