// What a simulated participant thinks a deal is worth.
import { priceDirection } from '../../shared/market/quote';
import { toMicros } from '../../shared/market/units';
import type { Deal } from '../../shared/protocol/rfq';
import { compositeWidth } from '../drills/staging';
import type { VenueContext } from '../service';
import { listed } from './parties';

type Side = Pick<Deal, 'isin' | 'side'>;

/** 1 where a higher quoted number is better for this side. */
function favour(venue: VenueContext, { isin, side }: Side): number {
  return priceDirection(listed(venue, isin).quotedIn) * (side === 'sell' ? 1 : -1);
}

function width(venue: VenueContext, isin: string): number {
  return Math.max(compositeWidth(venue, isin), 2 * listed(venue, isin).lots.priceStep);
}

/** The price that leaves this side at least so many composite spreads better off than the fair value. */
export function priceWithMargin(venue: VenueContext, side: Side, spreads: number): string {
  const listing = listed(venue, side.isin);
  const sign = favour(venue, side);
  const wanted = venue.fairValue(side.isin) + sign * spreads * width(venue, side.isin);
  const round = sign > 0 ? Math.ceil : Math.floor;
  return listing.formatPrice(round(wanted / listing.lots.priceStep) * listing.lots.priceStep);
}

/** How many composite spreads better off than the fair value a deal leaves its side. */
export function marginOf(venue: VenueContext, deal: Deal): number {
  const gain = (toMicros(deal.price) - venue.fairValue(deal.isin)) * favour(venue, deal);
  return gain / width(venue, deal.isin);
}
