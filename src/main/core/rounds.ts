import { finish, type Steps } from '../../shared/base/steps';
import type { Desk } from '../../shared/desk/desk';
import type { EpochUs } from '../../shared/market/time';
import type { Core } from './core';

/** The period has one slot for each instrument. */
function slotAt(atUs: EpochUs, periodUs: number, slots: number): number {
  return Math.floor(atUs / periodUs) * slots + Math.floor(((atUs % periodUs) * slots) / periodUs);
}

/**
 * Visits every instrument once a period of market time, each at its own moment, so that no one message carries all the
 * work. A terminal that is behind visits each once, not once for each period missed. Returns what visits all now.
 */
export function onRounds(
  core: Pick<Core, 'recorder' | 'turns' | 'inBackground'>,
  periodUs: number,
  visit: (desk: Desk, isin: string) => void,
): () => void {
  const { recorder } = core;
  const due = new Set<string>();
  let list: { of?: Desk['terms']; isins: string[] } = { isins: [] };
  let lastUs = 0;
  let visiting = false;

  function* visitDue(): Steps<void> {
    try {
      for (const isin of due) {
        if (recorder.desk) yield* recorder.desk.tallySteps();
        if (!due.delete(isin)) continue;
        const { desk } = recorder;
        if (desk?.terms.has(isin) && !recorder.sealed && !recorder.closing) visit(desk, isin);
        yield;
      }
    } finally {
      visiting = false;
    }
  }

  const start = (): void => {
    // With nothing left to pull, a slice gains nothing, and the seal would put the rest into the next day's file.
    if (recorder.desk?.state.phase === 'closed') finish(visitDue());
    if (visiting || due.size === 0) return;
    visiting = true;
    core.inBackground(core.turns.run(visitDue()));
  };

  // What a logon resends is in the past, so it moves no clock and would wait for a whole period.
  recorder.recorded.on(({ kind }) => {
    if (kind === 'snapshot') lastUs = 0;
  });
  recorder.advanced.on(({ terms, state: { nowUs } }) => {
    const fromUs = lastUs;
    lastUs = nowUs;
    if (fromUs === nowUs || recorder.sealed) return;
    if (list.of !== terms) list = { of: terms, isins: [...terms.keys()] };
    const { isins } = list;
    const slot = slotAt(nowUs, periodUs, isins.length);
    const count = Math.min(isins.length, Math.abs(slot - slotAt(fromUs, periodUs, isins.length)));
    // The slots run backwards through the list, and those that are due together are visited in its order.
    const first = (isins.length - (slot % isins.length)) % isins.length;
    for (let at = 0; at < first + count - isins.length; at++) due.add(isins[at] as string);
    for (const isin of isins.slice(first, first + count)) due.add(isin);
    start();
  });
  return () => {
    for (const isin of recorder.desk?.terms.keys() ?? []) due.add(isin);
    start();
  };
}
