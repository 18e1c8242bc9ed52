// The ticket's draft: reading what was typed, saying what it would do, and proposing one.
import type { OrderDraft, OrderPreview, QuoteDraft, QuotePreview, TypedPrice } from './api';
import { countingIfSent, isExempt, standingIfSent } from './counting';
import type { Desk } from './desk';
import { monitorOf, schemeIn } from './monitor';
import { othersBest, othersMid } from './others-book';
import { InputError } from '../base/errors';
import { advisedQuote } from '../obligations/forecast/advised-quote';
import { spoilWarning } from '../obligations/forecast/spoil-warning';
import { widthOf, type BookSide, type QuoteSide, type FlaggedQuote } from '../market/quote';
import { MICROS, parseSize, parseTyped, type Micros } from '../market/units';
import type { Listing } from '../rulebook/listing';
import { orderFault, quoteFault } from '../rulebook/lots';
import { formatConverted } from './prices';
import { asQuoted, quotedText } from './typed-price';
import { forecastOf } from '../obligations/forecast/forecast';

export function listingOf(desk: Desk, isin: string): Listing {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) throw new InputError(`${isin} does not trade on ${desk.date}`);
  return listing;
}

export function readDraft(draft: QuoteDraft): FlaggedQuote {
  const side = (label: string, price: string, size: string): QuoteSide | null =>
    price.trim() ? { price: parseTyped(price, label), size: parseSize(size, `${label} size`) } : null;
  return {
    bid: side('Bid', draft.bid, draft.bidSize),
    ask: side('Ask', draft.ask, draft.askSize),
    marketMaking: draft.marketMaking,
  };
}

function tradeWarning(desk: Desk, listing: Listing, { bid, ask }: FlaggedQuote): string | null {
  const theirBid = othersBest(desk, listing.isin, 'bid');
  const theirAsk = othersBest(desk, listing.isin, 'ask');
  if (bid && theirAsk !== null && widthOf(listing.quotedIn, bid.price, theirAsk) <= 0) {
    return `The bid reaches the market's ask of ${listing.formatPrice(theirAsk)}, and would buy at once.`;
  }
  if (ask && theirBid !== null && widthOf(listing.quotedIn, theirBid, ask.price) <= 0) {
    return `The ask reaches the market's bid of ${listing.formatPrice(theirBid)}, and would sell at once.`;
  }
  return null;
}

/** What `read` gives, or what `otherwise` makes of a fault in the typing. */
function unlessMistyped<T>(read: () => T, otherwise: (fault: string) => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return otherwise(error.message);
  }
}

function typedPrice(listing: Listing, side: BookSide, text: string): TypedPrice | null {
  const read = (): TypedPrice | null => {
    const quoted = parseTyped(quotedText(listing, side, text, side), side);
    if (orderFault(listing, quoted, listing.lots.minOrder)) return null;
    return { price: listing.formatPrice(quoted), converted: formatConverted(listing, quoted) };
  };
  return unlessMistyped(read, () => null);
}

function judge(desk: Desk, listing: Listing, draft: QuoteDraft): Omit<QuotePreview, 'prices'> {
  const quote = readDraft(asQuoted(listing, draft));
  const fault = quoteFault(listing, quote);
  if (fault) throw new InputError(fault);
  const { bid, ask } = quote;
  const spoils = (monitorOf(desk, draft.isin)?.schemes ?? []).map(({ situation }) => {
    if (isExempt(situation.obligation, situation.nowUs)) return null;
    const standing = standingIfSent(desk, situation.obligation, quote, draft.quoteId);
    return standing && spoilWarning(situation, standing);
  });
  const warnings = [...spoils, tradeWarning(desk, listing, quote)];
  return {
    fault: null,
    spread: bid && ask ? listing.spreadOf(bid.price, ask.price) / MICROS : null,
    counting: countingIfSent(desk, draft.isin, quote, draft.quoteId),
    warnings: warnings.flatMap((it) => it ?? []),
  };
}

export function previewDraft(desk: Desk, draft: QuoteDraft): QuotePreview {
  const listing = listingOf(desk, draft.isin);
  return {
    prices: { bid: typedPrice(listing, 'bid', draft.bid), ask: typedPrice(listing, 'ask', draft.ask) },
    ...unlessMistyped(
      () => judge(desk, listing, draft),
      (fault) => ({ fault, spread: null, counting: null, warnings: [] }),
    ),
  };
}

const SIDE_OF_ORDER = { buy: 'bid', sell: 'ask' } as const;

export function readOrder(listing: Listing, order: OrderDraft): { limit: Micros; size: Micros } {
  return {
    limit: parseTyped(quotedText(listing, SIDE_OF_ORDER[order.side], order.limit, 'Limit'), 'Limit'),
    size: parseSize(order.size, 'Size'),
  };
}

export function previewOrderDraft(desk: Desk, order: OrderDraft): OrderPreview {
  const listing = listingOf(desk, order.isin);
  const faultOf = (): string | null => {
    const { limit, size } = readOrder(listing, order);
    return orderFault(listing, limit, size);
  };
  return {
    fault: unlessMistyped(faultOf, (fault) => fault),
    limit: typedPrice(listing, SIDE_OF_ORDER[order.side], order.limit),
  };
}

export function adviseDraft(
  desk: Desk,
  isin: string,
  scheme?: string,
): Pick<QuoteDraft, 'bid' | 'bidSize' | 'ask' | 'askSize'> {
  const listing = listingOf(desk, isin);
  const monitor = monitorOf(desk, isin);
  const own = monitor && scheme !== undefined ? schemeIn(monitor, scheme) : null;
  const advice = (own ? forecastOf([own]) : monitor?.forecast)?.advice;
  if (!advice) throw new InputError('More quoting earns nothing here today');
  if (advice.widestSpread === null)
    throw new InputError('The cap has no estimate yet, so there is no spread to aim at');
  const mid = othersMid(desk, isin);
  if (mid === null) throw new InputError('The other makers show no two-way market to centre the quote on');
  const { prices, size } = advisedQuote(listing, desk.obligations(isin), advice, mid);
  if (!prices) throw new InputError('Even one price step is wider than the advice allows');
  return { bid: prices.bid, bidSize: size, ask: prices.ask, askSize: size };
}
