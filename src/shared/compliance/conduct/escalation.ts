// The escalation ladder: what the venue may do after months that were missed.
import type { ObligationVerdict } from '../../obligations/results';
import type { EscalationRules } from '../../rulebook/conduct';

export const RUNGS = ['clear', 'warning', 'demotion', 'removal'] as const;
export type Rung = (typeof RUNGS)[number];

export interface Ladder {
  /** The highest reached. The rules name no way down. */
  rung: Rung;
  /** Missed months in a row up to the latest, not counting those that brought the warning. */
  missedInARow: number;
  /** The next rung, and how many more missed months in a row lead to it. */
  next: { rung: Rung; afterMonths: number } | null;
}

function climb(missed: readonly boolean[], rules: EscalationRules): Ladder {
  let level = 0;
  let missedInARow = 0;
  for (const monthMissed of missed) {
    missedInARow = monthMissed ? missedInARow + 1 : 0;
    if (level === 0) {
      if (missedInARow >= rules.warning) [level, missedInARow] = [1, 0];
    } else if (missedInARow >= rules.removal) {
      level = 3;
    } else if (missedInARow >= rules.demotion) {
      level = Math.max(level, 2);
    }
  }
  const next = RUNGS[level + 1];
  return {
    rung: RUNGS[level] ?? 'removal',
    missedInARow,
    next: next && next !== 'clear' ? { rung: next, afterMonths: rules[next] - missedInARow } : null,
  };
}

/** For consecutive months, oldest first. `atWorst` takes every undetermined month as missed. */
export function escalation(
  months: readonly ObligationVerdict[],
  rules: EscalationRules,
): { certain: Ladder; atWorst: Ladder } {
  return {
    certain: climb(
      months.map((verdict) => verdict === 'missed'),
      rules,
    ),
    atWorst: climb(
      months.map((verdict) => verdict !== 'met'),
      rules,
    ),
  };
}
