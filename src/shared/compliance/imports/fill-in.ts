import { Desk } from '../../desk/desk';
import type { EventOf, Mode } from '../../desk/events';
import type { QuoteSide, QuoteChange } from '../../market/quote';
import type { DayRules } from '../../rulebook/day-rules';
import type { LoggedChange } from './events';
import { fillInSlice } from './fill-in-slice';

/** A day of which nothing was observed. */
export function unobservedDesk(mode: Mode, rules: DayRules): Desk {
  const about = { participant: '', contact: '', engine: '', venueUs: 0, localUs: 0 };
  return Desk.open({ kind: 'dayOpened', mode, rules, ...about }, [fillInSlice]);
}

/** A day that the terminal has no records of, from the logs imported for it, oldest first. Null without any. */
export function importedDesk(mode: Mode, logs: readonly EventOf<'logImported'>[]): Desk | null {
  const latest = logs.at(-1);
  if (!latest) return null;
  const desk = unobservedDesk(mode, latest.rules);
  for (const log of logs) desk.apply(log);
  return desk;
}

export function isFilledIn(desk: Desk, isin: string): boolean {
  return desk.slice(fillInSlice).byIsin.has(isin);
}

function loggedSide(side: QuoteSide | null): LoggedChange[3] {
  return side && (side.hiddenSize ? [side.price, side.size, side.hiddenSize] : [side.price, side.size]);
}

export function toLogged({ atUs, quoteId, marketMaking, bid, ask }: QuoteChange): LoggedChange {
  return [atUs, quoteId, marketMaking, loggedSide(bid), loggedSide(ask)];
}
