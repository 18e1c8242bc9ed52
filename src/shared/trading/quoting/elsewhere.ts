// Positions that the firm holds outside this terminal. They steer the skew, and no limit or result.
import type { Desk } from '../../desk/desk';
import { formatMicros, type Micros } from '../../market/units';
import { instrumentOf } from '../positions/slice';
import { positionDoubt } from '../risk/doubts';
import type { Limits } from '../risk/limits';
import type { ElsewhereView } from './api';
import { quotingSlice } from './slice';

/** `doubt` says why it is not followed. Null where the feed has sent none today. */
export function heldElsewhere(
  desk: Desk,
  limits: Limits,
  isin: string,
): { nominal: Micros; doubt: string | null } | null {
  const held = desk.slice(quotingSlice).elsewhere.get(isin);
  const instrument = held && instrumentOf(desk, isin);
  if (!instrument) return null;
  const doubt = held.stale
    ? 'The feed has stopped sending this position.'
    : (positionDoubt(limits, instrument, held.nominal)?.words ?? null);
  return { nominal: held.nominal, doubt };
}

export function elsewhereView(desk: Desk, limits: Limits): ElsewhereView[] {
  return Array.from(desk.slice(quotingSlice).elsewhere, ([isin, { nominal, atUs, stale }]) => ({
    isin,
    description: instrumentOf(desk, isin)?.description ?? isin,
    nominal: formatMicros(nominal),
    atUs,
    stale,
    doubt: heldElsewhere(desk, limits, isin)?.doubt ?? null,
  }));
}
