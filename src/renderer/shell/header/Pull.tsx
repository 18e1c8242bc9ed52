import type { ReactNode } from 'react';
import { pullQuotes, statusTopic, type StatusView } from '../../../shared/desk/api';
import { Badge, Button, formatClock, Keys, plural } from '../../ui';
import { act } from '../actions';
import { runCommand } from '../commands';
import { useTopic } from '../core';

export const PULL_HOTKEY = 'f9';

export function pullAll(): unknown {
  return act(pullQuotes, {});
}

function PullNews({ pull }: { pull: NonNullable<StatusView['pull']> }): ReactNode {
  if (pull.state === 'waiting')
    return (
      <Badge tone="bad" filled>
        Pull not sent: waiting for the link
      </Badge>
    );
  if (pull.state === 'sent')
    return (
      <Badge tone="warn" filled>
        Pull sent, not yet confirmed
      </Badge>
    );
  return (
    <Badge tone="good" shape="check" filled title={`Pulled at ${formatClock(pull.atUs)}`}>
      Venue confirmed {plural(pull.count, 'quote')} pulled
    </Badge>
  );
}

export function Pull(): ReactNode {
  const status = useTopic(statusTopic);
  return (
    <div className="pull">
      <span role="status">{status?.pull && <PullNews pull={status.pull} />}</span>
      {status && (status.liveQuotes > 0 || !status.pull) && (
        <span className="live-quotes muted">
          {plural(status.liveQuotes, 'quote')} {status.link.state === 'up' ? 'live' : 'unknown'}
        </span>
      )}
      {!status?.unsupported.pull && (
        <>
          {' '}
          <Button title="Pull by group or trader" onClick={() => runCommand('pullSome')}>
            Pull…
          </Button>
          <Button
            kind="danger"
            aria-label="Pull all quotes"
            aria-keyshortcuts="F9"

            onClick={pullAll}
          >
            Pull all quotes <Keys of={PULL_HOTKEY} />
          </Button>
        </>
      )}
    </div>
  );
}
