import { MICROS } from '../market/units';
import type { SpreadUnit } from './schema';

export function spreadDecimals(unit: SpreadUnit): number {
  return unit === 'bp' ? 2 : 1;
}

/** For the screen: as many decimals as a trader reads, without trailing zeros. */
export function formatSpread(value: number, unit: SpreadUnit): string {
  return String(Number(value.toFixed(spreadDecimals(unit))));
}

/** Rounded outwards, so that the low end is the one that the advice names. */
export function bandEdges(band: { low: number; high: number }, unit: SpreadUnit): [number, number] {
  const scale = 10 ** spreadDecimals(unit);
  const steps = (value: number): number => Math.round(value * MICROS) / (MICROS / scale);
  return [Math.floor(steps(band.low)) / scale, Math.ceil(steps(band.high)) / scale];
}
