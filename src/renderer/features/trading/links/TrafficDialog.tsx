import { useState, type ReactNode } from 'react';
import { formatUtc } from '../../../../shared/market/time';
import { fieldName, typeName, valueName } from '../../../../shared/protocol/fix/names';
import { ROLE_NAMES, type FixProfile, type SessionRole } from '../../../../shared/protocol/profile';
import { recentTraffic, type TrafficMessage } from '../../../../shared/trading/links/api';
import { useQuery } from '../../../shell';
import { Checkbox, Dialog, Empty, Notice, Row, Select, TextField } from '../../../ui';

/** What tells one message from the next: ids, the instrument, statuses and text. */
const TELLING_TAGS = [48, 297, 150, 58, 117, 11];

function valueOf({ fields }: TrafficMessage, tag: number): string | undefined {
  return fields.find((field) => field[0] === tag)?.[1];
}

function titleOf(message: TrafficMessage): string {
  const type = valueOf(message, 35) ?? '';
  return message.fault ? 'Garbled' : (typeName(type) ?? `35=${type}`);
}

function gistOf(message: TrafficMessage): string {
  return TELLING_TAGS.flatMap((tag) => {
    const value = valueOf(message, tag);
    return value === undefined ? [] : [valueName(tag, value) ?? value];
  }).join(' · ');
}

function matches(message: TrafficMessage, search: string): boolean {
  const text = message.fields
    .map(([tag, value]) => `${tag}=${value} ${valueName(tag, value) ?? ''}`)
    .join(' ');
  return text.toLowerCase().includes(search.trim().toLowerCase());
}

function Fields({ message }: { message: TrafficMessage }): ReactNode {
  return (
    <>
      {message.fault && <Notice tone="bad">{message.fault}</Notice>}
      <table className="table" aria-label="Fields">
        <thead>
          <tr>
            <th>Tag</th>
            <th>Field</th>
            <th>Value</th>
          </tr>
        </thead>
        <tbody>
          {message.fields.map(([tag, value], index) => (
            <tr key={index}>
              <td className="muted">{tag}</td>
              <td>{fieldName(tag)}</td>
              <td>
                {value} <span className="muted">{valueName(tag, value)}</span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {message.cut && <p className="muted">The rest of this long message was not kept.</p>}
    </>
  );
}

export function TrafficDialog({ profile, onClose }: { profile: FixProfile; onClose(): void }): ReactNode {
  const [role, setRole] = useState(profile.sessions[0]?.role ?? 'trading');
  const [heartbeats, setHeartbeats] = useState(false);
  const [search, setSearch] = useState('');
  const [paused, setPaused] = useState(false);
  const [picked, setPicked] = useState<TrafficMessage | null>(null);
  const traffic = useQuery(recentTraffic, { role, heartbeats }, { refreshMs: paused ? 0 : 1000 });
  const messages = (traffic.view ?? []).filter((message) => matches(message, search));
  const shown = picked ?? messages[0];
  const roles = profile.sessions.map((it) => ({ value: it.role, label: ROLE_NAMES[it.role] }));

  function changeRole(next: SessionRole): void {
    setRole(next);
    setPicked(null);
  }

  return (
    <Dialog title={`Messages of ${profile.name}`} width={1180} onClose={onClose}>
      <Row className="link-traffic-tools">
        <Select<SessionRole> label="Session" options={roles} value={role} onChange={changeRole} />
        <TextField label="Search" placeholder="An ISIN, an id or 297=5" value={search} onChange={setSearch} />
        <Checkbox label="Heartbeats" value={heartbeats} onChange={setHeartbeats} />
        <Checkbox label="Pause" value={paused} onChange={setPaused} />
      </Row>
      {traffic.error && <Notice tone="bad">{traffic.error}</Notice>}
      <div className="link-traffic">
        <div role="group" aria-label="Messages" tabIndex={0}>
          {messages.length === 0 && <Empty title={search ? 'No recent message matches' : 'No message yet'} />}
          {messages.map((message) => (
            <button
              key={message.id}
              type="button"
              aria-pressed={message.id === shown?.id}
              onClick={() => setPicked(message)}
            >
              <span className="muted">{formatUtc(message.atUs).slice(11, 23)}</span>
              <span>{message.direction === 'in' ? '← In' : '→ Out'}</span>
              <span className={message.fault ? 'truncate bad' : 'truncate'}>{titleOf(message)}</span>
              <span className="truncate muted">{gistOf(message)}</span>
            </button>
          ))}
        </div>
        <div role="group" aria-label="The chosen message" tabIndex={0}>
          {shown && <Fields message={shown} />}
        </div>
      </div>
      <p className="muted">
        The newest first, in UTC. Passwords and the gateway&apos;s own Logon tags are hidden.
      </p>
    </Dialog>
  );
}
