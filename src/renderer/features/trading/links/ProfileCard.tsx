import { useState, type ReactNode } from 'react';
import {
  deleteProfile,
  testProfile,
  type LinksView,
  type TestResult,
} from '../../../../shared/trading/links/api';
import type { Profile } from '../../../../shared/protocol/profile';
import { act, useAction } from '../../../shell';
import { Badge, Button, Dialog, Notice, Row, Spacer } from '../../../ui';
import { summaryOf } from './drafts';
import { SequenceDialog } from './SequenceDialog';
import { TrafficDialog } from './TrafficDialog';

interface Props {
  profile: Profile;
  links: LinksView;
  onEdit(): void;
  onConnect(): void;
}

export function ProfileCard({ profile, links, onEdit, onConnect }: Props): ReactNode {
  const [dialog, setDialog] = useState<'sequence' | 'messages' | 'delete' | null>(null);
  const [results, setResults] = useState<TestResult[]>([]);
  const test = useAction(testProfile, { inline: true });
  const inUse = links.activeId === profile.id;
  const whileInUse = inUse ? 'Not while this profile is in use' : null;
  const close = (): void => setDialog(null);

  async function runTest(): Promise<void> {
    setResults([]);
    const outcome = await test.run({ id: profile.id });
    if (outcome.ok) setResults(outcome.result);
  }

  return (
    <section className="link-card stack" aria-label={profile.name}>
      <Row>
        <strong>{profile.name}</strong>
        <Badge tone={profile.practice ? 'info' : 'warn'}>{profile.practice ? 'Practice' : 'Live'}</Badge>
        {inUse && <Badge tone="good">In use</Badge>}
        <Spacer />
        {inUse && profile.protocol === 'fix' && (
          <Button small onClick={() => setDialog('messages')}>
            Messages
          </Button>
        )}
        <Button small busy={test.busy} onClick={runTest}>
          Test
        </Button>
        <Button small onClick={onEdit}>
          Edit
        </Button>
        {profile.protocol === 'fix' && (
          <Button small unavailable={whileInUse} onClick={() => setDialog('sequence')}>
            Sequence numbers
          </Button>
        )}
        <Button small unavailable={whileInUse} onClick={() => setDialog('delete')}>
          Delete
        </Button>
        <Button small kind="primary" onClick={onConnect}>
          {inUse ? 'Reconnect' : 'Connect'}
        </Button>
      </Row>
      <span className="muted">{summaryOf(profile)}</span>
      {inUse && links.changed && <Notice tone="info">The changes take effect when you reconnect.</Notice>}
      {test.busy && <span className="muted">Logging on…</span>}
      {test.error && <Notice tone="bad">{test.error}</Notice>}
      {results.map(({ session, ok, words }) => (
        <Notice key={session} tone={ok ? 'good' : 'bad'}>
          {session}: {words}
        </Notice>
      ))}
      {dialog === 'sequence' && profile.protocol === 'fix' && (
        <SequenceDialog profile={profile} onClose={close} />
      )}
      {dialog === 'messages' && profile.protocol === 'fix' && (
        <TrafficDialog profile={profile} onClose={close} />
      )}
      {dialog === 'delete' && (
        <Dialog
          title={`Delete ${profile.name}?`}
          onClose={close}
          footer={
            <>
              <Button onClick={close}>Cancel</Button>
              <Button kind="danger" onClick={() => act(deleteProfile, { id: profile.id }).then(close)}>
                Delete
              </Button>
            </>
          }
        >
          Its passwords leave the keychain. The records made on it stay.
        </Dialog>
      )}
    </section>
  );
}
