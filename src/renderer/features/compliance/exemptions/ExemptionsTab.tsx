import { useState, type ReactNode } from 'react';
import {
  exemptionsTopic,
  proposeExemption,
  type ExemptionView,
} from '../../../../shared/compliance/standings/api';
import { exemptScope } from '../../../../shared/obligations/exemption';
import { timeWords } from '../../../../shared/compliance/exemptions/exemptions';
import { useAction, useInstruments, useReadOnly, useTopicState } from '../../../shell';
import {
  Button,
  DataTable,
  Dialog,
  Empty,
  Form,
  formatDate,
  Loaded,
  Notice,
  Panel,
  Row,
  Select,
  TextField,
  TimeField,
  type Column,
} from '../../../ui';
import { ExemptionBadge, ExemptionDetail } from './ExemptionDetail';
import { fillingIn } from '../imports/FillIn';
import type { TabProps } from '../tabs';

const COLUMNS: Column<ExemptionView>[] = [
  { title: 'Day', width: 110, cell: ({ exemption }) => formatDate(exemption.date) },
  { title: 'Time', width: 170, cell: ({ exemption }) => timeWords(exemption) },
  { title: 'Instruments', width: 190, cell: (row) => row.description ?? exemptScope(row.exemption) ?? 'All' },
  { title: 'State', width: 110, cell: ({ state }) => <ExemptionBadge state={state} /> },
  { title: 'Reason', cell: ({ exemption }) => <span title={exemption.reason}>{exemption.reason}</span> },
];

function ProposeDialog(props: { date: string; onProposed(key: string): void; onClose(): void }): ReactNode {
  const [draft, setDraft] = useState({ date: props.date, scope: '', from: '', to: '', reason: '' });
  const bind = (field: keyof typeof draft): { value: string; onChange(value: string): void } => ({
    value: draft[field],
    onChange: (value) => setDraft({ ...draft, [field]: value }),
  });
  const running = (useInstruments() ?? []).filter(({ maturity }) => maturity > draft.date);
  const groups = [...new Set(running.map(({ group }) => group))];
  const scopes = [
    { value: '', label: 'All' },
    ...groups.map((group) => ({ value: group, label: `All of ${group}` })),
    ...running.map(({ isin, description }) => ({ value: isin, label: description })),
  ];
  const propose = useAction(proposeExemption, { inline: true });

  async function submit(): Promise<void> {
    const { date, scope, from, to, reason } = draft;
    const outcome = await propose.run({
      date,
      reason,
      ...(groups.includes(scope) ? { group: scope } : { isin: scope || undefined }),
      from: from || undefined,
      to: to || undefined,
    });
    if (!outcome.ok) return;
    props.onProposed(draft.date + outcome.result.id);
    props.onClose();
  }

  const footer = (
    <Button type="submit" form="propose-exemption" kind="primary" busy={propose.busy}>
      Propose
    </Button>
  );
  return (
    <Dialog title="Propose an exemption" onClose={props.onClose} footer={footer}>
      <Form id="propose-exemption" onSubmit={submit}>
        <Row>
          <TextField type="date" label="Day" required width={150} {...bind('date')} />
          <TimeField label="From" width={100} {...bind('from')} />
          <TimeField label="To" width={100} {...bind('to')} />
        </Row>
        <small className="muted">
          By the market’s own clock. Leave a time empty for the edge of the window.
        </small>
        <Select label="Instruments" options={scopes} {...bind('scope')} />
        <TextField label="Reason" required maxLength={1000} {...bind('reason')} />
        {propose.error && <Notice tone="bad">{propose.error}</Notice>}
      </Form>
    </Dialog>
  );
}

function keyOf({ id, exemption }: ExemptionView): string {
  return exemption.date + id;
}

export function ExemptionsTab({ date }: TabProps): ReactNode {
  const exemptions = useTopicState(exemptionsTopic);
  const [key, setKey] = useState<string | null>(null);
  const [proposing, setProposing] = useState(false);
  const readOnly = useReadOnly();
  const chosen = exemptions.view?.find((it) => keyOf(it) === key) ?? exemptions.view?.[0];
  const actions = (
    <>
      <Button small unavailable={readOnly} onClick={() => fillingIn.set('exemptions')}>
        Import accepted ones…
      </Button>
      <Button small unavailable={readOnly} onClick={() => setProposing(true)}>
        Propose an exemption…
      </Button>
    </>
  );
  return (
    <div className="exemptions">
      <Panel title="Exemptions" actions={actions} flush>
        <Loaded state={exemptions}>
          {(rows) => (
            <DataTable
              label="Exemptions"
              columns={COLUMNS}
              rows={rows}
              rowKey={keyOf}
              selectedKey={chosen && keyOf(chosen)}
              onSelect={(row) => setKey(keyOf(row))}
              empty={
                <Empty title="No exemptions">
                  The terminal proposes one after each outage or halt of a minute or more.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Panel>
      {chosen && (
        <ExemptionDetail
          key={keyOf(chosen) + chosen.state}
          view={chosen}
          onActed={() => setKey(keyOf(chosen))}
        />
      )}
      {proposing && <ProposeDialog date={date} onProposed={setKey} onClose={() => setProposing(false)} />}
    </div>
  );
}
