import { MINUTE_US } from '../../shared/market/time';
import { differsMaterially, verdictOf, verdictsSlice } from '../../shared/verdicts/verdict';
import type { Core } from '../core/core';
import { VERSION } from '../paths';
import { onRounds } from './rounds';

export function verdictsFeature(core: Core): void {
  onRounds(core.recorder, MINUTE_US, (desk, isin) => {
    const verdict = verdictOf(desk, isin);
    const last = desk.slice(verdictsSlice).get(isin);
    if (verdict && (!last || differsMaterially(last, verdict))) {
      core.recorder.record({ kind: 'verdict', isin, verdict, engine: VERSION });
    }
  });
}
