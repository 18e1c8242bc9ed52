import type { Desk } from '../../shared/desk/desk';
import type { Recorder } from './recorder';

/** Visits every instrument once a period of market time, each at its own moment, so that no one message carries all the work. */
export function onRounds(
  recorder: Recorder,
  periodUs: number,
  visit: (desk: Desk, isin: string) => void,
): void {
  let lastUs = 0;
  // What a logon resends is in the past, so it moves no clock and would wait for a whole period.
  recorder.recorded.on(({ kind }) => {
    if (kind === 'snapshot') lastUs = 0;
  });
  recorder.advanced.on((desk) => {
    const [fromUs, toUs] = [lastUs, desk.state.nowUs];
    lastUs = toUs;
    if (fromUs === toUs || recorder.sealed) return;
    let offset = 0;
    for (const isin of desk.terms.keys()) {
      if (Math.floor(fromUs / periodUs + offset) !== Math.floor(toUs / periodUs + offset)) visit(desk, isin);
      offset += 1 / desk.terms.size;
    }
  });
}
