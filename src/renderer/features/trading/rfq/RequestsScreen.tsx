import type { ReactNode } from 'react';
import { controlPractice, statusTopic } from '../../../../shared/desk/api';
import {
  requestsTopic,
  waitingRequestsTopic,
  type EndedRequest,
  type RequestsView,
} from '../../../../shared/trading/rfq/api';
import { incomingSchema } from '../../../../shared/protocol/rfq';
import { REQUEST_NAMES } from '../../../../shared/trading/rfq/words';
import { useCannotSend } from '../../desk/ticket/sending';
import { navigate, useAction, useStale, useTopicState, useTopicValue } from '../../../shell';
import {
  Badge,
  Button,
  Count,
  DataTable,
  Empty,
  formatClock,
  Loaded,
  Page,
  Panel,
  Row,
  Stack,
  Stale,
  type Column,
  type Look,
} from '../../../ui';
import { IncomingCard } from './IncomingCard';
import { OwnCard } from './OwnCard';
import { RegistrationCard } from './RegistrationCard';
import { Tickets } from './Tickets';

const LOOKS: Record<EndedRequest['result'], Look> = {
  traded: { tone: 'good', shape: 'check' },
  notTraded: { tone: 'muted' },
  refused: { tone: 'bad' },
  unknown: { tone: 'warn' },
};

const ENDED_COLUMNS: Column<EndedRequest>[] = [
  { title: 'Time', width: 84, cell: (row) => formatClock(row.atUs) },
  { title: 'Request', width: 160, cell: (row) => row.title },
  { title: 'Outcome', width: 180, cell: (row) => <Badge {...LOOKS[row.result]}>{row.outcome}</Badge> },
  { title: 'With', width: 150, cell: (row) => row.counterparty },
  { title: 'Our side', cell: (row) => <span title={row.terms}>{row.terms}</span> },
  {
    title: 'Trade',
    width: 130,
    cell: ({ tradeId }) =>
      tradeId && (
        <Button kind="link" onClick={() => navigate('trades', { trade: tradeId })}>
          {tradeId}
        </Button>
      ),
  },
];

export function WaitingCount(): ReactNode {
  return <Count value={useTopicValue(waitingRequestsTopic, ({ count }) => count)} tone="warn" />;
}

function Provoke(): ReactNode {
  const practice = useTopicValue(statusTopic, ({ mode }) => mode === 'practice');
  const cannot = useCannotSend('services');
  const control = useAction(controlPractice);
  if (!practice) return null;
  return (
    <Row gap={2} role="group" aria-label="Receive a simulated request">
      <small className="muted">Receive a simulated:</small>
      {incomingSchema.options.map((request) => (
        <Button
          key={request}
          small
          kind="quiet"
          unavailable={cannot}
          onClick={() => void control.run({ action: 'provokeRequest', request })}
        >
          {REQUEST_NAMES[request]}
        </Button>
      ))}
    </Row>
  );
}

function cardOf(request: RequestsView['open'][number]): ReactNode {
  if (request.kind === 'incoming') return <IncomingCard key={request.orderId} request={request} />;
  if (request.kind === 'own') return <OwnCard key={request.orderId} request={request} />;
  return <RegistrationCard key={request.orderId} request={request} />;
}

export function RequestsScreen(): ReactNode {
  const state = useTopicState(requestsTopic);
  const stale = useStale();
  return (
    <Page columns="minmax(0, 1fr) clamp(400px, 29%, 560px)" rows="minmax(0, 1fr) clamp(150px, 24%, 360px)">
      <Panel title="Open requests" actions={<Provoke />}>
        {stale && <Stale>Stale: the link is down, so these may have changed or ended.</Stale>}
        <Loaded state={state}>
          {({ open }) =>
            open.length > 0 ? (
              <Stack>{open.map(cardOf)}</Stack>
            ) : (
              <Empty title="No request is open">
                Those that we receive and those that we send appear here, each with its clock.
              </Empty>
            )
          }
        </Loaded>
      </Panel>
      <Tickets />
      <Panel title="Ended today" flush className="requests-ended">
        <Loaded state={state}>
          {({ ended }) => (
            <DataTable
              label="Ended requests"
              columns={ENDED_COLUMNS}
              rows={ended}
              rowKey={(row) => row.id}
              empty="None has ended today"
            />
          )}
        </Loaded>
      </Panel>
    </Page>
  );
}
