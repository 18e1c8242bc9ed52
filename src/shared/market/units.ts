import Fraction from 'fraction.js';
import { z } from 'zod';
import { InputError } from '../base/errors';
import { typedDecimal, type Magnitude } from './written-numbers';

/**
 * A price, yield, spread or size in millionths, so that sums and comparisons are exact.
 * Sizes are in millions, which makes their `Micros` whole units of currency.
 */
export type Micros = number;
export const MICROS = 1_000_000;
export const PAR: Micros = 100 * MICROS;

// Eight whole digits keep `toMicros` exact in a double.
export const DECIMAL = /^-?\d{1,8}(?:\.\d{1,6})?$/;
export const decimalSchema = z.string().regex(DECIMAL, 'expected a decimal number with at most six decimals');
export const positiveSchema = decimalSchema.refine(
  (text) => Number(text) > 0,
  'expected a number above zero',
);

const [ZERO, POINT, MINUS] = [48, 46, 45];
/** By the number of decimals. */
const SCALES = [MICROS, 100_000, 10_000, 1000, 100, 10, 1];

/** For text that `decimalSchema` has passed. That is read digit by digit, which is several times faster than `Number`. */
export function toMicros(decimal: string): Micros {
  const negative = decimal.charCodeAt(0) === MINUS;
  let digits = 0;
  let pointAt = -1;
  for (let at = negative ? 1 : 0; at < decimal.length; at++) {
    const code = decimal.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + code - ZERO;
    else if (code === POINT && pointAt < 0) pointAt = at;
    else return roundedMicros(decimal);
  }
  const scale = SCALES[pointAt < 0 ? 0 : decimal.length - 1 - pointAt];
  if (scale === undefined || digits === 0) return roundedMicros(decimal);
  return negative ? -digits * scale : digits * scale;
}

function roundedMicros(decimal: string): Micros {
  return Math.round(Number(decimal) * MICROS) + 0;
}

/** For what a person typed. `what` names the field in the error. */
export function parseTyped(text: string, what: string, magnitude: Magnitude = 'level'): Micros {
  if (!text.trim()) throw new InputError(`${what} is empty`);
  let decimal: string;
  try {
    decimal = typedDecimal(text.trim(), magnitude);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${what} ${error.message}`) : error;
  }
  if (DECIMAL.test(decimal)) return toMicros(decimal);
  const fault = /\.\d{7}/.test(decimal) ? 'has more than six decimals' : 'is too large';
  throw new InputError(`${what} "${text.trim()}" ${fault}`);
}

/** For a size in millions that a person typed. */
export function parseSize(text: string, what: string): Micros {
  return parseTyped(text, what, 'size');
}

/** Exact: shows at least `minDecimals`, and more where the value has them. */
export function formatMicros(value: Micros, minDecimals = 0): string {
  const size = Math.abs(value);
  const millionths = size % MICROS;
  const whole = `${value < 0 ? '-' : ''}${(size - millionths) / MICROS}`;
  // The leading 1 keeps the zeros after the point.
  let marked = MICROS + millionths;
  while (marked % 10 === 0) marked /= 10;
  const decimals = String(marked).slice(1).padEnd(minDecimals, '0');
  return decimals ? `${whole}.${decimals}` : whole;
}

export function decimalsOf(step: Micros): number {
  return formatMicros(step).split('.')[1]?.length ?? 0;
}

/** Means and ratios do not end in six decimals, so they are kept as fractions. */
export function exact(value: Micros): Fraction {
  return new Fraction(value, MICROS);
}
