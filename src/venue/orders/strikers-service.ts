import { BOOK_SIDES } from '../../shared/market/quote';
import { MINUTE_US } from '../../shared/market/time';
import type { ServiceFactory } from '../service';
import { LIQUIDITY_PROVIDER } from '../simulation/participants';
import { onSizeStep, pricesAround } from '../simulation/pitch';

const STRIKER_EVERY_US = 3 * MINUTE_US;
const STRIKER_STAYS_US = 5 * MINUTE_US;

/** A simulated liquidity provider, who now and then shows a modest price and would deal at the fair value. */
export const simulatedStrikersService: ServiceFactory = (venue) => {
  const random = venue.random('strikers');
  let count = 0;

  function strike(): void {
    venue.at(venue.nowUs + random.waitUs(STRIKER_EVERY_US), strike);
    if (venue.phase !== 'open' || venue.listings.size === 0) return;
    const listing = random.pick([...venue.listings.values()]);
    const { isin, lots } = listing;
    const side = random.pick(BOOK_SIDES);
    const composite = venue.composite(isin);
    const around = (width: number): number => pricesAround(listing, venue.fairValue(isin), width)[side];
    const price = around(Math.abs(composite.ask - composite.bid) * 1.5);
    const entry = {
      price,
      size: onSizeStep(listing, 2 * lots.minQuote),
      strikerLimit: around(lots.priceStep),
    };
    const quoteId = `S${++count}`;
    const author = { participant: LIQUIDITY_PROVIDER, trader: 'T1', algorithm: null };
    venue.enterQuote({ ...author, isin, quoteId, bid: null, ask: null, [side]: entry, marketMaking: false });
    venue.at(venue.nowUs + STRIKER_STAYS_US, () => venue.withdrawQuote(LIQUIDITY_PROVIDER, isin, quoteId));
  }

  if (venue.sendsOrders) strike();
  return {};
};
