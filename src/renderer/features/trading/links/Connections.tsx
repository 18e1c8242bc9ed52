import { useState, type ReactNode } from 'react';
import { connectProfile, linksTopic, type LinksView } from '../../../../shared/trading/links/api';
import { linksSetting, type Profile } from '../../../../shared/protocol/profile';
import { act, useSetting, useTopicState } from '../../../shell';
import { Badge, Button, Dialog, Loaded, Row, Spacer } from '../../../ui';
import { newProfile } from './drafts';
import { Health } from './Health';
import { ProfileCard } from './ProfileCard';
import { ProfileDialog } from './ProfileDialog';
import './links.css';

const BUILT_IN = { id: null, name: 'the practice market', practice: true };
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
        <p className="warn">This is a live connection. Its days go into the firm's real records.</p>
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
      <section className="link-card stack" aria-label="Practice market">
        <Row>
          <strong>Practice market</strong>
          <Badge tone="info">Practice</Badge>
          {links.activeId === null && <Badge tone="good">In use</Badge>}
          <Spacer />
          {links.activeId !== null && (
            <Button small kind="primary" onClick={() => setTarget(BUILT_IN)}>
              Connect
            </Button>
          )}
        </Row>
        <span className="muted">Built in and simulated</span>
      </section>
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
