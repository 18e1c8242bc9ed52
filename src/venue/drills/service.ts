// The drills that no other service has a part in.
import { MINUTE_US } from '../../shared/market/time';
import type { ServiceFactory, VenueContext } from '../service';
import { drillControls, mistakenSalePrice, stageTrade, twoDealers } from './staging';

const FAST_MARKET = { spreadFactor: 2.5, activityFactor: 5, forUs: 5 * MINUTE_US };
const JUMPS = 10;
const FIRST_JUMP_BP = 4;
const LATER_JUMP_BP = 1.5;
const LINK_DOWN_MS = 15_000;

function fastMarket(venue: VenueContext, laterJumpBp: () => number): void {
  venue.shockMakers(FAST_MARKET);
  venue.shockCurve(FIRST_JUMP_BP);
  for (let jump = 1; jump < JUMPS; jump++) {
    venue.at(venue.nowUs + (jump * FAST_MARKET.forUs) / JUMPS, () => venue.shockCurve(laterJumpBp()));
  }
}

export const drillsService: ServiceFactory = (venue) => {
  const random = venue.random('drills');
  return {
    controls: drillControls(venue, {
      fastMarket() {
        fastMarket(venue, () => LATER_JUMP_BP * random.normal());
        return null;
      },
      fatFinger(firm, listing) {
        const fault = venue.tradingFault(listing.isin);
        const [buyer] = twoDealers(venue);
        if (!fault)
          stageTrade(venue, listing, { buyer, seller: firm, price: mistakenSalePrice(venue, listing) });
        return fault;
      },
      lostLink(firm) {
        venue.dropLink(firm, LINK_DOWN_MS);
        return null;
      },
    }),
  };
};
