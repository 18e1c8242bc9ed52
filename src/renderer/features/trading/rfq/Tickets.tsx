import type { ReactNode } from 'react';
import { requestChoicesTopic, type RequestChoices } from '../../../../shared/trading/rfq/api';
import { useCannotSend } from '../../desk/ticket/sending';
import { navigate, useReadOnly, useRoute, useTopicState } from '../../../shell';
import { Empty, Loaded, Notice, Stack, Tabs } from '../../../ui';
import { ClickTicket } from './ClickTicket';
import { RegisterTicket } from './RegisterTicket';
import { RfqTicket } from './RfqTicket';
import { useFirstInstrument } from './ticket-parts';

const TICKETS = [
  { id: 'rfq', title: 'Request quotes', component: RfqTicket },
  { id: 'click', title: 'Click to trade', component: ClickTicket },
  { id: 'register', title: 'Register a trade', component: RegisterTicket },
] as const;

function TicketTabs({ choices }: { choices: RequestChoices }): ReactNode {
  const { params } = useRoute();
  const cannot = useCannotSend('services');
  const first = useFirstInstrument(choices.instruments);
  const ticket = TICKETS.find(({ id }) => id === params.ticket) ?? TICKETS[0];
  if (!first)
    return (
      <Empty title="Nothing to ask for">
        The firm&apos;s role allows no request in any of today&apos;s instruments.
      </Empty>
    );
  return (
    <Tabs
      label="New request"
      tabs={TICKETS}
      value={ticket.id}
      onChange={(id) => navigate('requests', { ticket: id })}
    >
      <Stack className="padded">
        {cannot && <Notice tone="muted">{cannot}</Notice>}
        <ticket.component choices={choices} first={first} />
      </Stack>
    </Tabs>
  );
}

export function Tickets(): ReactNode {
  const readOnly = useReadOnly();
  const choices = useTopicState(requestChoicesTopic);
  return (
    <div className="panel requests-tickets">
      {readOnly && !choices.view ? (
        <Empty title={readOnly} />
      ) : (
        <Loaded state={choices}>{(view) => <TicketTabs choices={view} />}</Loaded>
      )}
    </div>
  );
}
