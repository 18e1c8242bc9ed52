// A file's numbers as millionths.
import { MICROS, type Micros } from '../../../shared/market/units';
import { MARKS, type DecimalMark } from '../../../shared/market/written-numbers';
import { shown, ValueError } from './file-error';

const SCALES = [1e6, 1e5, 1e4, 1e3, 100, 10, 1];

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
