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

/** The lexer's doubt that a file's decimal mark settles. */
export function trustedDoubt(mark: DecimalMark | undefined): number {
  return mark === undefined ? 0 : mark === 'point' ? IF_POINT : IF_COMMA;
}

/** A lexed number or EMPTY; NaN for one that could still be thousands. */
export function settled(value: number, trusted: number): number {
  const whole = Math.floor(value);
  return whole === value || whole + trusted === value ? whole : NaN;
}

/** The fast path for a workbook's number; NaN where it has more than six decimals, or is large. */
export function quickMicros(cell: number): Micros {
  const micros = Math.round(cell * MICROS) + 0;
  return Math.abs(cell) < 1e8 && micros / MICROS === cell ? micros : NaN;
}
