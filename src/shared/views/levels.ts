// A row's yield, its spread to a benchmark, and the firm's position in it.
import type { Desk } from '../desk/desk';
import { formatMicros } from '../market/units';
import { holdingOf, markOf } from '../trading/positions/position';
import type { Level, LevelsView } from './api';

/** An earlier day's price would give a wrong yield for today's settlement, so it gives none. */
function midYield(desk: Desk, isin: string): Level | null {
  const listing = desk.terms.get(isin)?.listing;
  const mark = listing && markOf(desk, isin);
  if (!mark || mark.basis === 'carried') return null;
  return { value: listing.yieldOf(mark.quoted), live: mark.basis === 'live' };
}

export function levelsView(desk: Desk, isin: string, benchmark: string | undefined): LevelsView {
  const own = midYield(desk, isin);
  const other = benchmark ? midYield(desk, benchmark) : null;
  return {
    yieldPct: own,
    benchmark: benchmark ?? null,
    spreadBp: own && other && { value: (own.value - other.value) * 100, live: own.live && other.live },
    position: formatMicros(holdingOf(desk, isin).nominal),
  };
}
