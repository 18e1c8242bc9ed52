// Whatever a command is called, the limits see only the trades that it could bring about.
import { z } from 'zod';
import type { Desk } from '../../desk/desk';
import { BOOK_SIDES, type BookSide, type QuoteSides, type SideEntry } from '../../market/quote';
import { decimalSchema, toMicros, type Micros } from '../../market/units';
import { isOpen, ordersSlice } from '../orders/slice';
import type { Command } from '../../protocol/commands';
import { fromWireSide, tradeSideSchema, bookSideOf } from '../../protocol/fields';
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

/** Any other command can trade if it has these fields, itself or in each of its `legs`. The side is the firm's. */
const termsSchema = z.object({
  isin: z.string(),
  side: tradeSideSchema,
  size: decimalSchema,
  price: decimalSchema.nullish(),
  limit: decimalSchema.nullish(),
});

function legsOfTerms(value: unknown): Leg[] {
  const terms = termsSchema.safeParse(value).data;
  if (!terms) return [];
  const price = terms.limit ?? terms.price;
  const size = toMicros(terms.size);
  return [{ isin: terms.isin, side: bookSideOf(terms.side), price: price ? toMicros(price) : null, size }];
}

export function legsOf(command: Command, desk: Desk): Leg[] {
  if (command.kind === 'enterQuote') {
    const sides = { bid: fromWireSide(command.bid), ask: fromWireSide(command.ask) };
    return legsOfQuote(command.isin, command.quoteId, sides);
  }
  if (command.kind === 'resumeQuote') {
    const quote = desk.instrument(command.isin).quotes.get(command.quoteId);
    return quote && quote.state !== 'removed' ? legsOfQuote(command.isin, command.quoteId, quote) : [];
  }
  const { legs, orderId } = command as { legs?: unknown; orderId?: string };
  const found = Array.isArray(legs) ? legs.flatMap(legsOfTerms) : legsOfTerms(command);
  return orderId ? found.map((leg) => ({ ...leg, orderId })) : found;
}

/** The firm's answer to a request for quote, or its terms in a registration. */
export function legsOfRequest(request: Request): Leg[] {
  const { orderId } = request.report;
  return offeredDeals(request)
    .flatMap(legsOfTerms)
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
