// Whatever a command is called, the limits see only the trades that it could bring about.
import type { Desk } from '../../desk/desk';
import { type BookSide, type QuoteSides, type SideEntry } from '../../market/quote';
import { toMicros, type Micros } from '../../market/units';
import { isOpen, ordersSlice } from '../orders/slice';
import type { Command } from '../../protocol/commands';
import { fromWireSide, bookSideOf } from '../../protocol/fields';
import { type RfqLeg } from '../../protocol/rfq';
import { offeredDeals, openRequests, type Request } from '../rfq/slice';

/** One trade that could happen. */
export interface Leg {
  isin: string;
  /** `bid` buys and `ask` sells. */
  side: BookSide;
  /** The worst that it could trade at, as quoted; null where the venue or a later answer sets the price. */
  price: Micros | null;
  /** Hidden size included. */
  size: Micros;
  /** Set for the side of a quote, which replaces the one with that id. */
  quoteId?: string;
  /** Set for terms in a request, which replace the firm's earlier terms in it. */
  orderId?: string;
}

export function legOfSide(isin: string, quoteId: string, side: BookSide, quoted: SideEntry): Leg {
  // A striker trades as far as its hidden limit.
  return {
    isin,
    quoteId,
    side,
    price: quoted.strikerLimit ?? quoted.price,
    size: quoted.size + (quoted.hiddenSize ?? 0),
  };
}

export function legsOfQuote(isin: string, quoteId: string, { bid, ask }: QuoteSides): Leg[] {
  const legs = bid ? [legOfSide(isin, quoteId, 'bid', bid)] : [];
  if (ask) legs.push(legOfSide(isin, quoteId, 'ask', ask));
  return legs;
}

/** `side` is the firm's. */
function legOfTerms({ isin, side, size, price }: RfqLeg & { price?: string }): Leg {
  return { isin, side: bookSideOf(side), price: price ? toMicros(price) : null, size: toMicros(size) };
}

/** Every kind is named, so that a new command does not compile until someone has said what it can trade. */
export function legsOf(command: Command, desk: Desk): Leg[] {
  switch (command.kind) {
    case 'enterQuote': {
      const sides = { bid: fromWireSide(command.bid), ask: fromWireSide(command.ask) };
      return legsOfQuote(command.isin, command.quoteId, sides);
    }
    case 'resumeQuote': {
      const quote = desk.instrument(command.isin).quotes.get(command.quoteId);
      return quote && quote.state !== 'removed' ? legsOfQuote(command.isin, command.quoteId, quote) : [];
    }
    case 'sendOrder':
    case 'sendMidOrder':
      return [legOfTerms({ ...command, price: command.limit })];
    case 'clickToTrade':
    case 'registerFromScratch':
    case 'registerFromBest':
      return [legOfTerms(command)];
    case 'acceptRegistration':
    case 'counterRegistration':
      return [{ ...legOfTerms(command), orderId: command.orderId }];
    case 'sendRfq':
      return command.legs.map(legOfTerms);
    case 'answerRfq':
    case 'acceptRfq':
      return command.legs.map((terms) => ({ ...legOfTerms(terms), orderId: command.orderId }));
    case 'pull':
    case 'suspendQuote':
    case 'withdrawQuote':
    case 'cancelMidOrder':
    case 'cancelRfq':
    case 'passRfq':
    case 'withdrawRfqAnswer':
    case 'watchDealerPrices':
    case 'rejectRegistration':
    case 'withdrawRegistration':
    case 'requestCancellation':
    case 'answerCancellation':
    case 'answerPoll':
      return [];
    default: {
      const unknown: never = command;
      throw new Error(`The limits do not know the command ${(unknown as Command).kind}`);
    }
  }
}

/** The firm's answer to a request for quote, or its terms in a registration. */
export function legsOfRequest(request: Request): Leg[] {
  const { orderId } = request.report;
  return offeredDeals(request)
    .map(legOfTerms)
    .map((leg) => ({ ...leg, orderId }));
}

/**
 * All that could still trade in the instrument once `leg` is sent, and has replaced what it replaces: live quotes,
 * resting orders, terms in requests, and unanswered commands.
 */
export function legsBeside(desk: Desk, leg: Pick<Leg, 'isin' | 'quoteId' | 'orderId'>): Leg[] {
  const { isin, quoteId, orderId } = leg;
  const legs: Leg[] = [];
  const add = (other: Leg): void => {
    const replaced =
      (quoteId !== undefined && other.quoteId === quoteId) ||
      (orderId !== undefined && other.orderId === orderId);
    if (other.isin === isin && !replaced) legs.push(other);
  };
  for (const quote of desk.instrument(isin).quotes.values())
    if (quote.state === 'live') legsOfQuote(isin, quote.quoteId, quote).forEach(add);
  for (const order of desk.slice(ordersSlice).midOrders.values()) {
    if (order.isin !== isin || !isOpen(order) || desk.state.pending.has(order.orderId)) continue;
    const size = toMicros(order.size) - toMicros(order.filled);
    add({ isin, side: bookSideOf(order.side), price: toMicros(order.limit), size });
  }
  for (const request of openRequests(desk)) legsOfRequest(request).forEach(add);
  for (const { command } of desk.state.pending.values())
    if (!('isin' in command) || command.isin === isin) legsOf(command, desk).forEach(add);
  return legs;
}

export function unansweredFor(desk: Desk, isin: string, quoteId: string): Command[] {
  const commands: Command[] = [];
  for (const { command } of desk.state.pending.values()) {
    if ('quoteId' in command && command.quoteId === quoteId && command.isin === isin) commands.push(command);
  }
  return commands;
}
