import type { ReactNode } from 'react';
import { marketTopic } from '../../../../shared/desk/api';
import { terminalDate } from '../../../../shared/market/time';
import { cancelEvent, scheduleTopic } from '../../../../shared/trading/quoting/api';
import type { ScheduledEvent } from '../../../../shared/trading/quoting/schedule';
import { useAction, useInstrument, useReadOnly, useTopicState, useTopicValue } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Empty,
  formatClock,
  formatDate,
  formatMinute,
  Loaded,
  plural,
  type Column,
} from '../../../ui';
import { scheduling } from './commands';
import { Cost } from './EventCost';

type Props = { event: ScheduledEvent };

function useStage({ fromUs, toUs }: ScheduledEvent): 'later' | 'today' | 'now' | 'over' | undefined {
  return useTopicValue(marketTopic, ({ date, nowUs }) => {
    if (nowUs >= fromUs) return nowUs < toUs ? 'now' : 'over';
    return terminalDate(fromUs) === date ? 'today' : 'later';
  });
}

function What({ event }: Props): ReactNode {
  const { group, isins } = event.scope;
  const only = useInstrument(isins?.length === 1 ? (isins[0] ?? null) : null);
  const bonds = only?.description ?? (isins ? plural(isins.length, 'bond') : (group ?? 'All'));
  const words = `${bonds} ${event.widenPct === null ? 'paused' : `${event.widenPct}% wider`}`;
  return useStage(event) === 'now' ? (
    <Badge tone="info" title={words}>
      {words}
    </Badge>
  ) : (
    <span title={words}>{words}</span>
  );
}

function CostCell({ event }: Props): ReactNode {
  const { id, scope, fromUs, toUs, widenPct } = event;
  const stage = useStage(event);
  if (stage === 'over') return <span className="muted">Over</span>;
  if (stage === 'later') return <span className="muted">On {formatDate(terminalDate(fromUs))}</span>;
  return (
    <Cost {...{ id, scope }} from={formatClock(fromUs)} to={formatClock(toUs)} pauses={widenPct === null} />
  );
}

function Cancel({ event }: Props): ReactNode {
  const cancel = useAction(cancelEvent);
  const readOnly = useReadOnly();
  if (useStage(event) === 'over') return null;
  return (
    <Button
      small
      aria-label={`Cancel ${event.title}`}
      busy={cancel.busy}
      unavailable={readOnly}
      onClick={() => void cancel.run({ id: event.id })}
    >
      Cancel
    </Button>
  );
}

const COLUMNS: Column<ScheduledEvent>[] = [
  { title: 'Event', width: 120, cell: ({ title }) => <span title={title}>{title}</span> },
  { title: 'Time', width: 108, cell: ({ fromUs, toUs }) => `${formatMinute(fromUs)}–${formatMinute(toUs)}` },
  { title: 'Quotes', width: 172, cell: (event) => <What event={event} /> },
  { title: 'Cost to the day', cell: (event) => <CostCell event={event} /> },
  { title: 'Cancel', width: 76, align: 'right', cell: (event) => <Cancel event={event} /> },
];

export function EventsPanel(): ReactNode {
  const empty = <Empty title="No events">Automatic quoting can widen or pause around an auction.</Empty>;
  return (
    <Loaded state={useTopicState(scheduleTopic)}>
      {(rows) => (
        <DataTable label="Scheduled events" columns={COLUMNS} {...{ rows, empty }} rowKey={({ id }) => id} />
      )}
    </Loaded>
  );
}

export function EventTools(): ReactNode {
  return (
    <Button small unavailable={useReadOnly()} onClick={() => scheduling.set(true)}>
      Schedule…
    </Button>
  );
}
