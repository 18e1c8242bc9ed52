// The ticket for a quote with hidden size or a striker's limit.
import type { HiddenDraft, HiddenPreview } from './api';
import { countingIfSent } from '../../desk/counting';
import type { Desk } from '../../desk/desk';
import { othersBest } from '../../desk/others-book';
import { InputError } from '../../base/errors';
import type { BookSide, SideEntry } from '../../market/quote';
import { formatMicros, parseSize, parseTyped, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { listingOf, previewDraft, readDraft } from '../../desk/draft';
import { asQuoted } from '../../desk/typed-price';
import { hiddenTermsFault } from './hidden-terms';
import { withinLimit } from '../../protocol/mid-price';

type HiddenQuote = Record<BookSide, SideEntry | null> & { marketMaking: boolean };

function optional(text: string, what: string, parse = parseSize): Micros | undefined {
  return text.trim() ? parse(text, what) : undefined;
}

export function readHiddenDraft(listing: Listing, draft: HiddenDraft): HiddenQuote {
  const { bid, ask, marketMaking } = readDraft(asQuoted(listing, draft));
  const strikerLimit = optional(draft.strikerLimit, "The striker's limit", parseTyped);
  const quote = {
    bid: bid && { ...bid, hiddenSize: optional(draft.bidHidden, 'Hidden bid size'), strikerLimit },
    ask: ask && { ...ask, hiddenSize: optional(draft.askHidden, 'Hidden ask size'), strikerLimit },
    marketMaking,
  };
  const fault = hiddenTermsFault(listing, quote);
  if (fault) throw new InputError(fault);
  return quote;
}

function strikeWarnings(desk: Desk, listing: Listing, { bid, ask }: HiddenQuote): string[] {
  const limit = (bid ?? ask)?.strikerLimit;
  const [side, opposite] = bid ? (['buy', 'ask'] as const) : (['sell', 'bid'] as const);
  const theirs = othersBest(desk, listing.isin, opposite);
  if (limit === undefined || theirs === null || !withinLimit(listing.quotedIn, side, limit, theirs))
    return [];
  return [
    `The limit reaches the market's ${opposite} of ${listing.formatPrice(theirs)}, and would ${side} at once.`,
  ];
}

function totalSize(side: SideEntry | null): string {
  return side ? formatMicros(side.size + (side.hiddenSize ?? 0)) : '';
}

export function previewHiddenDraft(desk: Desk, draft: HiddenDraft): HiddenPreview {
  const visible = previewDraft(desk, draft);
  if (visible.fault) return visible;
  try {
    const listing = listingOf(desk, draft.isin);
    const quote = readHiddenDraft(listing, draft);
    const warnings = [...visible.warnings, ...strikeWarnings(desk, listing, quote)];
    const totalSizes = { bidSize: totalSize(quote.bid), askSize: totalSize(quote.ask) };
    return { ...visible, counting: countingIfSent(desk, draft.isin, quote), warnings, totalSizes };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...visible, fault: error.message, spread: null, counting: null, warnings: [] };
  }
}
