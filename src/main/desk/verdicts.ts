import { MINUTE_US } from '../../shared/market/time';
import { differsMaterially, verdictOf, verdictsSlice } from '../../shared/verdicts/verdict';
import type { Core } from '../core/core';
import { VERSION } from '../paths';

/** Looks at each instrument once a minute, each at its own second, so that no one message carries all the work. */
export function verdictsFeature(core: Core): void {
  const { recorder } = core;
  let lastUs = 0;
  recorder.advanced.on((desk) => {
    const [fromUs, toUs] = [lastUs, desk.state.nowUs];
    lastUs = toUs;
    if (fromUs === toUs || recorder.sealed) return;
    [...desk.terms.keys()].forEach((isin, index, all) => {
      const minuteOf = (atUs: number): number => Math.floor(atUs / MINUTE_US + index / all.length);
      const verdict = minuteOf(fromUs) !== minuteOf(toUs) && verdictOf(desk, isin);
      const last = desk.slice(verdictsSlice).get(isin);
      if (verdict && (!last || differsMaterially(last, verdict))) {
        recorder.record({ kind: 'verdict', isin, verdict, engine: VERSION });
      }
    });
  });
}
