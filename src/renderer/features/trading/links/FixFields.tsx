import type { ReactNode } from 'react';
import {
  ROLE_NAMES,
  SESSION_ROLES,
  type FixProfile,
  type SessionRole,
} from '../../../../shared/protocol/profile';
import { Checkbox, Row, Stack, TextField } from '../../../ui';
import { DialectFields } from './DialectFields';
import { newSession } from './drafts';
import type { Secrets } from './PasswordField';
import { SessionFields } from './SessionFields';

interface Props {
  profile: FixProfile;
  secrets: Secrets;
  errorOf(path: string): string | undefined;
  onChange(change: Partial<FixProfile>): void;
}

export function FixFields({ profile, secrets, errorOf, onChange }: Props): ReactNode {
  const { sessions, tags } = profile;
  const has = (role: SessionRole): boolean => sessions.some((it) => it.role === role);
  const toggle = (role: SessionRole, wanted: boolean): void =>
    onChange({
      sessions: wanted ? [...sessions, newSession(role)] : sessions.filter((it) => it.role !== role),
    });
  return (
    <>
      <Row role="group" aria-label="Sessions" gap={16}>
        {SESSION_ROLES.map((role) => (
          <Checkbox
            key={role}
            label={ROLE_NAMES[role]}
            value={has(role)}
            onChange={(wanted) => toggle(role, wanted)}
          />
        ))}
        {!has('trading') && <span className="muted">Watch-only: it can neither quote nor pull.</span>}
      </Row>
      {errorOf('sessions') && <p className="bad">Sessions: {errorOf('sessions')}</p>}
      {sessions.map((session, index) => (
        <SessionFields
          key={session.role}
          profileId={profile.id}
          session={session}
          secrets={secrets}
          errorOf={(field) => errorOf(`sessions.${index}.${field}`)}
          onChange={(change) =>
            onChange({ sessions: sessions.map((it) => (it === session ? { ...it, ...change } : it)) })
          }
        />
      ))}
      <fieldset className="link-group">
        <legend>The gateway's tags</legend>
        <Stack>
          <DialectFields
            tags={tags}
            errorOf={(field) => errorOf(`tags.${field}`)}
            onChange={(change) => onChange({ tags: { ...tags, ...change } })}
          />
          {has('trading') && (
            <Checkbox
              label="Send quotes that are ready together as one MassQuote"
              value={profile.massQuotes}
              onChange={(massQuotes) => onChange({ massQuotes })}
            />
          )}
        </Stack>
      </fieldset>
      <TextField
        label="Whom to call when the venue does not answer"
        error={errorOf('contact')}
        value={profile.contact}
        onChange={(contact) => onChange({ contact })}
      />
    </>
  );
}
