import type { ReactNode } from 'react';
import type { RowView } from '../../../shared/desk/api';

export const ATTENTION_TONES = { quiet: 'muted', loud: 'warn', urgent: 'bad' } as const;

/** The next step, as loudly as it asks for the trader. */
export function StepWords({ nextStep, attention }: Pick<RowView, 'nextStep' | 'attention'>): ReactNode {
  const Words = attention === 'quiet' ? 'span' : 'strong';
  return <Words className={ATTENTION_TONES[attention]}>{nextStep}</Words>;
}
