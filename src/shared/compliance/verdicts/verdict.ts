import type { Desk } from '../../desk/desk';
import { monitorOf } from '../../desk/monitor';
import type { Slice } from '../../desk/slice';
import { nextStep } from '../../obligations/forecast/next-step';
import type { OutlookState } from '../../obligations/forecast/types';
import type { Micros } from '../../market/units';
import type { ObligationName } from '../../obligations/caps';

/** An advised spread that has moved by less than this share is the same advice. */
const MATERIAL_SHARE = 0.1;

export interface ForecastVerdict extends Record<ObligationName, OutlookState> {
  /** Of the advice that serves both obligations. */
  widestSpread: Micros | null;
  nextStep: string;
}

export function forecastVerdictOf(desk: Desk, isin: string): ForecastVerdict | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { situation, forecast } = monitor;
  return {
    commitments: forecast.commitments.state,
    strategy: forecast.strategy.state,
    widestSpread: forecast.both?.widestSpread ?? null,
    nextStep: nextStep(situation, forecast).words,
  };
}

export function differsMaterially(a: ForecastVerdict, b: ForecastVerdict): boolean {
  if (a.commitments !== b.commitments || a.strategy !== b.strategy) return true;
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
