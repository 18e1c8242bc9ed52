// Suspend, Resume and Pull on rows of the sheet, whoever or whatever quotes there.
import type { Desk } from '../../../shared/desk/desk';
import type { Run } from '../../../shared/trading/quoting/slice';
import { intendedQuotes, type IntendedQuote } from '../../../shared/views/adjust';
import { switchRows, type BatchResult } from '../../../shared/views/api';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import { submitEach } from '../../core/submit-each';
import { requireReady, runsOf } from './commands';

function isQuoteOf(run: Run | undefined, { quoteId, algorithm }: IntendedQuote): boolean {
  return run?.quoteId === quoteId && run.algorithm === algorithm;
}

/** An algorithm's quote is withdrawn, since its prices will be stale by the time that it resumes. */
function suspend(core: Core, desk: Desk, isins: string[]): BatchResult {
  const { trader } = core;
  const runs = new Map(runsOf(desk, isins).map((run) => [run.isin, run]));
  const running = [...runs.values()].filter((run) => !run.suspension);
  for (const { isin } of running)
    core.recorder.record({ kind: 'automaticSuspended', isin, cause: 'person', trader });
  const { sent, refused } = submitEach(core, desk, isins, (isin) =>
    intendedQuotes(desk, isin).map((quote) => {
      const about = { isin, quoteId: quote.quoteId, trader };
      return isQuoteOf(runs.get(isin), quote)
        ? { kind: 'withdrawQuote', ...about, algorithm: quote.algorithm }
        : { kind: 'suspendQuote', ...about, algorithm: null };
    }),
  );
  return { sent: sent + running.length, refused };
}

/** Where a person's suspended quote has the algorithm's place, that quote comes back and the algorithm waits. */
function resume(core: Core, desk: Desk, isins: string[]): BatchResult {
  const { trader } = core;
  const runs = new Map(runsOf(desk, isins).map((run) => [run.isin, run]));
  const byHand = (isin: string): IntendedQuote[] =>
    intendedQuotes(desk, isin, 'suspended').filter((quote) => !isQuoteOf(runs.get(isin), quote));
  const waiting = [...runs.values()].filter(
    (run) => run.suspension && !byHand(run.isin).some(({ quoteId }) => quoteId === run.quoteId),
  );
  for (const run of waiting) requireReady(core, desk, run.algorithm);
  const { sent, refused } = submitEach(core, desk, isins, (isin) =>
    byHand(isin).map(({ quoteId }) => ({ kind: 'resumeQuote', isin, quoteId, trader, algorithm: null })),
  );
  for (const { isin } of waiting) core.recorder.record({ kind: 'automaticResumed', isin, trader });
  return { sent: sent + waiting.length, refused };
}

export function serveSwitchRows(core: Core): void {
  core.registry.act(switchRows, ({ isins, action }, context) => {
    if (action !== 'pull') return { suspend, resume }[action](core, requireDesk(context), isins);
    core.gate.pull({ kind: 'pull', isins, trader: core.trader, algorithm: null });
    return { sent: 1, refused: [] };
  });
}
