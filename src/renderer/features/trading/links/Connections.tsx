import { useState, type ReactNode } from 'react';
import { connectProfile, linksTopic, type LinksView } from '../../../../shared/trading/links/api';
import { FILES_ONLY, linksSetting, type Profile } from '../../../../shared/protocol/profile';
import { act, useSetting, useTopicState } from '../../../shell';
import { Badge, Button, Dialog, Loaded, Row, Spacer } from '../../../ui';
import { newProfile } from './drafts';
import { Health } from './Health';
import { ProfileCard } from './ProfileCard';
import { ProfileDialog } from './ProfileDialog';
import './links.css';

const BUILT_IN = [
  {
    id: null,
    title: 'Practice market',
    name: 'the practice market',
    practice: true,
    words: 'Built in and simulated',
  },
  {
    id: FILES_ONLY,
    title: 'Files only',
    name: 'Files only',
    practice: false,
    words: 'No link to a venue. The figures come from the quote logs and reports that you import',
  },
];
type Target = Pick<Profile, 'name' | 'practice'> & { id: string | null };

function ConnectDialog({ target, onClose }: { target: Target; onClose(): void }): ReactNode {
  function connect(): void {
    onClose();
    void act(connectProfile, { id: target.id });
  }
  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" onClick={connect}>
        Connect
      </Button>
    </>
  );
  return (
    <Dialog title={`Connect to ${target.name}?`} footer={footer} onClose={onClose}>
      <p>The terminal leaves its present connection, and the quotes that it sent there are withdrawn.</p>
      {!target.practice && (
        <p className="warn">
          {target.id === FILES_ONLY ? 'What you import goes' : 'This is a live connection. Its days go'} into
          the firm's real records.
        </p>
      )}
    </Dialog>
  );
}

function Profiles({ links }: { links: LinksView }): ReactNode {
  const profiles = useSetting(linksSetting)[0]?.profiles ?? [];
  const [editing, setEditing] = useState<Profile | null>(null);
  const [target, setTarget] = useState<Target | null>(null);
  return (
    <>
      {BUILT_IN.map(({ title, words, ...it }) => (
        <section key={title} className="link-card stack" aria-label={title}>
          <Row>
            <strong>{title}</strong>
            <Badge tone={it.practice ? 'info' : 'warn'}>{it.practice ? 'Practice' : 'Live'}</Badge>
            {links.activeId === it.id && <Badge tone="good">In use</Badge>}
            <Spacer />
            {links.activeId !== it.id && (
              <Button small kind="primary" onClick={() => setTarget(it)}>
                Connect
              </Button>
            )}
          </Row>
          <span className="muted">{words}</span>
        </section>
      ))}
      {profiles.map((profile) => (
        <ProfileCard
          key={profile.id}
          profile={profile}
          links={links}
          onEdit={() => setEditing(profile)}
          onConnect={() => setTarget(profile)}
        />
      ))}
      <Row>
        <Button onClick={() => setEditing(newProfile('watchOnly'))}>Add FIX watch-only</Button>
        <Button onClick={() => setEditing(newProfile('trading'))}>Add FIX trading</Button>
        <Button onClick={() => setEditing(newProfile('websocket'))}>Add a Bestfive venue</Button>
      </Row>
      <p className="muted">
        FIX reaches a venue through the firm's gateway. It is tested against QuickFIX, and no venue has
        certified it.
      </p>
      {editing && (
        <ProfileDialog initial={editing} profiles={profiles} links={links} onClose={() => setEditing(null)} />
      )}
      {target && <ConnectDialog target={target} onClose={() => setTarget(null)} />}
    </>
  );
}

export function Connections(): ReactNode {
  return (
    <>
      <Loaded state={useTopicState(linksTopic)}>{(links) => <Profiles links={links} />}</Loaded>
      <Health />
    </>
  );
}
