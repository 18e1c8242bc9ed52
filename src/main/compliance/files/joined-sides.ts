// A log that gives each side of a quote in a row of its own, as whole quotes.
import type { IsoDate } from '../../../shared/market/dates';
import { widthOf, type QuoteChange, type QuotedIn, type QuoteSide } from '../../../shared/market/quote';
import { ChangeStore } from './change-store';

/** Stands for a side that the row does not speak of, as opposed to one that it removes. */
export const UNCHANGED: QuoteSide = { price: 0, size: 1, hiddenSize: -1 };

export function isUnchanged(side: QuoteSide | null): boolean {
  return side?.hiddenSize === UNCHANGED.hiddenSize;
}

/** Rows need not be sorted, so they are joined once all have been read. */
export class JoinedSides {
  private readonly store = new ChangeStore();

  readonly add = (date: IsoDate, isin: string, change: QuoteChange): void =>
    this.store.add(date, isin, change);

  /** Returns how many rows left a quote crossed. Until its other side moves too, it is one-sided. */
  replay(
    quotedIn: (isin: string) => QuotedIn | undefined,
    visit: (date: IsoDate, isin: string, change: QuoteChange) => void,
  ): number {
    let crossed = 0;
    for (const date of this.store.dates()) {
      for (const isin of this.store.rowsOn(date).keys()) {
        const quotes = new Map<string, QuoteChange>();
        this.store.forEach(date, isin, (change) => {
          const before = quotes.get(change.quoteId);
          const bid = isUnchanged(change.bid) ? (before?.bid ?? null) : change.bid;
          const ask = isUnchanged(change.ask) ? (before?.ask ?? null) : change.ask;
          const joined = { ...change, bid, ask };
          if (bid || ask) quotes.set(change.quoteId, joined);
          else quotes.delete(change.quoteId);
          const isCrossed = bid && ask && widthOf(quotedIn(isin) ?? 'price', bid.price, ask.price) <= 0;
          if (isCrossed) crossed++;
          visit(
            date,
            isin,
            isCrossed ? { ...joined, [isUnchanged(change.bid) ? 'bid' : 'ask']: null } : joined,
          );
        });
      }
    }
    return crossed;
  }

  close(): void {
    this.store.close();
  }
}
