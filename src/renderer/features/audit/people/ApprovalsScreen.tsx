import { useState, type ReactNode } from 'react';
import {
  databaseTopic,
  decideProposal,
  proposalsTopic,
  proposedChangesTopic,
  type ProposalView,
} from '../../../../shared/audit/people/api';
import { useAction, useTopic, useTopicState, useTopicValue } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Empty,
  Facts,
  formatDateTime,
  Loaded,
  Notice,
  Page,
  Panel,
  Row,
  Stack,
  Stale,
  TextField,
  type Column,
} from '../../../ui';
import { PROPOSAL_LOOKS } from './looks';
import { ChangesTable } from '../ChangesTable';

function State({ state }: Pick<ProposalView, 'state'>): ReactNode {
  const { word, ...look } = PROPOSAL_LOOKS[state];
  return <Badge {...look}>{word}</Badge>;
}

const COLUMNS: Column<ProposalView>[] = [
  { title: 'State', width: 120, cell: ({ state }) => <State state={state} /> },
  { title: 'Proposed', width: 170, cell: ({ proposedUs }) => formatDateTime(proposedUs) },
  { title: 'By', width: 100, cell: ({ by }) => by },
  { title: 'Change', cell: ({ what }) => <span title={what}>{what}</span> },
  {
    title: 'Second person',
    width: 140,
    cell: ({ approver, approvers }) => approver ?? <span className="muted">{approvers.join(' or ')}</span>,
  },
];

function Changes({ id }: { id: string }): ReactNode {
  const changes = useTopic(proposedChangesTopic, id);
  return changes?.length ? <ChangesTable changes={changes} proposed /> : null;
}

function Decision({ proposal }: { proposal: ProposalView }): ReactNode {
  const { id, by, cannotApprove, cannotReject } = proposal;
  const isOwn = useTopicValue(databaseTopic, ({ person }) => person?.login === by);
  const [note, setNote] = useState('');
  const decide = useAction(decideProposal, { inline: true });
  const run = (approve: boolean): void => void decide.run({ id, approve, note });
  if (cannotReject) return <Notice tone="muted">{cannotReject}.</Notice>;
  return (
    <>
      {cannotApprove && <Notice tone="muted">{cannotApprove}.</Notice>}
      {!isOwn && (
        <TextField label="Note" hint="Needed to reject." maxLength={500} value={note} onChange={setNote} />
      )}
      {decide.error && <Notice tone="bad">{decide.error}</Notice>}
      <Row>
        {!cannotApprove && (
          <Button kind="primary" busy={decide.busy} onClick={() => run(true)}>
            Approve
          </Button>
        )}
        <Button busy={decide.busy} disabled={!isOwn && !note.trim()} onClick={() => run(false)}>
          {isOwn ? 'Take it back' : 'Reject'}
        </Button>
      </Row>
    </>
  );
}

function Proposal({ proposal }: { proposal: ProposalView }): ReactNode {
  const { id, what, state, by, reason, approver, note, atUs } = proposal;
  return (
    <Stack className="proposal">
      <strong>{what}</strong>
      <Facts
        of={[
          ['State', <State state={state} />],
          ['Proposed by', by],
          reason !== null && ['Reason', reason],
          approver !== null && ['Decided by', `${approver}, ${formatDateTime(atUs)}`],
          note !== '' && ['Note', note],
        ]}
      />
      <Changes id={id} />
      {state === 'waiting' && <Decision key={id} proposal={proposal} />}
    </Stack>
  );
}

export function ApprovalsScreen(): ReactNode {
  const state = useTopicState(proposalsTopic);
  const isUp = useTopicValue(databaseTopic, (view) => view.state === 'up');
  const [chosen, setChosen] = useState<string | null>(null);
  const rows = state.view ?? [];
  // Pinned, so that another proposal never slides under the Approve button. That goes too for the seconds in which a
  // decided one has left those that wait, and its decision has yet to arrive.
  const shown =
    chosen === null
      ? (rows.find((it) => !it.cannotApprove) ?? rows[0])
      : rows.find(({ id }) => id === chosen);
  if (shown && shown.id !== chosen) setChosen(shown.id);
  return (
    <Page columns="minmax(0, 1fr) 460px">
      <Panel title="Approvals" flush>
        {isUp === false && (
          <Stale>The firm&apos;s database is not connected, so this list may have changed.</Stale>
        )}
        <Loaded state={state}>
          {() => (
            <DataTable
              label="Proposals"
              columns={COLUMNS}
              rows={rows}
              rowKey={({ id }) => id}
              selectedKey={shown?.id}
              onSelect={({ id }) => setChosen(id)}
              empty={
                <Empty title="Nothing waits for approval">
                  A looser limit, a change of rules, a certificate or the withdrawal of an import waits here
                  for a second person.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Panel>
      <Panel title="Proposal">{shown && <Proposal proposal={shown} />}</Panel>
    </Page>
  );
}
