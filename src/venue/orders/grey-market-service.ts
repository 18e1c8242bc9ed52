// Instruments that trade before they are issued. If the auction is cancelled, so is every trade in them.
import { z } from 'zod';
import { addYears } from '../../shared/market/dates';
import { instrumentSchema, type Instrument } from '../../shared/market/instrument';
import { formatMicros } from '../../shared/market/units';
import { classesIn, settlementDate } from '../../shared/rulebook/classes';
import { isGreyMarket } from '../../shared/trading/orders/grey-market';
import { cancelledTradeSchema } from '../../shared/protocol/cancellation';
import type { Listing } from '../../shared/rulebook/listing';
import type { ServiceFactory, VenueContext } from '../service';

const MOST_SIMULATED_BONDS = 20;
const SIMULATED_BOND_YEARS = 10;

const carriedSchema = z.object({
  announced: z.array(instrumentSchema).default([]),
  cancelled: z.array(z.string()).default([]),
  /** The firms' sides of trades in instruments that are not issued yet. */
  trades: z
    .array(cancelledTradeSchema.omit({ cause: true, reason: true }).extend({ firm: z.string() }))
    .default([]),
});

function simulatedBond({ rules }: VenueContext, number: number): Instrument | null {
  const marketClass = classesIn(rules.rulebooks).find(({ classRules }) => classRules.kind === 'bond');
  if (!marketClass) return null;
  const { name, classRules, rulebook } = marketClass;
  const accrualStart = settlementDate(marketClass, rules.date);
  const maturity = addYears(accrualStart, SIMULATED_BOND_YEARS);
  return {
    // No country has the code XX, so it cannot be taken for a real bond.
    isin: `XX${String(number).padStart(10, '0')}`,
    description: `Simulated ${maturity.slice(0, 4)} #${number}`,
    segment: classRules.issuer ?? rulebook.market,
    class: name,
    currency: classRules.currency,
    coupon: '0.75',
    maturity,
    accrualStart,
    assigned: false,
  };
}

export const greyMarketService: ServiceFactory = (venue) => {
  const state = carriedSchema.parse(venue.carried('greyMarket') ?? {});
  const isGrey = (isin: string): boolean => {
    const listing = venue.listings.get(isin);
    return listing !== undefined && isGreyMarket(listing);
  };
  venue.carry('greyMarket', state);

  function endTrading({ isin, instrument }: Listing): void {
    venue.reportToAll({ kind: 'greyMarket', instrument, auction: 'cancelled' });
    venue.delist(isin, `The auction of ${isin} is cancelled, so it no longer trades`);
  }

  function onListed(listing: Listing): void {
    if (state.cancelled.includes(listing.isin)) endTrading(listing);
    else if (isGreyMarket(listing))
      venue.reportToAll({ kind: 'greyMarket', instrument: listing.instrument, auction: 'announced' });
  }

  function cancelTrades(isin: string): void {
    const reason = 'The auction was cancelled';
    for (const trade of venue.trades.values())
      if (trade.isin === isin) venue.cancelTrade(trade.tradeId, 'auction', reason);
    for (const { firm, ...trade } of state.trades) {
      const earlier = trade.isin === isin && trade.date < venue.rules.date;
      if (earlier) venue.report(firm, { kind: 'tradeCancelled', ...trade, cause: 'auction', reason });
    }
    state.trades = state.trades.filter((trade) => trade.isin !== isin);
  }

  // As the day begins, when every service is there to hear of it.
  const listedFromTheStart = [...venue.listings.values()];
  venue.at(venue.nowUs, () => {
    listedFromTheStart.forEach(onListed);
    for (const instrument of state.announced)
      if (!state.cancelled.includes(instrument.isin)) venue.list(instrument);
    state.trades = state.trades.filter(({ isin }) => !venue.listings.has(isin) || isGrey(isin));
  });

  return {
    controls: {
      announceAuction() {
        if (venue.phase === 'closed') return 'The market is closed';
        if (state.announced.length >= MOST_SIMULATED_BONDS)
          return `There are ${MOST_SIMULATED_BONDS} simulated bonds already`;
        const bond = simulatedBond(venue, state.announced.length + 1);
        if (!bond || !venue.list(bond)) return 'No bond can be listed today';
        state.announced.push(bond);
        return null;
      },
      cancelAuction(_participant, { isin }) {
        const listing = venue.listings.get(isin);
        if (!listing || !isGrey(isin) || state.cancelled.includes(isin))
          return `${isin} is not in the grey market`;
        state.cancelled.push(isin);
        endTrading(listing);
        cancelTrades(isin);
        return null;
      },
    },
    onListed,
    onTrade({ tradeId, isin, price, size, buyer, seller }) {
      if (!isGrey(isin)) return;
      const terms = {
        tradeId,
        date: venue.rules.date,
        isin,
        price: formatMicros(price),
        size: formatMicros(size),
      };
      if (venue.firms.includes(buyer.participant))
        state.trades.push({ ...terms, firm: buyer.participant, side: 'buy' });
      if (venue.firms.includes(seller.participant))
        state.trades.push({ ...terms, firm: seller.participant, side: 'sell' });
    },
    onTradeCancelled({ tradeId }) {
      state.trades = state.trades.filter((trade) => trade.tradeId !== tradeId);
    },
  };
};
