// The firm's own prices: reading a number as a mid, and a block of cells as a list of them.
import type { FirmPriceView, PastedLine, PasteUnit } from './api';
import type { Desk } from '../../desk/desk';
import { othersMid } from '../../desk/others-book';
import { InputError } from '../../base/errors';
import { formatMicros, MICROS, parseTyped, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { quotedAtYield } from './reference';

const MAX_LINES = 2000;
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

export function firmPriceView(desk: Desk, listing: Listing, mid: Micros): FirmPriceView {
  const market = othersMid(desk, listing.isin);
  return {
    isin: listing.isin,
    description: listing.instrument.description,
    mid: listing.formatPrice(mid),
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

function readLine(desk: Desk, cells: string[], unit: PasteUnit): FirmPriceView {
  const [name = ''] = cells;
  const listing = listingNamed(desk, name);
  if (!listing) throw new InputError(`"${name}" is no instrument that trades today`);
  // An ISIN is often followed by its description.
  const numbers = cells.slice(listingNamed(desk, cells[1] ?? '') === listing ? 2 : 1);
  if (numbers.length === 0 || numbers.length > 2) throw new InputError('Expected a mid, or a bid and an ask');
  const [first = 0, second = first] = numbers.map((text) =>
    midFrom(listing, readNumber(text, 'The value'), unit),
  );
  // Two columns that are not a bid and an ask, such as a price and a size, must not be averaged.
  if (Math.abs(listing.yieldOf(first) - listing.yieldOf(second)) > 1)
    throw new InputError('The two numbers are too far apart to be a bid and an ask');
  return firmPriceView(desk, listing, Math.round((first + second) / 2));
}

function cellsOf(text: string): string[] {
  const cells = text.split(/[\t;]/.test(text) ? /[\t;]/ : / +/).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

/** Rows copied from a spreadsheet. A first row without digits is a heading, which may name the unit. */
export function readBlock(desk: Desk, block: string, given: PasteUnit): PastedLine[] {
  const lines = block.split(/\r\n?|\n/).map((text, index) => ({ line: index + 1, text }));
  const filled = lines.filter(({ text }) => text.trim());
  if (filled.length > MAX_LINES) throw new InputError(`The block has more than ${MAX_LINES} rows`);
  const heading = filled[0] && !/\d/.test(filled[0].text) ? (filled.shift()?.text ?? '') : '';
  const named = (['yield', 'price'] as const).filter((unit) => heading.toLowerCase().includes(unit));
  const unit = given === 'quoted' && named.length === 1 ? (named[0] ?? given) : given;

  const seen = new Map<string, number>();
  return filled.map(({ line, text }) => {
    try {
      const price = readLine(desk, cellsOf(text), unit);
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
