// Numbers as people and spreadsheets write them. Nothing is guessed: `1,000` needs a clue or an option.
import Decimal from 'decimal.js';
import { MICROS, type Micros } from '../../../shared/market/units';
import { shown, ValueError } from './file-error';
import type { Cell } from './grid';

export type DecimalMark = 'point' | 'comma';

const MARKS = { point: '.', comma: ',' };
/** Could be one and a bit, or a thousand and more. */
const EITHER = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^-?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const PLAIN = /^-?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?$/i;
const MAX_LENGTH = 60;
const SCALES = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];

/** Typographic signs, accountants' negatives and full-width digits, as plain text. */
export function tidied(text: string): string {
  return text
    .slice(0, MAX_LENGTH * 2)
    .normalize('NFKC')
    .replace(/[−–‑]/g, '-')
    .replace(/’/g, "'")
    .trim()
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^([^-]+)-$/, '-$1')
    .replace(/^\+/, '');
}

export function markIn(text: string): DecimalMark {
  return text.includes(',') ? 'comma' : 'point';
}

function otherMark(mark: DecimalMark): DecimalMark {
  return mark === 'point' ? 'comma' : 'point';
}

/** The decimal mark that a value gives away. A `small` one never reaches a thousand. */
export function decimalClue(text: string, small: boolean): DecimalMark | undefined {
  const value = tidied(text).replace(/ ?%$/, '');
  if (EITHER.test(value)) return small ? markIn(value) : undefined;
  if (PLAIN.test(value)) return /[.,]/.test(value) ? markIn(value) : undefined;
  const separator = GROUPED.exec(value)?.[1];
  if (separator === '.' || separator === ',') return otherMark(markIn(separator));
  return separator && /[.,]/.test(value) ? markIn(value) : undefined;
}

/** With a point and no separators. `markFor` settles a value that could be read either way. */
export function decimalText(cell: Cell, markFor: (value: string) => DecimalMark): string {
  // A double holds fifteen digits; what a workbook stores beyond them is noise.
  if (typeof cell === 'number') return new Decimal(cell.toPrecision(15)).toFixed();
  const value = tidied(cell);
  const thousands = EITHER.test(value) ? MARKS[otherMark(markFor(value))] : GROUPED.exec(value)?.[1];
  const plain = thousands ? value.replaceAll(thousands, '') : value;
  if (plain.length > MAX_LENGTH || !PLAIN.test(plain)) throw new ValueError(`${shown(cell)} is not a number`);
  return new Decimal(plain.replace(',', '.')).toFixed();
}

export function microsOf(decimal: string): Micros {
  const scaled = Number(decimal) * MICROS;
  const micros = Math.round(scaled) + 0;
  if (Math.abs(micros) > 1e15) throw new ValueError(`${shown(decimal)} is too large`);
  // The tolerance lets 99.12000000000001 through, which is a double printed in full.
  if (Math.abs(scaled - micros) > 1e-6 + Math.abs(scaled) * 1e-15) {
    throw new ValueError(`${shown(decimal)} has more than six decimals`);
  }
  return micros;
}

/**
 * The fast path for `-123.456`; NaN for anything else.
 * Three decimals could be thousands, so they pass only after `trustedMark` or a leading zero.
 */
export function quickMicros(text: string, trustedMark: DecimalMark | undefined): number {
  const first = text.charCodeAt(0) === 45 ? 1 : 0;
  let value = 0;
  let markAt = -1;
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) value = value * 10 + code - 48;
    else if ((code === 46 || code === 44) && markAt < 0 && at > first) markAt = at;
    else return NaN;
  }
  const decimals = markAt < 0 ? 0 : text.length - markAt - 1;
  const doubtful = decimals === 3 && text.charCodeAt(first) !== 48;
  if (text.length === first || (doubtful && (!trustedMark || text[markAt] !== MARKS[trustedMark])))
    return NaN;
  const micros = value * (SCALES[decimals] ?? NaN);
  return micros > 1e15 ? NaN : first ? 0 - micros : micros;
}
