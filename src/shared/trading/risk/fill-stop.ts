// The stop after repeated fills, which only a person lifts.
import type { Desk } from '../../desk/desk';
import { SECOND_US } from '../../market/time';
import type { FillStop } from './events';
import type { Limits } from './limits';
import { controlsSlice } from './slice';

export function fillStopOn(desk: Desk, isin: string): FillStop | undefined {
  const { stops } = desk.slice(controlsSlice);
  return stops.get(null) ?? stops.get(isin);
}

export function fillStopWords({ isin, fills, seconds }: FillStop): string {
  return `${isin ? 'this instrument' : 'the desk'} was stopped after ${fills} fills in ${seconds} s, until a person lifts the stop`;
}

/** The new stop, if any, that the latest fill in `isin` calls for. */
export function fillStopDue(desk: Desk, limits: Limits, isin: string): FillStop | null {
  const { fills, stops } = desk.slice(controlsSlice);
  const last = fills.at(-1);
  if (last?.isin !== isin || stops.has(null)) return null;
  // A fill that reconciliation brings late is older than those before it in the list.
  const fromUs = last.atUs - limits.fillSeconds * SECOND_US;
  const recent = fills.filter(({ atUs }) => atUs > fromUs && atUs <= last.atUs);
  const about = { sinceUs: last.atUs, seconds: limits.fillSeconds };
  if (recent.length >= limits.fillsPerDesk) return { ...about, isin: null, fills: recent.length };
  const here = recent.filter((fill) => fill.isin === isin).length;
  return here >= limits.fillsPerInstrument && !stops.has(isin) ? { ...about, isin, fills: here } : null;
}
