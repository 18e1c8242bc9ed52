// What a file is checked against: the firm's rules, and how far time has got.
import type { Desk } from '../../../shared/desk/desk';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate, type EpochUs } from '../../../shared/market/time';
import { type RuleLibrary, rulebooksOn, rulesOn } from '../../../shared/rulebook/day-rules';
import { InputError } from '../../../shared/base/errors';
import { phaseStartOf } from '../../../shared/rulebook/hours';
import { isTradingDay, nextTradingDay, previousTradingDay } from '../../../shared/rulebook/trading-days';
import { markOf } from '../../../shared/trading/positions/position';
import { cleanPriceOf } from '../../../shared/trading/positions/slice';
import type { Limits } from '../../../shared/trading/risk/limits';
import type { Opening } from '../files/positions';

export interface ImportScope {
  library: RuleLibrary;
  today: IsoDate;
  /** The last moment of today that a log can speak for. */
  nowUs: EpochUs;
  /** The market's time, also while the link is down. */
  clockUs: EpochUs;
  limits: Limits;
  marks: Opening['marks'];
}

function marksOf(desk: Desk): Opening['marks'] {
  const marks = [...desk.terms.keys()].map((isin) => [isin, markOf(desk, isin)?.quoted] as const);
  return Object.fromEntries(
    marks.map(([isin, quoted]) => [isin, quoted === undefined ? quoted : cleanPriceOf(desk, isin, quoted)]),
  );
}

/** A practice market has its own clock. Live days pass whether or not the terminal was linked. */
export function scopeOf(
  library: RuleLibrary,
  limits: Limits,
  mode: Mode,
  desk: Desk | null,
  wallUs: EpochUs,
): ImportScope {
  const today = terminalDate(wallUs);
  const firm = { library, limits, marks: desk ? marksOf(desk) : {} };
  if (!desk || (mode === 'live' && desk.date < today))
    return { ...firm, today, nowUs: wallUs, clockUs: wallUs };
  const { gapFromUs, nowUs } = desk.state;
  return { ...firm, today: desk.date, nowUs: gapFromUs ?? nowUs, clockUs: mode === 'live' ? wallUs : nowUs };
}

/** After the close, positions hold today's trades already, so they open the next day. */
export function openingOf({ library, today, clockUs, limits, marks }: ImportScope): Opening {
  const closeUs = phaseStartOf({ date: today, rulebooks: rulebooksOn(library, today) }, 'closed');
  const date = isTradingDay(today, library) && clockUs < closeUs ? today : nextTradingDay(today, library);
  const fault = unruledFault(library, date);
  if (fault) throw new InputError(fault);
  const { instruments } = rulesOn(library, date);
  return { date, previousDate: previousTradingDay(date, library), instruments, limits, marks };
}

export function unruledFault(library: RuleLibrary, date: IsoDate): string | null {
  return rulebooksOn(library, date).length > 0 ? null : `no rulebook covers ${date}`;
}

export function futureFault({ today }: ImportScope, date: IsoDate): string | null {
  return date > today ? `${date} is in the future: the latest day here is ${today}` : null;
}
