import type { ReactNode } from 'react';
import {
  FIX_VERSION_NAMES,
  FIX_VERSIONS,
  ROLE_NAMES,
  secretName,
  type FixSessionProfile,
} from '../../../../shared/protocol/profile';
import { Checkbox, NumberField, Row, Select, Stack, TextField } from '../../../ui';
import { PasswordField, type Secrets } from './PasswordField';

const VERSIONS = FIX_VERSIONS.map((value) => ({ value, label: FIX_VERSION_NAMES[value] }));
const RESETS = [
  { value: 'daily', label: 'Each day' },
  { value: 'logon', label: 'At each logon' },
  { value: 'never', label: 'Never' },
] as const;

interface Props {
  profileId: string;
  session: FixSessionProfile;
  secrets: Secrets;
  errorOf(field: string): string | undefined;
  onChange(change: Partial<FixSessionProfile>): void;
}

export function SessionFields({ profileId, session, secrets, errorOf, onChange }: Props): ReactNode {
  const bind = <Key extends keyof FixSessionProfile>(
    key: Key,
  ): { value: FixSessionProfile[Key]; onChange(value: FixSessionProfile[Key]): void } => ({
    value: session[key],
    onChange: (value) => onChange({ [key]: value }),
  });
  const text = (
    key: 'host' | 'senderCompId' | 'targetCompId' | 'username' | 'logonTags' | 'headerTags',
    label: string,
    width: number,
  ): ReactNode => <TextField label={label} width={width} error={errorOf(key)} {...bind(key)} />;
  const count = (
    key: 'port' | 'heartbeatSeconds' | 'probeSeconds',
    label: string,
    width: number,
  ): ReactNode => (
    <NumberField
      label={label}
      width={width}
      error={errorOf(key)}
      value={session[key] || null}
      onChange={(value) => onChange({ [key]: value ?? 0 })}
    />
  );
  return (
    <fieldset className="link-group">
      <legend>{ROLE_NAMES[session.role]} session</legend>
      <Stack>
        <Row className="link-fields">
          {text('host', 'Host', 210)}
          {count('port', 'Port', 70)}
          {text('senderCompId', 'SenderCompID', 125)}
          {text('targetCompId', 'TargetCompID', 125)}
          {text('username', 'Username', 125)}
        </Row>
        <Row className="link-fields">
          <Select label="Version" width={210} options={VERSIONS} {...bind('version')} />
          {text('headerTags', 'Tags in every header (50=DESK|57=BONDS)', 340)}
        </Row>
        <Checkbox label="Use TLS" {...bind('tls')} />
        <PasswordField name={secretName(profileId, session.role)} secrets={secrets} />
        <details open={['heartbeatSeconds', 'probeSeconds', 'logonTags'].some(errorOf) || undefined}>
          <summary>Sequence numbers, heartbeats and recovery</summary>
          <Stack>
            <Row className="link-fields">
              <Select label="Numbers start again" width={140} options={RESETS} {...bind('reset')} />
              {count('heartbeatSeconds', 'Heartbeat, s', 90)}
              {count('probeSeconds', 'Test request after, s', 130)}
              {text('logonTags', 'More Logon tags (TAG=VALUE|…)', 280)}
            </Row>
            {session.role !== 'marketData' && (
              <>
                <Checkbox
                  label="The gateway answers requests for the status of quotes and orders"
                  {...bind('listsQuotes')}
                />
                <Checkbox
                  label="The gateway answers requests for the day's trades"
                  {...bind('listsTrades')}
                />
              </>
            )}
          </Stack>
        </details>
      </Stack>
    </fieldset>
  );
}
