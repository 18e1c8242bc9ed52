// The venue's watch over the market: circuit breakers, halts and notices.
import { HOUR_US } from '../../shared/market/time';
import { drillControls } from '../drills/staging';
import type { ServiceFactory, VenueContext } from '../service';
import { Breakers } from './breakers';
import { SupervisionDrills } from './drills';
import { NoticeBoard } from './notices';

/** About one day in a month has a halt that nobody provoked. */
const DAILY_HALT_CHANCE = 0.05;

function planRareHalt(venue: VenueContext, breakers: Breakers): void {
  const random = venue.random('rare halt');
  if (!venue.sendsOrders || venue.listings.size === 0 || !random.chance(DAILY_HALT_CHANCE)) return;
  const isin = random.pick([...venue.listings.keys()]);
  const closeUs = venue.phaseStartUs('closed');
  venue.at(random.integer(closeUs - 4 * HOUR_US, closeUs - HOUR_US), () => {
    if (!venue.tradingFault(isin)) breakers.halt(isin, 'suspension', 'It is halted on another market.');
  });
}

export const supervisionService: ServiceFactory = (venue) => {
  const notices = new NoticeBoard(venue);
  const breakers = new Breakers(venue, notices);
  planRareHalt(venue, breakers);
  return {
    controls: drillControls(venue, new SupervisionDrills(venue, notices, breakers).runs),
    vetoCommand: (participant, command) => notices.vetoCommand(participant, command),
    // This is also what halts an instrument on BondVision, and in every other way to trade.
    vetoTrade: ({ isin, buyer, seller }) =>
      venue.haltOf(isin) ??
      notices.suspensionOf(buyer.participant) ??
      notices.suspensionOf(seller.participant),
    onTrade: (trade) => breakers.afterTrade(trade),
    onPhase(phase) {
      if (phase === 'preMarket') breakers.start();
      if (phase === 'closed') breakers.close();
    },
    marketSnapshot: () => breakers.snapshot(),
  };
};
