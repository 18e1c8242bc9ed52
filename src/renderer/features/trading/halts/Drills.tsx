import type { ReactNode } from 'react';
import { marketTopic, statusTopic } from '../../../../shared/desk/api';
import { startDrill } from '../../../../shared/trading/halts/api';
import { drillFault } from '../../../../shared/trading/halts/drills';
import type { Drill } from '../../../../shared/protocol/drills';
import { useAction, useInstrument, useReadOnly, useSelection, useTopicValue } from '../../../shell';
import { Button, Dialog, Notice, Stack, Store, toast, useStore } from '../../../ui';

export const drillsOpen = new Store(false);

type Entry = [drill: Drill, title: string, words: string];

const GROUPS: Record<string, Entry[]> = {
  'The market': [
    ['fastMarket', 'Fast market', 'Yields jump and spreads widen. Keep up, or pull.'],
    ['halt', 'Halt', 'A trade trips the static breaker. Quote again when it ends.'],
    ['lostLink', 'Lost link', 'The venue drops us. See what is known, and what is not.'],
    ['incident', 'Major market incident', 'The latest trades are cancelled, ours among them.'],
  ],
  Cancellations: [
    ['fatFinger', 'Fat-finger fill', 'We sell far too cheaply. Ask to cancel before the deadline.'],
    ['counterpartyRequest', 'Counterparty’s request', 'Another bank asks to cancel a trade with us.'],
    ['poll', 'Poll of us', 'Two other banks disagree, and the venue asks for our price.'],
  ],
  'Venue notices': [
    ['suspension', 'Suspension', 'The venue suspends the firm for a while.'],
    ['hours', 'Changed hours', 'The start is postponed, or the close is put back.'],
    ['lots', 'Changed lots', 'The smallest quote and order in the class double.'],
    ['thresholds', 'Changed thresholds', 'The instrument’s breaker limits narrow.'],
    ['throttle', 'Throttling', 'The venue takes only a few messages a second.'],
    ['exceptionalCircumstances', 'Exceptional circumstances', 'The venue exempts every maker for a while.'],
  ],
};

/** For the drills that put up no banner of their own at once. */
const HINTS: Partial<Record<Drill, string>> = {
  fastMarket: 'The market is moving fast',
  fatFinger: 'We have sold too cheaply. The trade is on the Trades screen',
  poll: 'The poll comes once the clock has run for a moment',
};

function useIsPractice(): boolean {
  return (
    useTopicValue(statusTopic, ({ mode, unsupported }) => mode === 'practice' && !unsupported.services) ===
    true
  );
}

export function DrillsButton(): ReactNode {
  const readOnly = useReadOnly();
  if (!useIsPractice()) return null;
  return (
    <Button small unavailable={readOnly} onClick={() => drillsOpen.set(true)}>
      Drills
    </Button>
  );
}

function Menu(): ReactNode {
  const phase = useTopicValue(marketTopic, (market) => market.phase) ?? 'closed';
  const selected = useInstrument(useSelection().isin);
  const instrument = selected?.terms ? selected : undefined;

  const { run } = useAction(startDrill);

  async function start([drill]: Entry): Promise<void> {
    if (!(await run({ drill, isin: instrument?.isin })).ok) return;
    drillsOpen.set(false);
    const hint = HINTS[drill];
    if (hint) toast(hint, 'info');
  }

  return (
    <Stack gap={12}>
      <span className="muted">
        A drill is part of the practice day and stays in its record. One that needs an instrument uses{' '}
        {instrument ? `the selected one, ${instrument.description}` : 'one that the venue picks'}.
      </span>
      <div className="drills">
        {Object.entries(GROUPS).map(([group, entries]) => (
          <Stack key={group} gap={6} role="group" aria-label={group}>
            <h3>{group}</h3>
            {entries.map((entry) => (
              <Button
                key={entry[0]}
                unavailable={drillFault(entry[0], phase)}
                onClick={() => void start(entry)}
              >
                <strong>{entry[1]}</strong>
                <small className="muted">{entry[2]}</small>
              </Button>
            ))}
          </Stack>
        ))}
      </div>
    </Stack>
  );
}

export function DrillsDialog(): ReactNode {
  const practice = useIsPractice();
  if (!useStore(drillsOpen)) return null;
  return (
    <Dialog title="Drills" width={860} onClose={() => drillsOpen.set(false)}>
      {practice ? <Menu /> : <Notice tone="info">Drills run only on the practice venue.</Notice>}
    </Dialog>
  );
}
