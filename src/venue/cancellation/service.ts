// Cancelling trades, for the firms and among the simulated banks.
import { SECOND_US } from '../../shared/market/time';
import type { Listing } from '../../shared/rulebook/listing';
import { drillControls, mistakenSalePrice, stageTrade, twoDealers } from '../drills/staging';
import type { ServiceFactory } from '../service';
import { BestSpreads } from './best-spreads';
import { Polls } from './polls';
import { Requests } from './requests';

/** How often a simulated bank regrets a trade that it started. */
const REGRET_CHANCE = 1 / 2000;
const REGRET_AFTER_US = 45 * SECOND_US;

export const cancellationService: ServiceFactory = (venue) => {
  const random = venue.random('regrets');
  const byMid = venue.rules.rulebooks.some(({ cancellation }) => cancellation?.mid);
  const spreads = byMid ? new BestSpreads(venue) : null;
  const polls = new Polls(venue);
  const requests = new Requests(venue, polls, spreads);

  /** A simulated bank sells far too cheaply, and asks at once for a poll. */
  function stageDispute(listing: Listing, buyer: string, polled: string[]): string | null {
    const fault = venue.tradingFault(listing.isin);
    if (fault) return fault;
    const [seller] = twoDealers(venue);
    const { tradeId } = stageTrade(venue, listing, {
      buyer,
      seller,
      price: mistakenSalePrice(venue, listing),
    });
    return requests.ask(tradeId, { asker: seller, method: 'poll', polled });
  }

  return {
    commands: {
      // Other firms on a practice venue may have nobody at the screen, so a firm's poll asks simulated banks only.
      requestCancellation: (asker, { tradeId, method, requestId }) =>
        requests.ask(tradeId, { asker, method, requestId, polled: [] }),
      answerCancellation: (participant, answer) => requests.answer(participant, answer),
      answerPoll: (participant, answer) => polls.answer(participant, answer),
    },
    controls: drillControls(venue, {
      counterpartyRequest: (firm, listing) => stageDispute(listing, firm, []),
      poll: (firm, listing) => stageDispute(listing, twoDealers(venue)[1], [firm]),
    }),
    onTrade(trade) {
      requests.remember(trade);
      const { participant: asker } = trade.buyer.passive ? trade.seller : trade.buyer;
      if (!venue.sendsOrders || venue.firms.includes(asker) || !random.chance(REGRET_CHANCE)) return;
      venue.at(trade.atUs + REGRET_AFTER_US, () =>
        requests.ask(trade.tradeId, { asker, method: 'poll', polled: venue.firms }),
      );
    },
    onTradeCancelled: (trade) => requests.drop(trade),
    onPhase(phase) {
      if (phase === 'preMarket') spreads?.start();
      if (phase === 'closed') spreads?.close();
    },
  };
};
