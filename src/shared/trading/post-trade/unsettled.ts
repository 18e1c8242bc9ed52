import { cancellationOf } from './cancellation/slice';
import type { Desk } from '../../desk/desk';
import { settlementTerms, type Settlement } from './settlement/settlement';
import { indexRatioKey, settlementSlice, tradesOf, type OwnTrade } from './settlement/slice';

function withIndexRatio(desk: Desk, settlement: Settlement): Settlement {
  const key = indexRatioKey(settlement.isin, settlement.settlementDate);
  const known = desk.slice(settlementSlice).indexRatios.get(key);
  return known ? { ...settlement, indexRatio: known.indexRatio } : settlement;
}

/** The venue's confirmation gives the date where there is one. Null where the terms cannot be worked out. */
export function settlementOf(desk: Desk, trade: OwnTrade): Settlement | null {
  const { tradeId, isin, side, price } = trade;
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const { confirmations, phoneTrades } = desk.slice(settlementSlice);
  const confirmation = confirmations.get(tradeId);
  const { description, currency, maturity } = listing.instrument;
  if (confirmation && confirmation.settlementDate >= maturity) return null;
  return withIndexRatio(desk, {
    ...settlementTerms(listing, trade, confirmation?.settlementDate),
    tradeId,
    tradeDate: desk.date,
    isin,
    description,
    currency,
    side,
    price,
    indexRatio: null,
    route: confirmation?.route ?? null,
    account: confirmation?.account ?? null,
    counterparty: (confirmation ?? phoneTrades.get(tradeId))?.counterparty ?? null,
  });
}

/** Every trade that stands and settles today or later, from earlier days too. */
export function unsettled(desk: Desk): Settlement[] {
  const earlier = desk.slice(settlementSlice).carried.map((it) => withIndexRatio(desk, it));
  const today = tradesOf(desk).flatMap((trade) => settlementOf(desk, trade) ?? []);
  return [...earlier, ...today].filter((it) => !cancellationOf(desk, it.tradeId, it.tradeDate));
}
