// Whatever a command is called, the limits see only the trades that it could bring about.
import type { Desk } from '../../desk/desk';
import { BOOK_SIDES, type BookSide, type QuoteSides, type SideEntry } from '../../market/quote';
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

export function legsOfQuote(isin: string, quoteId: string, quote: QuoteSides): Leg[] {
  return BOOK_SIDES.flatMap((side) => (quote[side] ? legOfSide(isin, quoteId, side, quote[side]) : []));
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

/** All that could still trade in an instrument: live quotes, resting orders, terms in requests, and unanswered commands. */
function workingLegs(desk: Desk, isin: string): Leg[] {
  const legs = desk.liveQuotes(isin).flatMap((quote) => legsOfQuote(isin, quote.quoteId, quote));
  for (const order of desk.slice(ordersSlice).midOrders.values()) {
    if (order.isin !== isin || !isOpen(order) || desk.state.pending.has(order.orderId)) continue;
    const size = toMicros(order.size) - toMicros(order.filled);
    legs.push({ isin, side: bookSideOf(order.side), price: toMicros(order.limit), size });
  }
  legs.push(
    ...openRequests(desk)
      .flatMap(legsOfRequest)
      .filter((leg) => leg.isin === isin),
  );
  for (const { command } of desk.state.pending.values()) {
    if ('isin' in command && command.isin !== isin) continue;
    legs.push(...legsOf(command, desk).filter((leg) => leg.isin === isin));
  }
  return legs;
}

/** The working legs that stay when `leg` is sent. */
export function legsBeside(desk: Desk, leg: Pick<Leg, 'isin' | 'quoteId' | 'orderId'>): Leg[] {
  return workingLegs(desk, leg.isin)
    .filter((it) => it.quoteId === undefined || it.quoteId !== leg.quoteId)
    .filter((it) => it.orderId === undefined || it.orderId !== leg.orderId);
}

export function unansweredFor(desk: Desk, isin: string, quoteId: string): Command[] {
  const commands: Command[] = [];
  for (const { command } of desk.state.pending.values()) {
    if ('quoteId' in command && command.quoteId === quoteId && command.isin === isin) commands.push(command);
  }
  return commands;
}
