import type { Desk } from '../../../desk/desk';
import { unpackChanges } from '../../../desk/packed-changes';
import { widthOf } from '../../../market/quote';
import type { EpochUs } from '../../../market/time';
import type { TwoWay } from '../../../protocol/cancellation';

/** The firm's tightest two-way quote at a past moment: what a poll asks a bank for. */
export function ownQuoteAt(desk: Desk, isin: string, atUs: EpochUs): TwoWay | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const changes = unpackChanges(desk.instrument(isin).record.changes)
    .filter((change) => change.atUs <= atUs)
    .sort((a, b) => a.atUs - b.atUs);
  const latest = new Map(changes.map((change) => [change.quoteId, change]));
  const [tightest] = [...latest.values()]
    .flatMap(({ bid, ask }) => (bid && ask ? [{ bid: bid.price, ask: ask.price }] : []))
    .sort((a, b) => widthOf(listing.quotedIn, a.bid, a.ask) - widthOf(listing.quotedIn, b.bid, b.ask));
  return tightest ? { bid: listing.formatPrice(tightest.bid), ask: listing.formatPrice(tightest.ask) } : null;
}
