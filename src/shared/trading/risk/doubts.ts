// Reasons to think that a person did not mean what they typed. They are for what no pre-trade limit stands in front of.
import { InputError } from '../../base/errors';
import { withSeparators } from '../../base/words';
import type { Desk } from '../../desk/desk';
import { formatMicros, MICROS, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { outsideCollar } from './collar';
import { limitChanges } from './limit-changes';
import { limitsIn, type Limits } from './limits';
import type { Instrument } from '../../market/instrument';
import { limitName } from './limit-names';

export interface Doubt {
  /** A sentence. */
  words: string;
  /** Far enough out that a program too must confirm it. */
  gross?: boolean;
}

/** More millions than one firm trades or holds of a bond, unless its limits say otherwise. */
const IMPOSSIBLE_MILLIONS = 100_000;
const GROSS_TIMES = 10;
const LIMIT_JUMP = 100;

/** Throws for a size that can only be in units of currency. `limit` is in millions. */
export function sizeDoubt(what: string, size: Micros, limit: string): Doubt | null {
  const millions = Math.abs(size) / MICROS;
  const typed = `${what} of ${withSeparators(formatMicros(size))} million`;
  if (millions >= Math.max(IMPOSSIBLE_MILLIONS, GROSS_TIMES * Number(limit))) {
    const meant = formatMicros(Math.round(size / MICROS));
    throw new InputError(`${typed} is not possible. Sizes are in millions: did you mean ${meant}?`);
  }
  if (millions <= Number(limit)) return null;
  return { words: `${typed} is over the limit of ${withSeparators(limit)} million.` };
}

export function positionDoubt(limits: Limits, { isin, currency }: Instrument, nominal: Micros): Doubt | null {
  return sizeDoubt(
    'A position',
    nominal,
    limits.positionByIsin[isin] ?? limitsIn(limits, currency).maxPosition,
  );
}

export function checkCleanPrice(price: Micros): void {
  if (price < MICROS || price >= 1000 * MICROS)
    throw new InputError(`${formatMicros(price)} is not a possible clean price; enter a price, not a yield`);
}

export function priceDoubt(desk: Desk, limits: Limits, listing: Listing, quoted: Micros): Doubt | null {
  const outside = outsideCollar(desk, limits, listing, quoted);
  return (
    outside && { words: `The ${listing.quotedIn} of ${outside.words}.`, gross: outside.times > GROSS_TIMES }
  );
}

/** A position may have been bought years ago, so only a slip of the decimal mark is doubted. Both are clean prices. */
export function costDoubt(cost: Micros, mark: Micros): Doubt | null {
  const times = Math.max(cost / mark, mark / cost);
  if (times <= 2) return null;
  const words = `An average price of ${formatMicros(cost)} is far from the market's ${(mark / MICROS).toFixed(2)}.`;
  return { words, gross: times > GROSS_TIMES / 2 };
}

/** A limit that moves this far was probably typed in another unit. */
export function limitDoubts(after: Limits, before: Limits): Doubt[] {
  const old = limitChanges(before, after);
  return Object.entries(limitChanges(after, before)).flatMap(([path, value]) => {
    const [from, to] = [Number(old[path]), Number(value)];
    if (!from || !to || Math.max(from / to, to / from) < LIMIT_JUMP) return [];
    return {
      words: `“${limitName(path)}” would go from ${withSeparators(String(from))} to ${withSeparators(String(to))}.`,
    };
  });
}
