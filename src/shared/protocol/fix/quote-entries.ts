// What a Quote (S) or a MassQuote (i) asks for.
import { InputError } from '../../base/errors';
import type { QuotedIn, QuoteSide, QuoteSides } from '../../market/quote';
import { FixMessage } from './message';
import { fixPrice, fixSize, fixYield } from './numbers';

/** Where a firm's FIX messages carry what the standard has no one tag for. */
export interface QuoteTags {
  /** A quote is market making where this tag has this value. Unmapped, every quote is. */
  marketMaking?: { tag: number; value: string } | undefined;
  trader?: number | undefined;
  algorithm?: number | undefined;
}

export interface QuoteEntry extends QuoteSides {
  isin: string;
  /** What a fill may call it: QuoteID (117) and, in a mass quote, QuoteEntryID (299). */
  names: string[];
  marketMaking: boolean;
  trader: string | null;
  algorithm: string | null;
  /** Why its sides cannot be read. That matters only if the venue accepts it. */
  fault?: string;
}

const SIDE_TAGS = { bid: { price: 132, yield: 632, size: 134 }, ask: { price: 133, yield: 634, size: 135 } };

function sideOf(entry: FixMessage, name: 'bid' | 'ask', quotedIn: QuotedIn | undefined): QuoteSide | null {
  const tags = SIDE_TAGS[name];
  const size = fixSize(entry, tags.size);
  const given = (['price', 'yield'] as const).find((it) => entry.get(tags[it]) !== undefined);
  if (!size || !given) return null;
  const wanted = quotedIn ?? given;
  const price = wanted === 'price' ? fixPrice(entry, tags.price) : fixYield(entry, tags.yield);
  if (price !== undefined) return { price, size };
  throw new InputError(`the instrument is quoted in ${wanted}, and its ${name} has no tag ${tags[wanted]}`);
}

function sidesOf(entry: FixMessage, quotedIn: QuotedIn | undefined): QuoteSides & { fault?: string } {
  try {
    return { bid: sideOf(entry, 'bid', quotedIn), ask: sideOf(entry, 'ask', quotedIn) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { bid: null, ask: null, fault: error.message };
  }
}

/** The entries of a MassQuote, or of its acknowledgement. */
export function massEntries(message: FixMessage): FixMessage[] {
  return message.group(296).flatMap((set) => set.group(295));
}

export function quoteEntries(
  message: FixMessage,
  tags: QuoteTags,
  quotedInOf: (isin: string) => QuotedIn | undefined,
): QuoteEntry[] {
  const setsAt = message.fields.findIndex(([tag]) => tag === 296);
  const head = setsAt < 0 ? message : new FixMessage(message.fields.slice(0, setsAt));
  return (message.type === 'i' ? massEntries(message) : [message]).map((entry) => {
    const mapped = (tag: number | undefined): string | null =>
      tag === undefined ? null : (entry.get(tag) ?? head.get(tag) ?? null);
    const isin = entry.get(48);
    return {
      isin: isin ?? '',
      names: [message.need(117), entry.get(299)].filter((name) => name !== undefined),
      marketMaking: !tags.marketMaking || mapped(tags.marketMaking.tag) === tags.marketMaking.value,
      trader: mapped(tags.trader),
      algorithm: mapped(tags.algorithm),
      ...(isin
        ? sidesOf(entry, quotedInOf(isin))
        : { bid: null, ask: null, fault: 'tag 48, the ISIN, is missing' }),
    };
  });
}
