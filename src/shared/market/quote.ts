import type { Micros } from './units';
import type { EpochUs } from './time';

export type QuotedIn = 'price' | 'yield';
export type BookSide = 'bid' | 'ask';
export const BOOK_SIDES = ['bid', 'ask'] as const;

export interface QuoteSide {
  /** A yield in percent where the instrument is quoted in yield. */
  price: Micros;
  size: Micros;
  hiddenSize?: Micros;
}

export interface QuoteSides {
  bid: QuoteSide | null;
  ask: QuoteSide | null;
}

/** 1 where a higher quoted number is a dearer bond, -1 where it is a cheaper one. */
export function priceDirection(quotedIn: QuotedIn): 1 | -1 {
  return quotedIn === 'price' ? 1 : -1;
}

/** The distance from bid to ask as quoted. Zero is a locked quote, and less a crossed one. */
export function widthOf(quotedIn: QuotedIn, bid: Micros, ask: Micros): Micros {
  return (ask - bid) * priceDirection(quotedIn);
}

/** To the nearest millionth, so it may lie between two price steps. Never -0. */
export function midBetween(bid: Micros, ask: Micros): Micros {
  return Math.round((bid + ask) / 2) + 0;
}

export interface FlaggedQuote extends QuoteSides {
  marketMaking: boolean;
}

/** The whole state of one quote from a moment on, by the venue's clock. No sides: it is out of the book. */
export interface QuoteChange extends FlaggedQuote {
  atUs: EpochUs;
  quoteId: string;
  /** Only in a log, and with no sides: it cannot be told how the quote stands until its next change. */
  undetermined?: boolean;
  /** Where the log or the connection names it. */
  venue?: string | undefined;
}

/** Two names are of one venue where this is the same. */
export function venueKey(name: string): string {
  return name.trim().toLowerCase().replace(/\s+/g, ' ');
}

export interface SideEntry extends QuoteSide {
  /** Makes a single-sided quote a striker. */
  strikerLimit?: Micros;
}
