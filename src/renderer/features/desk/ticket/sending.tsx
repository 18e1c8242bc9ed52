// What the quote and order tickets share: why nothing can be sent, and the way past a pre-trade limit.
import { useState, type ReactNode } from 'react';
import { isLimitRefusal } from '../../../../shared/trading/risk/api';
import { marketTopic, statusTopic, type TicketView } from '../../../../shared/desk/api';
import { haltedTopic } from '../../../../shared/trading/halts/api';
import { useReadOnly, useTopic, useTopicValue } from '../../../shell';
import { Button, formatClock, Notice, Row, TextField } from '../../../ui';

/** Why this window cannot send such a command now, or null. */
export function useCannotSend(what: 'quotes' | 'orders' | 'services'): string | null {
  const readOnly = useReadOnly();
  const link = useTopicValue(
    statusTopic,
    ({ unsupported, link }) => unsupported[what] ?? (link.state === 'up' ? null : 'The link is down'),
  );
  const closed = useTopicValue(marketTopic, (market) => market.phase === 'closed');
  return readOnly ?? link ?? (closed ? 'The market is closed' : null);
}

interface ObstacleProps {
  isin: string;
  cannotSend: string | null;
  /** The preview's, which tells of a halt only once the ticket is filled in. */
  fault: string | null | undefined;
}

/** What stands in the way, whatever is typed. */
export function Obstacle({ isin, cannotSend, fault }: ObstacleProps): ReactNode {
  const halted = useTopic(haltedTopic, isin);
  const words = cannotSend ?? (halted === fault ? null : halted);
  return words && <Notice tone="muted">{words}</Notice>;
}

export function rejectionWords({ by, atUs, reason }: NonNullable<TicketView['rejection']>): string {
  return `${by === 'venue' ? 'Rejected by the venue' : 'Refused'} at ${formatClock(atUs)}: ${reason}`;
}

function Override({ onSend }: { onSend(reason: string): unknown }): ReactNode {
  const [reason, setReason] = useState('');
  const send = (): unknown => reason.trim() && onSend(reason);
  return (
    <Row className="ticket-override">
      <TextField
        label="Reason for the override"
        hideLabel
        placeholder="Reason, which is recorded"
        maxLength={500}
        autoFocus
        value={reason}
        onChange={setReason}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return;
          event.preventDefault();
          send();
        }}
      />
      <Button small kind="danger" disabled={!reason.trim()} onClick={send}>
        Override once
      </Button>
    </Row>
  );
}

interface RefusalProps {
  /** Of the last attempt from this ticket. */
  error: string | null;
  rejection: TicketView['rejection'];
  onOverride(reason: string): unknown;
}

export function Refusal({ error, rejection, onOverride }: RefusalProps): ReactNode {
  const words = error ?? (rejection && rejectionWords(rejection));
  if (!words) return null;
  return (
    <>
      <Notice tone="bad">{words}</Notice>
      {error && isLimitRefusal(error) && <Override onSend={onOverride} />}
    </>
  );
}
