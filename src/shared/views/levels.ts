// A row's yield, its spread to a benchmark, and the firm's position in it.
import type { Desk } from '../desk/desk';
import { formatMicros } from '../market/units';
import { holdingOf, markOf } from '../trading/positions/position';
import { heldElsewhere } from '../trading/quoting/elsewhere';
import type { Limits } from '../trading/risk/limits';
import type { Level, LevelsView } from './api';

/** An earlier day's price would give a wrong yield for today's settlement, so it gives none. */
function midYield(desk: Desk, isin: string): Level | null {
  const listing = desk.terms.get(isin)?.listing;
  const mark = listing && markOf(desk, isin);
  if (!mark || mark.basis === 'carried') return null;
  return { value: listing.yieldOf(mark.quoted), live: mark.basis === 'live' };
}

export function levelsView(
  desk: Desk,
  limits: Limits,
  isin: string,
  benchmark: string | undefined,
): LevelsView {
  const own = midYield(desk, isin);
  const other = benchmark ? midYield(desk, benchmark) : null;
  const elsewhere = heldElsewhere(desk, limits, isin);
  return {
    yieldPct: own,
    benchmark: benchmark ?? null,
    spreadBp: own && other && { value: (own.value - other.value) * 100, live: own.live && other.live },
    position: formatMicros(holdingOf(desk, isin).nominal + (elsewhere?.nominal ?? 0)),
    elsewhere: elsewhere && { ...elsewhere, nominal: formatMicros(elsewhere.nominal) },
  };
}
