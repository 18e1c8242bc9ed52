// FIX numbers as exact millionths: prices as they stand, yields in percent, sizes in millions.
import type { Micros } from '../../market/units';
import { SIZE_PLACES, YIELD_PLACES, type Dialect } from './dialect';
import { FieldError, type FixMessage } from './message';

/** The tag's value times ten to the power of `places`, which must come out whole. */
function scaled(message: FixMessage, tag: number, places: number): number | undefined {
  const text = message.get(tag);
  if (text === undefined) return undefined;
  const [, sign = '', whole = '', decimals = ''] = /^(-?)(\d{0,20})(?:\.(\d{0,30}))?$/.exec(text) ?? [];
  const shown = `tag ${tag} is ${JSON.stringify(text.slice(0, 40))}`;
  if (whole + decimals === '') throw new FieldError(`${shown}, not a number`, tag, 'format');
  const digits = decimals.padEnd(places, '0');
  const value = Math.round(Number(`${sign}0${whole}${digits.slice(0, places)}.${digits.slice(places)}`));
  // Engines print doubles in full, as in 99.1299999999999; anything coarser is a real digit.
  if (!/^(0{0,3}$|0000|9999)/.test(digits.slice(places).replace(/0+$/, ''))) {
    throw new FieldError(`${shown}, which has more than ${places} decimals`, tag, 'outOfRange');
  }
  if (!Number.isSafeInteger(value)) throw new FieldError(`${shown}, which is too large`, tag, 'outOfRange');
  return value + 0;
}

export function fixPrice(message: FixMessage, tag: number): Micros | undefined {
  return scaled(message, tag, 6);
}

/** In percent: the fraction −0.00132 is −0.132%. */
export function fixYield(message: FixMessage, tag: number, { yieldUnit }: Dialect): Micros | undefined {
  return scaled(message, tag, YIELD_PLACES[yieldUnit]);
}

export function fixSize(message: FixMessage, tag: number, { sizeUnit }: Dialect): Micros | undefined {
  const size = scaled(message, tag, SIZE_PLACES[sizeUnit]);
  if (size !== undefined && size < 0)
    throw new FieldError(`tag ${tag} is a negative size`, tag, 'outOfRange');
  return size;
}
