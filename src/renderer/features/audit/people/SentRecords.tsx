import type { ReactNode } from 'react';
import { sendingTopic, sendRecords, type SendingView } from '../../../../shared/audit/database/api';
import { formatMinute } from '../../../../shared/market/time';
import { useAction, useTopic } from '../../../shell';
import { Button, Notice, Row } from '../../../ui';

function heldWords({ latest, running }: SendingView): string {
  if (!latest) return running ? 'Sending the records…' : 'No day has been sent since the start.';
  const { date, atUs } = latest;
  return atUs === null ? `${date} is sealed and sent.` : `${date} was last sent at ${formatMinute(atUs)}.`;
}

/** Nothing in a review, which records no day. */
export function SentRecords({ connected }: { connected: boolean }): ReactNode {
  const view = useTopic(sendingTopic);
  const send = useAction(sendRecords);
  if (!view) return null;
  return (
    <>
      <p>
        {heldWords(view)} <span className="muted">A day goes each hour, and when it is sealed.</span>
      </p>
      {view.faults.map((fault) => (
        <Notice key={fault} tone="bad">
          {fault}
        </Notice>
      ))}
      <Row>
        <Button busy={view.running} disabled={!connected} onClick={() => void send.run({})}>
          Send now
        </Button>
      </Row>
    </>
  );
}
