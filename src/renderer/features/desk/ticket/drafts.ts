import {
  FIRST_QUOTE_ID,
  type InstrumentView,
  type QuoteDraft,
  type QuoteView,
} from '../../../../shared/desk/api';

/** A quote's fields in the order of the sheet and the ticket. */
export const QUOTE_FIELDS = ['bidSize', 'bid', 'ask', 'askSize'] as const;
export type QuoteField = (typeof QUOTE_FIELDS)[number];

export const FIELD_TITLES: Record<QuoteField, string> = {
  bidSize: 'Bid size',
  bid: 'Bid',
  ask: 'Ask',
  askSize: 'Ask size',
};

/** The quote as it stands, or a new one at the least size that counts. */
export function draftOf(
  { isin, terms }: InstrumentView,
  quote: QuoteView | null | undefined,
  mayFlag: boolean,
): QuoteDraft {
  const size = terms?.minSize ?? terms?.minQuote ?? '';
  return {
    isin,
    quoteId: quote?.quoteId ?? FIRST_QUOTE_ID,
    bid: quote?.bid?.price ?? '',
    bidSize: quote?.bid?.size ?? size,
    ask: quote?.ask?.price ?? '',
    askSize: quote?.ask?.size ?? size,
    marketMaking: mayFlag && (quote?.marketMaking ?? true),
  };
}

export function unusedQuoteId(quotes: QuoteView[]): string {
  let number = 1;
  while (quotes.some(({ quoteId }) => quoteId === `Q${number}`)) number++;
  return `Q${number}`;
}
