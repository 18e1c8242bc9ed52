// The venue's lists of instruments and participants.
import type { ReactNode } from 'react';
import { instrumentsTopic, type InstrumentView } from '../../../../shared/desk/api';
import { haltedTopic } from '../../../../shared/trading/halts/api';
import { participantsTopic, type ParticipantRow } from '../../../../shared/trading/post-trade/api';
import { showOnDesk, useTopic, useTopicState } from '../../../shell';
import { Badge, DataTable, formatDate, Loaded, NONE, type Column } from '../../../ui';

function InstrumentStatus({ isin, inactive }: InstrumentView): ReactNode {
  const halted = useTopic(haltedTopic, isin);
  if (inactive) return <Badge tone="muted">{inactive}</Badge>;
  if (!halted) return <Badge tone="good">Listed</Badge>;
  return (
    <Badge tone="bad" shape="pause" title={halted}>
      Halted
    </Badge>
  );
}

function term(title: string, name: keyof NonNullable<InstrumentView['terms']>): Column<InstrumentView> {
  return { title, width: 84, align: 'right', cell: (row) => row.terms?.[name] ?? NONE };
}

const INSTRUMENT_COLUMNS: Column<InstrumentView>[] = [
  { title: 'Instrument', cell: (row) => row.description, sortBy: (row) => row.description },
  { title: 'ISIN', width: 130, cell: (row) => row.isin, sortBy: (row) => row.isin },
  { title: 'Class', width: 60, cell: (row) => row.class, sortBy: (row) => row.class },
  { title: 'Currency', width: 76, cell: (row) => row.currency },
  { title: 'Maturity', width: 104, cell: (row) => formatDate(row.maturity), sortBy: (row) => row.maturity },
  { title: 'Settles', width: 104, cell: (row) => (row.settlement ? formatDate(row.settlement) : NONE) },
  term('Quoted in', 'quotedIn'),
  term('Price step', 'priceStep'),
  term('Size step', 'sizeStep'),
  term('Min. quote', 'minQuote'),
  term('Min. order', 'minOrder'),
  term('Obligation', 'minSize'),
  { title: 'Status', width: 190, cell: (row) => <InstrumentStatus {...row} /> },
];

export function InstrumentList(): ReactNode {
  return (
    <Loaded state={useTopicState(instrumentsTopic)} empty="No trading day is open yet">
      {(rows) => (
        <DataTable
          label="Instruments"
          columns={INSTRUMENT_COLUMNS}
          rows={rows}
          rowKey={(row) => row.isin}
          onOpen={(row) => showOnDesk(row.isin)}
        />
      )}
    </Loaded>
  );
}

const PARTICIPANT_COLUMNS: Column<ParticipantRow>[] = [
  {
    title: 'Participant',
    width: 280,
    cell: (row) => (row.own ? <strong>{row.name} (us)</strong> : row.name),
    sortBy: (row) => row.name,
  },
  { title: 'Code', width: 140, cell: (row) => row.participant },
  { title: 'Role', width: 200, cell: (row) => row.role, sortBy: (row) => row.role },
  {
    title: 'Central counterparty',
    width: 180,
    cell: (row) => (row.clearingMember ? 'Member' : 'Not a member'),
  },
  {
    title: 'Status',
    cell: (row) =>
      row.suspended ? <Badge tone="bad">Suspended</Badge> : <Badge tone="good">Admitted</Badge>,
  },
];

export function ParticipantList(): ReactNode {
  return (
    <Loaded state={useTopicState(participantsTopic)} empty="No trading day is open yet">
      {(rows) => (
        <DataTable
          label="Participants"
          columns={PARTICIPANT_COLUMNS}
          rows={rows}
          rowKey={(row) => row.participant}
          empty="The venue has sent no list of participants"
        />
      )}
    </Loaded>
  );
}
