// How loudly an instrument asks for the trader. The sheet, "To do" and Priorities all go by this.
import type { NextStep } from '../obligations/forecast/next-step';
import { countingWhereNeeded, type Counting } from './counting';
import type { Desk } from './desk';
import { monitorOf, nextStepOf } from './monitor';
import { othersMid } from './others-book';

/** `loud`: acting is worth it. `urgent`: besides, the quote cannot count whatever the cap turns out to be. */
export type Attention = 'quiet' | 'loud' | 'urgent';

export interface RowStep extends NextStep {
  attention: Attention;
}

function attentionOf(desk: Desk, isin: string, { mustAct }: NextStep): Attention {
  if (!mustAct) return 'quiet';
  // No quote can be sent during a halt.
  const cannotCount = ({ answer, reason }: Pick<Counting, 'answer' | 'reason'>): boolean =>
    answer === 'no' && reason !== 'halted';
  return countingWhereNeeded(desk, isin).some(cannotCount) ? 'urgent' : 'loud';
}

/** The next step in today's prices. Null where the instrument has no obligation. */
export function rowStepOf(desk: Desk, isin: string): RowStep | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const step = nextStepOf(monitor, othersMid(desk, isin));
  return {
    words: step.words,
    mustAct: step.mustAct,
    latestStartUs: step.latestStartUs,
    attention: attentionOf(desk, isin, step),
  };
}
