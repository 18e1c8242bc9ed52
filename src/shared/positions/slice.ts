// Positions: what the day opened with, then each of the firm's trades once.
import { getOrCreate } from '../collections';
import type { Desk } from '../desk/desk';
import type { DeskEvent, EventOf } from '../desk/events';
import type { Slice } from '../desk/slice';
import { pricerFor } from '../market/bond';
import type { Instrument } from '../market/instrument';
import { acceptsOrders } from '../market/phases';
import { MICROS, toMicros, type Micros } from '../market/units';
import type { BookUpdate } from '../protocol/market-data';
import type { CarriedPosition } from './events';
import { afterDeal, FLAT, valueOf, type Deal, type Holding } from './holding';

export interface Account {
  /** What a person entered in place of the carried position. */
  entered: Deal | null;
  /** Today's, by trade id. */
  deals: Map<string, Deal>;
  holding: Holding;
}

export interface PositionsState {
  /** Rises with every change of a position. */
  revision: number;
  /** Null until the previous day's positions are recorded. */
  carried: Map<string, CarriedPosition> | null;
  accounts: Map<string, Account>;
  cancelled: Set<string>;
  /** Each instrument's last book with both sides, which outlasts the close. */
  twoWayBooks: Map<string, BookUpdate>;
}

type Trade = Pick<EventOf<'fill'>, 'tradeId' | 'isin' | 'side' | 'price' | 'size'>;

export function instrumentOf(desk: Desk, isin: string): Instrument | undefined {
  return (
    desk.terms.get(isin)?.listing.instrument ??
    desk.state.rules.instruments.find((instrument) => instrument.isin === isin) ??
    desk.slice(positionsSlice).carried?.get(isin)?.instrument
  );
}

/** The clean price of a number as the instrument is quoted, also on a day when it does not trade. */
export function cleanPriceOf(desk: Desk, isin: string, quoted: Micros): Micros {
  const listing = desk.terms.get(isin)?.listing;
  if (listing) return Math.round(listing.priceOf(quoted) * MICROS);
  const instrument = instrumentOf(desk, isin);
  if (!instrument || desk.state.rules.rulebook.classes[instrument.class]?.quotedIn !== 'yield') return quoted;
  const price = instrument.maturity > desk.date ? pricerFor(instrument, desk.date).priceAt(quoted / MICROS) : 100;
  return Math.round(price * MICROS);
}

export function openingOf(state: PositionsState, isin: string): Holding {
  const carried = state.carried?.get(isin)?.holding ?? FLAT;
  const entered = state.accounts.get(isin)?.entered;
  return entered ? { ...carried, nominal: entered.nominal, cost: valueOf(entered).toFixed() } : carried;
}

function accountOf(state: PositionsState, isin: string): Account {
  state.revision++;
  return getOrCreate(state.accounts, isin, () => ({ entered: null, deals: new Map(), holding: FLAT }));
}

function recount(state: PositionsState, isin: string): void {
  const account = accountOf(state, isin);
  account.holding = [...account.deals.values()].reduce(afterDeal, openingOf(state, isin));
}

function dealOf(desk: Desk, { isin, side, price, size }: Trade): Deal {
  return { nominal: toMicros(size) * (side === 'buy' ? 1 : -1), price: cleanPriceOf(desk, isin, toMicros(price)) };
}

function addDeal(state: PositionsState, { isin, tradeId }: Trade, deal: Deal): void {
  const account = accountOf(state, isin);
  account.deals.set(tradeId, deal);
  account.holding = afterDeal(account.holding, deal);
}

function addTrade(state: PositionsState, trade: Trade, desk: Desk): void {
  if (state.cancelled.has(trade.tradeId) || state.accounts.get(trade.isin)?.deals.has(trade.tradeId)) return;
  addDeal(state, trade, dealOf(desk, trade));
}

/** Today's trade is taken out as if it had never been. An earlier day's is undone by its opposite. */
export function cancelTrade(state: PositionsState, trade: Trade & { date: string }, desk: Desk): void {
  const earlier = trade.date < desk.date;
  const id = earlier ? `${trade.date} ${trade.tradeId}` : trade.tradeId;
  if (state.cancelled.has(id)) return;
  state.cancelled.add(id);
  if (earlier) {
    const { nominal, price } = dealOf(desk, trade);
    addDeal(state, { ...trade, tradeId: id }, { nominal: -nominal, price });
  } else {
    accountOf(state, trade.isin).deals.delete(id);
    recount(state, trade.isin);
  }
}

function apply(state: PositionsState, event: DeskEvent, desk: Desk): void {
  switch (event.kind) {
    case 'fill':
      return addTrade(state, event, desk);
    case 'openingPosition':
      accountOf(state, event.isin).entered = { nominal: toMicros(event.nominal), price: toMicros(event.price) };
      return recount(state, event.isin);
    case 'positionsCarried':
      state.carried = new Map(event.positions.map((it) => [it.instrument.isin, it]));
      for (const isin of state.carried.keys()) recount(state, isin);
  }
}

export const positionsSlice: Slice<PositionsState> = {
  name: 'positions',
  initial: () => ({ revision: 0, carried: null, accounts: new Map(), cancelled: new Set(), twoWayBooks: new Map() }),
  apply,
  applyBulk(state, event, desk) {
    // Before the offer phase the book holds only the firm's own quotes.
    if (event.kind === 'book' && event.bids[0] && event.asks[0] && acceptsOrders(desk.state.phase))
      state.twoWayBooks.set(event.isin, event);
  },
};
