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
}

/** The live quotes as they will be once the unanswered commands are taken, so that quick key presses add up. */
export function intendedQuotes(desk: Desk, isin: string): IntendedQuote[] {
  const asOfSeq = desk.state.resume?.lastSeq ?? 0;
  const quotes = new Map<string, IntendedQuote>();
  for (const { quoteId, bid, ask, marketMaking } of desk.liveQuotes(isin)) {
    quotes.set(quoteId, { quoteId, bid, ask, marketMaking, asOfSeq });
  }
  for (const { command } of desk.state.pending.values()) {
    if (command.kind === 'pull' && (command.isins?.includes(isin) ?? true)) quotes.clear();
    if (!('quoteId' in command) || command.isin !== isin) continue;
    if (command.kind === 'enterQuote') {
      // Its own `asOfSeq` is kept, so that a fill which overtakes it is not refilled by a step.
      const { quoteId, marketMaking, asOfSeq } = command;
      const sides = { bid: fromWireSide(command.bid), ask: fromWireSide(command.ask) };
      quotes.set(quoteId, { quoteId, ...sides, marketMaking, asOfSeq });
    } else if (command.kind === 'suspendQuote' || command.kind === 'withdrawQuote') {
      quotes.delete(command.quoteId);
    }
  }
  return [...quotes.values()];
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
