import type { Desk } from '../../desk/desk';
import { monitorOf } from '../../desk/monitor';
import type { Slice } from '../../desk/slice';
import type { OutlookState } from '../../obligations/forecast/types';
import type { Micros } from '../../market/units';
import { stepAllowingForPlan } from '../../trading/quoting/event-step';
import { tightestAdvice } from '../../obligations/forecast/forecast';

/** An advised spread that has moved by less than this share is the same advice. */
const MATERIAL_SHARE = 0.1;

export interface ForecastVerdict {
  /** By scheme. */
  states: Record<string, OutlookState>;
  /** Of the advice that serves every scheme. */
  widestSpread: Micros | null;
  nextStep: string;
}

/** What says whether a verdict has changed. */
type Substance = Omit<ForecastVerdict, 'nextStep'>;

/** Null without an obligation, and where it does not differ materially from `last`. */
export function substanceOf(desk: Desk, isin: string, last?: Substance): Substance | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const states: ForecastVerdict['states'] = {};
  for (const { situation, state } of monitor.schemes) states[situation.obligation.scheme.id] = state;
  const substance = { states, widestSpread: tightestAdvice(monitor.schemes)?.widestSpread ?? null };
  return last && !differsMaterially(last, substance) ? null : substance;
}

export function forecastVerdictOf(desk: Desk, isin: string, last?: Substance): ForecastVerdict | null {
  const substance = substanceOf(desk, isin, last);
  return substance && { ...substance, nextStep: stepAllowingForPlan(desk, isin)?.words ?? '' };
}

export function differsMaterially(a: Substance, b: Substance): boolean {
  for (const scheme in b.states) if (a.states[scheme] !== b.states[scheme]) return true;
  if (a.widestSpread === null || b.widestSpread === null) return a.widestSpread !== b.widestSpread;
  return Math.abs(a.widestSpread - b.widestSpread) > MATERIAL_SHARE * a.widestSpread;
}

/** The last verdict recorded for each instrument. */
export const verdictsSlice: Slice<Map<string, ForecastVerdict>> = {
  name: 'verdicts',
  initial: () => new Map(),
  apply(verdicts, event, desk) {
    if (event.kind !== 'verdict') return;
    const { isin, verdict } = event;
    verdicts.set(isin, verdict);
    const atRisk = Object.keys(verdict.states).filter((scheme) => verdict.states[scheme] === 'atRisk');
    if (atRisk.join() !== desk.instrument(isin).atRisk.join()) desk.touch(isin).atRisk = atRisk;
  },
};
