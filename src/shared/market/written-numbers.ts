// Numbers as people and spreadsheets write them, for forms and files alike. Nothing is guessed: `1,000` needs a clue.
import Decimal from 'decimal.js';
import { InputError } from '../base/errors';
import { shown } from '../base/words';

export type DecimalMark = 'point' | 'comma';

const MARKS = { point: '.', comma: ',' };
/** Could be one and a bit, or a thousand and more. */
const EITHER = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^-?[1-9]\d{0,2}([., '])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const PLAIN = /^-?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?$/i;
/** Already as `decimalText` writes it, as nearly every price and size is. */
const TIDY = /^(?:0|-?[1-9]\d{0,14}|-?(?:0|[1-9]\d{0,14})\.\d{0,8}[1-9])$/;
const MAX_LENGTH = 60;

/** Typographic signs, accountants' negatives and full-width digits, as plain text. */
function tidied(text: string): string {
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
export function decimalText(cell: string | number, markFor: (value: string) => DecimalMark): string {
  // A double holds fifteen digits; what a workbook stores beyond them is noise.
  if (typeof cell === 'number') return new Decimal(cell.toPrecision(15)).toFixed();
  if (TIDY.test(cell) && !EITHER.test(cell)) return cell;
  const value = tidied(cell);
  const thousands = EITHER.test(value) ? MARKS[otherMark(markFor(value))] : GROUPED.exec(value)?.[1];
  const plain = thousands ? value.replaceAll(thousands, '') : value;
  if (plain.length > MAX_LENGTH || !PLAIN.test(plain)) throw new InputError(`${shown(cell)} is not a number`);
  return new Decimal(plain.replace(',', '.')).toFixed();
}

/**
 * What a field holds, which settles `1,000`. A `level`, such as a price, never reaches a thousand. An `amount` of money
 * and a count never have three decimals. A `size` in millions could be either, so its comma is questioned; its point is
 * the terminal's own decimal mark. A `limit` in millions is questioned with either mark.
 */
export type Magnitude = 'level' | 'amount' | 'size' | 'limit';

/** What was typed in a form, with a point and no separators. */
export function typedDecimal(text: string, magnitude: Magnitude): string {
  return decimalText(text, (value) => {
    const mark = markIn(value);
    if (magnitude === 'amount') return otherMark(mark);
    if (magnitude === 'level' || (magnitude === 'size' && mark === 'point')) return mark;
    const small = new Decimal(value.replace(',', '.')).toFixed();
    const large = value.replace(/[.,]/, '');
    const unmistakable = EITHER.test(small) && magnitude === 'limit' ? `${small}0` : small;
    throw new InputError(`${shown(text.trim())} could be read two ways. Type ${unmistakable} or ${large}`);
  });
}
