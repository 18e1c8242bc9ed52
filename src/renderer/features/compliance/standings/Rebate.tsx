import { useState, type ReactNode } from 'react';
import { marketTopic } from '../../../../shared/desk/api';
import { periodsStatusTopic, rebateOutlook } from '../../../../shared/compliance/standings/api';
import type { Obstacle, Rebate } from '../../../../shared/compliance/standings/rebate';
import { capitalise } from '../../../../shared/base/words';
import { showDeskPanel, useQuery, useTopic, useTopicValue, type Query } from '../../../shell';

import { Badge, Button, Empty, Loaded, Mark, OUTLOOK_LOOKS, OutlookBadge } from '../../../ui';
import { fillingIn } from '../imports/FillIn';
import { chosenMonth, showTab } from '../tabs';
import { REFRESH } from '../words';

const REMEDIES: Record<NonNullable<Obstacle['needs']>, { label: string; run(): void }> = {
  history: { label: 'Fill them in', run: () => fillingIn.set('choose') },
  passMark: { label: 'Set pass marks', run: () => showTab('rules') },
  peers: { label: "Enter the peers' figures", run: () => showTab('conduct') },
};

function Obstacles({ obstacles }: { obstacles: readonly Obstacle[] }): ReactNode {
  return (
    <ul className="obstacles" aria-label="What stands in the way">
      {obstacles.map(({ state, words, needs }) => (
        <li key={words}>
          <Mark
            tone={OUTLOOK_LOOKS[state].tone}
            shape={OUTLOOK_LOOKS[state].shape}
            label={OUTLOOK_LOOKS[state].word}
          />
          <span>{capitalise(words)}.</span>
          {needs && (
            <Button kind="link" onClick={REMEDIES[needs].run}>
              {REMEDIES[needs].label}
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}

/** `children` stand at the end of the line. */
export function RebateLine({
  month,
  revision,
  children,
}: {
  month: string;
  revision: number;
  children: ReactNode;
}): ReactNode {
  const { view, error } = useQuery(rebateOutlook, { month, revision }, REFRESH);
  const [open, setOpen] = useState(false);
  return (
    <section className="rebate" aria-label="Rebate">
      <div className="rebate-line">
        {view && <OutlookBadge state={view.state} filled />}
        <strong className={error ? 'bad' : undefined}>{view?.line ?? error ?? 'Reading the quarter…'}</strong>
        {view && view.obstacles.length > 0 && (
          <Button kind="link" aria-expanded={open} onClick={() => setOpen(!open)}>
            {open ? 'Hide the list' : 'What stands in the way'}
          </Button>
        )}
        <span className="spacer" />
        {children}
      </div>
      {open && view && <Obstacles obstacles={view.obstacles} />}
    </section>
  );
}

/** For the desk. A replay gets nothing, because the line speaks of today. */
function useRebateToday(): Query<Rebate> {
  const status = useTopic(periodsStatusTopic);
  const replay = useTopicValue(marketTopic, (market) => market?.replay);
  const query = status && !replay ? { month: status.date.slice(0, 7), revision: status.revision } : null;
  return useQuery(rebateOutlook, query, { refreshMs: 10_000 });
}

export function RebateWidget(): ReactNode {
  const { view, error } = useRebateToday();
  if (!view && !error) return null;
  const { word, ...look } = OUTLOOK_LOOKS[view?.state ?? 'undetermined'];
  return (
    <Button kind="quiet" small title={view?.line ?? error ?? ''} onClick={() => showDeskPanel('rebate')}>
      <Badge {...look}>Rebate {view ? word.toLowerCase() : 'unavailable'}</Badge>
    </Button>
  );
}

export function RebatePanel(): ReactNode {
  const rebate = useRebateToday();
  const replay = useTopicValue(marketTopic, (market) => market?.replay);
  if (replay) return <Empty title="The rebate is not part of a replay" />;
  function showPeriods(): void {
    chosenMonth.set(null);
    showTab('periods');
  }
  return (
    <Loaded state={rebate}>
      {({ state, line, obstacles }) => (
        <div className="padded">
          <div className="rebate-line">
            <OutlookBadge state={state} filled />
            <strong>{line}</strong>
            <Button kind="link" onClick={showPeriods}>
              Month and quarter
            </Button>
          </div>
          <Obstacles obstacles={obstacles} />
        </div>
      )}
    </Loaded>
  );
}
