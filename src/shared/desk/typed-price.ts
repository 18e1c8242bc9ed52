// A trader may type a yield where a price is quoted, as `0.85y`, and a price where a yield is, as `99.5p`.
import type { QuoteDraft } from './api';
import { InputError } from '../base/errors';
import { priceDirection, type BookSide, type QuotedIn } from '../market/quote';
import { MICROS, parseTyped } from '../market/units';
import type { Listing } from '../rulebook/listing';

export const UNIT_SUFFIX: Record<QuotedIn, string> = { price: 'p', yield: 'y' };

/** Splits off the unit that the text names, if any. */
export function splitUnit(text: string): { number: string; unit: QuotedIn | null } {
  const suffix = /[py%]\s*$/i.exec(text);
  if (!suffix) return { number: text, unit: null };
  return { number: text.slice(0, suffix.index), unit: /p/i.test(suffix[0]) ? 'price' : 'yield' };
}

/** The text in the instrument's own unit. A converted one is rounded to the step in the firm's favour. */
export function quotedText(listing: Listing, side: BookSide, text: string, what: string): string {
  const { number, unit } = splitUnit(text);
  if (unit === null || unit === listing.quotedIn) return number;
  const typed = parseTyped(number, `${what} ${unit}`) / MICROS;
  const quoted = unit === 'yield' ? listing.pricer.priceAt(typed) : listing.pricer.yieldAt(typed);
  if (!(Math.abs(quoted) < 1000)) throw new InputError(`${what} ${number.trim()} is not a possible ${unit}`);
  const { priceStep } = listing.lots;
  const roundsDown = (side === 'bid') === priceDirection(listing.quotedIn) > 0;
  const round = roundsDown ? Math.floor : Math.ceil;
  return listing.formatPrice(round(Math.round(quoted * MICROS) / priceStep) * priceStep);
}

export function asQuoted(listing: Listing, draft: QuoteDraft): QuoteDraft {
  return {
    ...draft,
    bid: quotedText(listing, 'bid', draft.bid, 'Bid'),
    ask: quotedText(listing, 'ask', draft.ask, 'Ask'),
  };
}
