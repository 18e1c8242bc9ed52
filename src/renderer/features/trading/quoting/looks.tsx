import type { ReactNode } from 'react';
import { automaticTopic, type AutomaticView } from '../../../../shared/trading/quoting/api';
import { useTopic } from '../../../shell';
import { Badge, classes, Mark, type Tone } from '../../../ui';

type Look = { tone: Tone; shape: 'play' | 'diamond' | 'triangle' | 'dash' | 'pause' };

export const LOOKS: Record<AutomaticView['state'], Look> = {
  quoting: { tone: 'info', shape: 'play' },
  limited: { tone: 'warn', shape: 'diamond' },
  held: { tone: 'warn', shape: 'triangle' },
  idle: { tone: 'muted', shape: 'dash' },
  suspended: { tone: 'warn', shape: 'pause' },
};

export function AutomaticBadge({ view }: { view: AutomaticView }): ReactNode {
  return (
    <Badge {...LOOKS[view.state]} filled title={view.words}>
      {view.label}
    </Badge>
  );
}

export function AutomaticMark({ isin }: { isin: string }): ReactNode {
  const view = useTopic(automaticTopic, isin);
  if (!view) return null;
  const look = LOOKS[view.state];
  const words = `Automatic: ${view.words}`;
  return (
    <span
      className={classes('automatic-mark', 'tinted', look.tone)}
      role="img"
      aria-label={words}
      title={words}
    >
      <Mark {...look} />
    </span>
  );
}
