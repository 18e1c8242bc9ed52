import type { Desk } from '../../../shared/desk/desk';
import { MINUTE_US } from '../../../shared/market/time';
import type { VerdictEvent } from '../../../shared/compliance/verdicts/events';
import { forecastVerdictOf, substanceOf, verdictsSlice } from '../../../shared/compliance/verdicts/verdict';
import type { Core } from '../../core/core';
import { FORECAST_ENGINE } from './engine';
import { onRounds } from '../../core/rounds';

function changedVerdict(desk: Desk, isin: string): VerdictEvent | null {
  const verdict = forecastVerdictOf(desk, isin, desk.slice(verdictsSlice).get(isin));
  return verdict && { kind: 'verdict', isin, verdict, engine: FORECAST_ENGINE };
}

export function verdictsFeature(core: Core): void {
  onRounds(core, MINUTE_US, (desk, isin) => {
    // The recorder may put the finding off, and would then do the costly part outside the round's slice of time.
    substanceOf(desk, isin);
    core.recorder.recordFinding(() => changedVerdict(desk, isin));
  });
}
