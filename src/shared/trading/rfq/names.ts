import type { Desk } from '../../desk/desk';
import { toMicros } from '../../market/units';
import { settlementSlice } from '../post-trade/settlement/slice';

export function participantName(desk: Desk, participant: string): string {
  const known = desk.slice(settlementSlice).participants.find((it) => it.participant === participant);
  return known?.name ?? participant;
}

/** With the instrument's usual decimals. */
export function shownPrice(desk: Desk, isin: string, price: string): string {
  return desk.terms.get(isin)?.listing.formatPrice(toMicros(price)) ?? price;
}
