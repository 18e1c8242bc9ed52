import { useState, type ReactNode } from 'react';
import { marketTopic } from '../../../../shared/desk/api';
import { scheduleEvent } from '../../../../shared/trading/quoting/api';
import type { ScheduledEvent } from '../../../../shared/trading/quoting/schedule';
import {
  showDeskPanel,
  useAction,
  useInstruments,
  useReadOnly,
  useSelection,
  useTopicValue,
} from '../../../shell';
import {
  Button,
  Dialog,
  Facts,
  Form,
  Notice,
  NumberField,
  plural,
  Row,
  Select,
  TextField,
  TimeField,
  useStore,
} from '../../../ui';
import { EVENTS_PANEL, scheduling } from './commands';
import { Cost } from './EventCost';

const ACTIONS = [
  { value: 'widen', label: 'Widen' },
  { value: 'pause', label: 'Pause' },
] as const;

interface Draft {
  title: string;
  date: string;
  from: string;
  to: string;
  /** The label of the chosen scope. */
  bonds: string | null;
  action: 'widen' | 'pause';
  widenPct: number | null;
}

/** By label: the selected bond's group first, since an auction moves its whole curve. */
function useScopes(): Map<string, ScheduledEvent['scope']> {
  const trading = useInstruments().filter(({ terms }) => terms);
  const { isins } = useSelection();
  const selected = trading.filter(({ isin }) => isins.includes(isin));
  const [first] = selected;
  const scopes = new Map<string, ScheduledEvent['scope']>();
  for (const { group } of [...selected, ...trading]) scopes.set(group, { group });
  const name = selected.length > 1 ? plural(selected.length, 'selected bond') : first?.description;
  if (name) scopes.set(name, { isins: selected.map(({ isin }) => isin) });
  return scopes.set('All bonds', {});
}

function EventDialog({ today }: { today: string }): ReactNode {
  const readOnly = useReadOnly();
  const save = useAction(scheduleEvent, { inline: true });
  const scopes = useScopes();
  const [draft, setDraft] = useState<Draft>({
    title: '',
    date: today,
    from: '',
    to: '',
    bonds: null,
    action: 'widen',
    widenPct: 100,
  });
  const { title, date, from, to, action } = draft;
  const bonds = draft.bonds ?? [...scopes.keys()][0] ?? '';
  const scope = scopes.get(bonds) ?? {};
  const close = (): void => scheduling.set(false);

  function change(fields: Partial<Draft>): void {
    save.clear();
    setDraft({ ...draft, ...fields });
  }
  async function submit(): Promise<void> {
    const widenPct = action === 'pause' ? null : (draft.widenPct ?? 0);
    if (!(await save.run({ title, date, from, to, scope, widenPct })).ok) return;
    close();
    showDeskPanel(EVENTS_PANEL);
  }

  const unknown = (
    <span className="muted">{date === today ? 'Enter the times.' : 'It is shown on the day.'}</span>
  );
  const cost =
    date === today && from && to ? <Cost {...{ scope, from, to }} pauses={action === 'pause'} /> : unknown;
  return (
    <Dialog title="Schedule an event" width={560} onClose={close}>
      <Form onSubmit={submit}>
        <Row style={{ alignItems: 'start' }}>
          <TextField
            label="Event"
            placeholder="OLO auction"
            required
            maxLength={60}
            width={190}
            value={title}
            onChange={(text) => change({ title: text })}
          />
          <TextField
            label="Date"
            type="date"
            required
            min={today}
            width={132}
            value={date}
            onChange={(day) => change({ date: day })}
          />
          <TimeField
            label="From"
            required
            width={84}
            value={from}
            onChange={(time) => change({ from: time })}
          />
          <TimeField label="To" required width={84} value={to} onChange={(time) => change({ to: time })} />
        </Row>
        <Row fields>
          <Select
            label="Bonds"
            width={190}
            options={[...scopes.keys()]}
            value={bonds}
            onChange={(label) => change({ bonds: label })}
          />
          <Select
            label="Automatic quotes"
            width={132}
            options={ACTIONS}
            value={action}
            onChange={(chosen) => change({ action: chosen })}
          />
          {action === 'widen' && (
            <NumberField
              label="Wider by, %"
              required
              width={84}
              value={draft.widenPct}
              onChange={(widenPct) => change({ widenPct })}
            />
          )}
        </Row>
        <Facts of={[['Cost to the day', cost]]} />
        <p className="muted">It is no exemption. What you pull or suspend stays off when it ends.</p>
        {save.error && <Notice tone="bad">{save.error}</Notice>}
        <Row>
          <Button type="submit" kind="primary" busy={save.busy} unavailable={readOnly}>
            Schedule
          </Button>
          <Button onClick={close}>Cancel</Button>
        </Row>
      </Form>
    </Dialog>
  );
}

export function EventOverlay(): ReactNode {
  const today = useTopicValue(marketTopic, ({ date }) => date);
  return useStore(scheduling) && today && <EventDialog today={today} />;
}
