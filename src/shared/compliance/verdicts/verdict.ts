import type { Desk } from '../../desk/desk';
import { monitorOf } from '../../desk/monitor';
import type { Slice } from '../../desk/slice';
import type { OutlookState } from '../../obligations/forecast/types';
import type { Micros } from '../../market/units';
import { stepAllowingForPlan } from '../../trading/quoting/event-step';

/** An advised spread that has moved by less than this share is the same advice. */
const MATERIAL_SHARE = 0.1;

export interface ForecastVerdict {
  /** By scheme. */
  states: Record<string, OutlookState>;
  /** Of the advice that serves every scheme. */
  widestSpread: Micros | null;
  nextStep: string;
}

export function forecastVerdictOf(desk: Desk, isin: string): ForecastVerdict | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { outlooks, advice } = monitor.forecast;
  return {
    states: Object.fromEntries(outlooks.map(({ scheme, state }) => [scheme, state])),
    widestSpread: advice?.widestSpread ?? null,
    nextStep: stepAllowingForPlan(desk, isin)?.words ?? '',
  };
}

export function differsMaterially(a: ForecastVerdict, b: ForecastVerdict): boolean {
  if (Object.entries(b.states).some(([scheme, state]) => a.states[scheme] !== state)) return true;
  if (a.widestSpread === null || b.widestSpread === null) return a.widestSpread !== b.widestSpread;
  return Math.abs(a.widestSpread - b.widestSpread) > MATERIAL_SHARE * a.widestSpread;
}

/** The last verdict recorded for each instrument. */
export const verdictsSlice: Slice<Map<string, ForecastVerdict>> = {
  name: 'verdicts',
  initial: () => new Map(),
  apply(verdicts, event) {
    if (event.kind === 'verdict') verdicts.set(event.isin, event.verdict);
  },
};
