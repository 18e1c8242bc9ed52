// Positions: what the day opened with, then each of the firm's trades once.
import { getOrCreate } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import type { DeskEvent, EventOf } from '../../desk/events';
import { phaseOf } from '../../desk/phases';
import type { Slice } from '../../desk/slice';
import { pricerFor, type Pricer } from '../../market/bond';
import type { IsoDate } from '../../market/dates';
import type { Instrument } from '../../market/instrument';
import { acceptsOrders } from '../../market/phases';
import { midBetween } from '../../market/quote';
import { MICROS, toMicros, type Micros } from '../../market/units';
import { classIn, conventionsOf } from '../../rulebook/classes';
import type { CarriedPosition } from './events';
import { afterDeal, FLAT, valueOf, type Deal, type Holding } from './holding';

export interface Account {
  /** What a person entered in place of the carried position. */
  entered: Deal | null;
  /** Today's, by trade date and id. */
  deals: Map<string, Deal>;
  holding: Holding;
}

interface PositionsState {
  /** Rises with every change of a position. */
  revision: number;
  /** Null until the previous day's positions are recorded. */
  carried: Map<string, CarriedPosition> | null;
  accounts: Map<string, Account>;
  cancelled: Set<string>;
  /** Of each instrument's last book with both sides, which outlasts the close. */
  lastMids: Map<string, Micros>;
}

type Trade = Pick<EventOf<'fill'>, 'tradeId' | 'isin' | 'side' | 'price' | 'size'>;

export function instrumentOf(desk: Desk, isin: string): Instrument | undefined {
  return (
    desk.terms.get(isin)?.listing.instrument ??
    desk.state.rules.instruments.find((instrument) => instrument.isin === isin) ??
    desk.slice(positionsSlice).carried?.get(isin)?.instrument
  );
}

/** For a day on which the instrument does not trade. One whose market is off is valued as an annual bond. */
export function idlePricer({ state, date }: Desk, instrument: Instrument): Pricer {
  const marketClass = classIn(state.rules.rulebooks, instrument.class);
  if (marketClass) return pricerFor(instrument, conventionsOf(marketClass), date);
  return pricerFor({ coupon: instrument.coupon, maturity: instrument.maturity }, { kind: 'bond' }, date);
}

/** The clean price of a number as the instrument is quoted, also on a day when it does not trade. */
export function cleanPriceOf(desk: Desk, isin: string, quoted: Micros): Micros {
  const listing = desk.terms.get(isin)?.listing;
  if (listing) return Math.round(listing.priceOf(quoted) * MICROS);
  const instrument = instrumentOf(desk, isin);
  if (!instrument || classIn(desk.state.rules.rulebooks, instrument.class)?.classRules.quotedIn !== 'yield')
    return quoted;
  const price = instrument.maturity > desk.date ? idlePricer(desk, instrument).priceAt(quoted / MICROS) : 100;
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
  return {
    nominal: toMicros(size) * (side === 'buy' ? 1 : -1),
    price: cleanPriceOf(desk, isin, toMicros(price)),
  };
}

/** Trade ids may start again each day. */
export function isCancelled(desk: Desk, tradeId: string): boolean {
  return desk.slice(positionsSlice).cancelled.has(keyOf(desk.date, tradeId));
}

function keyOf(date: IsoDate, tradeId: string): string {
  return `${date} ${tradeId}`;
}

function setDeal(state: PositionsState, isin: string, key: string, deal: Deal): void {
  const account = accountOf(state, isin);
  const replaces = account.deals.has(key);
  account.deals.set(key, deal);
  if (replaces) recount(state, isin);
  else account.holding = afterDeal(account.holding, deal);
}

/** The venue's own fill takes the place of a trade that it first confirmed by telephone. */
function addTrade(state: PositionsState, trade: EventOf<'fill' | 'phoneTrade'>, desk: Desk): void {
  const key = keyOf(desk.date, trade.tradeId);
  if (state.cancelled.has(key) || (trade.kind === 'phoneTrade' && desk.state.fills.has(trade.tradeId)))
    return;
  for (const [isin, { deals }] of state.accounts)
    if (isin !== trade.isin && deals.delete(key)) recount(state, isin);
  setDeal(state, trade.isin, key, dealOf(desk, trade));
}

/** Today's trade is taken out as if it had never been. An earlier day's is undone by its opposite. */
function cancelTrade(state: PositionsState, trade: EventOf<'tradeCancelled'>, desk: Desk): void {
  const key = keyOf(trade.date, trade.tradeId);
  if (state.cancelled.has(key)) return;
  state.cancelled.add(key);
  if (trade.date < desk.date) {
    const { nominal, price } = dealOf(desk, trade);
    setDeal(state, trade.isin, key, { nominal: -nominal, price });
  } else {
    accountOf(state, trade.isin).deals.delete(key);
    recount(state, trade.isin);
  }
}

function enter(
  state: PositionsState,
  isin: string,
  opening: { nominal: string; price: string } | null,
): void {
  accountOf(state, isin).entered = opening && {
    nominal: toMicros(opening.nominal),
    price: toMicros(opening.price),
  };
  recount(state, isin);
}

/** The day's first reports may be folded before this. */
function carry(state: PositionsState, { positions, cancelled }: EventOf<'positionsCarried'>): void {
  state.carried = new Map(positions.map((it) => [it.instrument.isin, it]));
  for (const key of cancelled) {
    if (state.cancelled.has(key)) for (const { deals } of state.accounts.values()) deals.delete(key);
    state.cancelled.add(key);
  }
  for (const isin of new Set([...state.carried.keys(), ...state.accounts.keys()])) recount(state, isin);
}

function apply(state: PositionsState, event: DeskEvent, desk: Desk): void {
  switch (event.kind) {
    case 'fill':
    case 'phoneTrade':
      return addTrade(state, event, desk);
    case 'phoneTradeWithdrawn':
      if (desk.state.fills.has(event.tradeId)) return;
      accountOf(state, event.isin).deals.delete(keyOf(desk.date, event.tradeId));
      return recount(state, event.isin);
    case 'tradeCancelled':
      return cancelTrade(state, event, desk);
    case 'openingPosition':
      return enter(state, event.isin, event);
    case 'openingPositionWithdrawn':
      return enter(state, event.isin, event.standing);
    case 'positionsCarried':
      return carry(state, event);
  }
}

export const positionsSlice: Slice<PositionsState> = {
  name: 'positions',
  initial: () => ({
    revision: 0,
    carried: null,
    accounts: new Map(),
    cancelled: new Set(),
    lastMids: new Map(),
  }),
  apply,
  applyBulk(state, event, desk) {
    // Before the offer phase the book holds only the firm's own quotes.
    if (event.kind === 'book' && event.bids[0] && event.asks[0] && acceptsOrders(phaseOf(desk, event.isin)))
      state.lastMids.set(event.isin, midBetween(toMicros(event.bids[0][0]), toMicros(event.asks[0][0])));
  },
};
