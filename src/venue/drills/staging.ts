// What the drills share: choosing an instrument, and staging a trade on it.
import { priceDirection } from '../../shared/market/quote';
import type { Micros } from '../../shared/market/units';
import { drillFault } from '../../shared/trading/halts/drills';
import type { Drill } from '../../shared/protocol/drills';
import type { Listing } from '../../shared/rulebook/listing';
import type { Party, Service, Trade, VenueContext } from '../service';

/** Far enough for any poll or mid to cancel, and on a calm day well inside the circuit breakers. */
const ERROR_IN_SPREADS = 4;
const LOTS_TRADED = 4;

/** Returns why it cannot run, or null. */
export type DrillRun = (firm: string, listing: Listing) => string | null;

/** The controls of a service that runs these drills and leaves the others alone. */
export function drillControls(
  venue: VenueContext,
  runs: Partial<Record<Drill, DrillRun>>,
): Service['controls'] {
  return {
    drill(firm, { drill, isin }) {
      const run = runs[drill];
      if (!run) return null;
      const listings = [...venue.listings.values()];
      const listing = isin
        ? venue.listings.get(isin)
        : (listings.find((it) => !venue.haltOf(it.isin)) ?? listings[0]);
      if (!listing) return `${isin ?? 'No instrument'} is not there to drill on`;
      return drillFault(drill, venue.phase) ?? run(firm, listing);
    },
  };
}

/** The nearest number on the price step, as quoted. */
export function onStep({ lots: { priceStep } }: Listing, quoted: number): Micros {
  return Math.round(quoted / priceStep) * priceStep + 0;
}

export function compositeWidth(venue: VenueContext, isin: string): Micros {
  const { bid, ask } = venue.composite(isin);
  return Math.abs(ask - bid);
}

/** A price at which the seller has plainly made a mistake. */
export function mistakenSalePrice(venue: VenueContext, listing: Listing): Micros {
  const errorSize =
    ERROR_IN_SPREADS * Math.max(compositeWidth(venue, listing.isin), 3 * listing.lots.priceStep);
  return onStep(listing, venue.fairValue(listing.isin) - priceDirection(listing.quotedIn) * errorSize);
}

/** The first two simulated makers, for a trade that does not involve the firm. */
export function twoDealers({ dealers: [first = '', second = ''] }: VenueContext): [string, string] {
  return [first, second];
}

/** The seller is the aggressor. The trader's code marks the trade as a drill's in the firm's record. */
export function stageTrade(
  venue: VenueContext,
  listing: Listing,
  { buyer, seller, price }: { buyer: string; seller: string; price: Micros },
): Trade {
  const party = (participant: string, passive: boolean): Party => ({
    participant,
    trader: 'DRILL',
    algorithm: null,
    marketMaking: false,
    passive,
  });
  const size = LOTS_TRADED * listing.lots.minOrder;
  const sides = { buyer: party(buyer, true), seller: party(seller, false) };
  return venue.bookTrade(
    { isin: listing.isin, price, size, ...sides, origin: 'book' },
    { asLastTrade: true },
  );
}
