import type { ReactNode } from 'react';
import { dismissWarnings, statusTopic } from '../../../shared/desk/api';
import { act, useTopic } from '../../shell';
import { pullAll } from '../../shell/header/Pull';
import { Button, Notice } from '../../ui';

/** What is wrong with the terminal itself, on every screen. */
export function Alarms(): ReactNode {
  const status = useTopic(statusTopic);
  if (!status) return null;
  const { mode, noAnswer, link, recording, warnings } = status;
  return (
    <>
      {noAnswer !== null && (
        <Notice
          tone="bad"
          banner
          actions={
            <Button small kind="danger" onClick={pullAll}>
              Pull everything now
            </Button>
          }
        >
          <strong>The venue has not answered for 5 seconds.</strong> Call it now: {noAnswer}
        </Notice>
      )}
      {recording.state === 'failed' && (
        <Notice tone="bad" banner>
          <strong>Nothing is being recorded, so nothing but a pull is sent.</strong> {recording.reason}
        </Notice>
      )}
      {mode !== 'review' && link.state === 'down' && (
        <Notice tone="warn" banner>
          <strong>The link is down, so prices and quotes are stale.</strong> {link.reason}
        </Notice>
      )}
      {warnings.length > 0 && (
        <Notice
          tone="warn"
          banner
          actions={
            <Button small onClick={() => act(dismissWarnings, {})}>
              Dismiss
            </Button>
          }
        >
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Notice>
      )}
    </>
  );
}
