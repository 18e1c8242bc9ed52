import type { SpreadUnit } from './schema';

/** For the screen: as many decimals as a trader reads, without trailing zeros. */
export function formatSpread(value: number, unit: SpreadUnit): string {
  return String(Number(value.toFixed(unit === 'bp' ? 2 : 1)));
}
