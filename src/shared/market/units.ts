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

/** For text that `decimalSchema` has passed. */
export function toMicros(decimal: string): Micros {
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
  const digits = String(Math.abs(value)).padStart(7, '0');
  const decimals = digits.slice(-6).replace(/0+$/, '').padEnd(minDecimals, '0');
  return `${value < 0 ? '-' : ''}${digits.slice(0, -6)}${decimals ? '.' : ''}${decimals}`;
}

export function decimalsOf(step: Micros): number {
  return formatMicros(step).split('.')[1]?.length ?? 0;
}

/** Means and ratios do not end in six decimals, so they are kept as fractions. */
export function exact(value: Micros): Fraction {
  return new Fraction(value, MICROS);
}
