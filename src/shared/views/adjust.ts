// Stepping, widening, skewing and resizing the quotes that stand.
import type { Adjustment } from './api';
import type { Desk } from '../desk/desk';
import { priceDirection, type QuoteSide, type QuoteSides } from '../market/quote';
import { fromWireSide } from '../protocol/fields';
import type { Listing } from '../rulebook/listing';

export interface IntendedQuote extends QuoteSides {
  quoteId: string;
  marketMaking: boolean;
  asOfSeq: number;
  state: 'live' | 'suspended';
  trader: string;
  algorithm: string | null;
}

/**
 * The quotes in this state once the unanswered commands are taken. Keys act on these, so that quick presses add up
 * and a stop reaches a quote that is still on its way.
 */
export function intendedQuotes(
  desk: Desk,
  isin: string,
  wanted: IntendedQuote['state'] = 'live',
): IntendedQuote[] {
  const asOfSeq = desk.state.resume?.lastSeq ?? 0;
  const quotes = new Map<string, IntendedQuote>();
  for (const { state, ...quote } of desk.instrument(isin).quotes.values()) {
    if (state !== 'removed') quotes.set(quote.quoteId, { ...quote, state, asOfSeq });
  }
  for (const { command } of desk.state.pending.values()) {
    if (command.kind === 'pull' && (command.isins?.includes(isin) ?? true)) {
      for (const { quoteId, trader } of quotes.values())
        if ((command.ofTrader ?? trader) === trader) quotes.delete(quoteId);
    }
    if (!('quoteId' in command) || command.isin !== isin) continue;
    const { quoteId, trader, algorithm } = command;
    const before = quotes.get(quoteId);
    if (command.kind === 'enterQuote') {
      // Its own `asOfSeq` is kept, so that a fill which overtakes it is not refilled by a step.
      const { marketMaking, asOfSeq } = command;
      const sides = { bid: fromWireSide(command.bid), ask: fromWireSide(command.ask) };
      quotes.set(quoteId, { quoteId, ...sides, marketMaking, asOfSeq, state: 'live', trader, algorithm });
    } else if (command.kind === 'withdrawQuote') {
      quotes.delete(quoteId);
    } else if (before) {
      const resumed = command.kind === 'resumeQuote';
      quotes.set(
        quoteId,
        resumed ? { ...before, state: 'live', trader, algorithm } : { ...before, state: 'suspended' },
      );
    }
  }
  return [...quotes.values()].filter(({ state }) => state === wanted);
}

export function adjusted({ quotedIn, lots }: Listing, quote: QuoteSides, by: Adjustment): QuoteSides {
  const moved = (side: QuoteSide | null, steps: number): QuoteSide | null =>
    side && {
      ...side,
      price: side.price + steps * lots.priceStep * priceDirection(quotedIn),
      size: side.size + by.sizeSteps * lots.sizeStep,
    };
  return { bid: moved(quote.bid, by.bidSteps), ask: moved(quote.ask, by.askSteps) };
}
