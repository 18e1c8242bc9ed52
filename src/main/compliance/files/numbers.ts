// A file's numbers as millionths.
import { MICROS, type Micros } from '../../../shared/market/units';
import type { DecimalMark } from '../../../shared/market/written-numbers';
import { shown, ValueError } from './file-error';
import { IF_COMMA, IF_POINT } from './lexed-block';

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

/** A lexed number or EMPTY; NaN for one that could be thousands, unless the file's `mark` says that it is not. */
export function settled(value: number, mark: DecimalMark | undefined): number {
  const whole = Math.floor(value);
  if (whole === value) return value;
  return value - whole === (mark === 'point' ? IF_POINT : mark && IF_COMMA) ? whole : NaN;
}

/** The fast path for a workbook's number; NaN where it has more than six decimals, or is large. */
export function quickMicros(cell: number): Micros {
  const micros = Math.round(cell * MICROS) + 0;
  return Math.abs(cell) < 1e8 && micros / MICROS === cell ? micros : NaN;
}
