// The firm's own prices: reading a number as a mid, and a block of cells as a list of them.
import type { FirmPriceView, PastedLine, PasteUnit } from './api';
import type { Desk } from '../../desk/desk';
import { othersBest, othersMid } from '../../desk/others-book';
import { InputError } from '../../base/errors';
import { BOOK_SIDES, midBetween, widthOf } from '../../market/quote';
import { formatMicros, MICROS, parseTyped, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { collarExcess, outsideCollar } from '../risk/collar';
import { type Limits } from '../risk/limits';
import type { FirmLevel } from './events';
import { quotedAtYield, type Level } from './reference';

const MAX_LINES = 2000;
const SIZE_HEADING = /size|amount|nominal|quantity|qty|volume/i;
const MOST_MARKET_WIDTHS = 3;
/** No government bond lies outside these; a number that does is in the wrong unit. */
const PLAUSIBLE = { price: { from: 1, to: 500 }, yield: { from: -10, to: 30 } };

function requirePlausible(unit: 'price' | 'yield', value: number, words: string): void {
  if (!(value >= PLAUSIBLE[unit].from && value <= PLAUSIBLE[unit].to)) throw new InputError(words);
}

/** `value` as the instrument is quoted. */
export function midFrom(listing: Listing, value: Micros, given: PasteUnit): Micros {
  const unit = given === 'quoted' ? listing.quotedIn : given;
  const shown = formatMicros(value);
  requirePlausible(unit, value / MICROS, `${shown} is not a plausible ${unit}`);
  if (unit === listing.quotedIn) return value;
  const mid = quotedAtYield(
    listing,
    unit === 'yield' ? value / MICROS : listing.pricer.yieldAt(value / MICROS),
  );
  requirePlausible(
    listing.quotedIn,
    mid / MICROS,
    `A ${unit} of ${shown} gives no plausible ${listing.quotedIn}`,
  );
  return mid;
}

/** A spreadsheet or a pricing model gives more decimals than a price has. */
export function readNumber(text: string, what: string): Micros {
  return parseTyped(text.replace(/\s*%$/, '').replace(/([.,]\d{6})\d+$/, '$1'), what);
}

/** The two may come in either order. */
export function twoWay(listing: Listing, first: Micros, second: Micros): FirmLevel {
  const [bid, ask] = widthOf(listing.quotedIn, first, second) < 0 ? [second, first] : [first, second];
  return [listing.isin, midBetween(bid, ask), { bid, ask }];
}

/** Why a price is not followed. A wrong bid and a wrong ask can have a fair mid, so their distance is judged too. */
export function collarFault(
  desk: Desk,
  limits: Limits,
  listing: Listing,
  { mid, sides }: Omit<Level, 'expiresUs'>,
): { collar: string; words: string; apart?: true } | null {
  const apart = sides && collarExcess(limits, listing, sides.bid, sides.ask);
  if (!apart) return outsideCollar(desk, limits, listing, mid);
  return {
    collar: apart.collar,
    apart: true,
    words: `The bid and the ask are ${apart.distance} apart, and the collar is ${apart.collar}`,
  };
}

export function firmPriceView(
  desk: Desk,
  listing: Listing,
  { mid, sides }: Omit<Level, 'expiresUs'>,
): FirmPriceView {
  const market = othersMid(desk, listing.isin);
  return {
    isin: listing.isin,
    description: listing.instrument.description,
    mid: listing.formatPrice(mid),
    ...(sides && { bid: listing.formatPrice(sides.bid), ask: listing.formatPrice(sides.ask) }),
    fromMarketBp: market === null ? null : (listing.yieldOf(mid) - listing.yieldOf(market)) * 100,
  };
}

function listingNamed(desk: Desk, name: string): Listing | undefined {
  const wanted = name.toUpperCase();
  const byIsin = desk.terms.get(wanted);
  return (
    byIsin ??
    [...desk.terms.values()].find((it) => it.listing.instrument.description.toUpperCase() === wanted)
  )?.listing;
}

/** What a block's heading says of its numbers. */
interface Columns {
  unit: PasteUnit;
  /** The places of the cells that hold a size. */
  sizes: number[];
  twoWay: boolean;
}

function columnsOf(heading: string, given: PasteUnit): Columns {
  const named = (['yield', 'price'] as const).filter((unit) => heading.toLowerCase().includes(unit));
  // Split at spaces, `Bid size` would be two headings.
  const cells = /[\t;]/.test(heading) || !/\b(bid|ask|offer)\b/i.test(heading) ? cellsOf(heading) : [];
  return {
    unit: given === 'quoted' && named.length === 1 ? (named[0] ?? given) : given,
    sizes: cells.flatMap((cell, at) => (SIZE_HEADING.test(cell) ? at : [])),
    twoWay: /bid/i.test(heading) && /ask|offer/i.test(heading),
  };
}

/** A round number beside a price is as likely to be its size, unless the two are about as close as the market's. */
function mayBeSize(desk: Desk, listing: Listing, texts: string[], width: Micros): boolean {
  if (texts.some((text) => /^\d+$/.test(text))) return true;
  if (texts.every((text) => readNumber(text, 'The value') % (MICROS / 2) !== 0)) return false;
  const [bid = null, ask = null] = BOOK_SIDES.map((side) => othersBest(desk, listing.isin, side));
  return bid !== null && ask !== null && width > MOST_MARKET_WIDTHS * Math.abs(ask - bid);
}

function readLine(desk: Desk, limits: Limits, line: string[], columns: Columns): FirmPriceView {
  const cells = line.filter((_, at) => !columns.sizes.includes(at));
  const [name = ''] = cells;
  const listing = listingNamed(desk, name);
  if (!listing) throw new InputError(`"${name}" is no instrument that trades today`);
  // An ISIN is often followed by its description.
  const numbers = cells.slice(listingNamed(desk, cells[1] ?? '') === listing ? 2 : 1);
  if (numbers.length === 0 || numbers.length > 2) throw new InputError('Expected a mid, or a bid and an ask');
  const [first = 0, second = first] = numbers.map((text) =>
    midFrom(listing, readNumber(text, 'The value'), columns.unit),
  );
  if (collarExcess(limits, listing, first, second))
    throw new InputError('The two numbers are too far apart to be a bid and an ask');
  if (first !== second && !columns.twoWay && mayBeSize(desk, listing, numbers, Math.abs(second - first)))
    throw new InputError('One number may be a size. Head the columns Bid and Ask, or Price and Size');
  const [, mid, sides] = twoWay(listing, first, second);
  const outside = outsideCollar(desk, limits, listing, mid);
  if (outside) throw new InputError(outside.words);
  return firmPriceView(desk, listing, { mid, sides: numbers.length === 2 ? sides : undefined });
}

function cellsOf(text: string): string[] {
  const cells = text.split(/[\t;]/.test(text) ? /[\t;]/ : / +/).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Rows copied from a spreadsheet. A first row without digits is a heading, which may name the unit and the sizes. */
export function readBlock(desk: Desk, limits: Limits, block: string, given: PasteUnit): PastedLine[] {
  const lines = block.split(/\r\n?|\n/).map((text, index) => ({ line: index + 1, text }));
  const filled = lines.filter(({ text }) => text.trim());
  if (filled.length > MAX_LINES) throw new InputError(`The block has more than ${MAX_LINES} rows`);
  const heading = filled[0] && !/\d/.test(filled[0].text) ? (filled.shift()?.text ?? '') : '';
  const columns = columnsOf(heading, given);
  const seen = new Map<string, number>();
  return filled.map(({ line, text }) => {
    try {
      const price = readLine(desk, limits, cellsOf(text), columns);
      if (seen.has(price.isin))
        throw new InputError(`Row ${seen.get(price.isin)} has this instrument already`);
      seen.set(price.isin, line);
      return { line, text, price };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { line, text, fault: error.message };
    }
  });
}
