import type { ReactNode } from 'react';
import { allAutomaticTopic } from '../../../../shared/trading/quoting/api';
import { showDeskPanel, useReadOnly, useTopic } from '../../../shell';
import { Button, Mark, Notice, plural } from '../../../ui';
import { AUTOMATIC_PANEL, control } from './commands';
import { LOOKS } from './looks';

const STATES = ['quoting', 'limited', 'held', 'idle', 'suspended'] as const;

/** In the sheet's toolbar. */
export function AutomaticSummary(): ReactNode {
  const runs = useTopic(allAutomaticTopic) ?? [];
  const counts = STATES.map((state) => ({
    state,
    count: runs.filter((run) => run.state === state).length,
  })).filter(({ count }) => count > 0);
  return (
    <Button small className="automatic-summary" onClick={() => showDeskPanel(AUTOMATIC_PANEL)}>
      {runs.length === 0 ? 'Quote automatically…' : 'Automatic'}
      {counts.map(({ state, count }) => (
        <span key={state} title={state}>
          <Mark {...LOOKS[state]} /> {count} <span className="automatic-state">{state}</span>
        </span>
      ))}
    </Button>
  );
}

/** Nothing resumes by itself after a pull, a lost link or a restart, so the trader must not miss it. */
export function SuspendedBanner(): ReactNode {
  const readOnly = useReadOnly();
  const waiting = (useTopic(allAutomaticTopic) ?? []).filter(({ interrupted }) => interrupted);
  const isins = waiting.map(({ isin }) => isin);
  if (!waiting[0]) return null;
  const actions = (
    <>
      <Button small unavailable={readOnly} onClick={() => void control('resume', isins)}>
        Resume automatic quoting
      </Button>
      <Button small unavailable={readOnly} onClick={() => void control('stop', isins)}>
        Stop it
      </Button>
    </>
  );
  return (
    <Notice banner tone="warn" actions={actions}>
      Automatic quoting of {plural(waiting.length, 'instrument')} waits for you. {waiting[0].words}.
    </Notice>
  );
}
