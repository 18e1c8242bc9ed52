import { useState, type ReactNode } from 'react';
import {
  connectDatabase,
  DATABASE_SECRET,
  databaseTopic,
  disconnectDatabase,
  type DatabaseView,
} from '../../../../shared/audit/people/api';
import { act, useAction, useTopicState } from '../../../shell';
import { Badge, Button, Facts, Form, Loaded, Notice, Row, SecretField, TextField, toast } from '../../../ui';
import { databaseLook } from './looks';
import { SentRecords } from './SentRecords';

function Standing({ view }: { view: DatabaseView }): ReactNode {
  const { person, state, fault } = view;
  const { word, tone } = databaseLook(view);
  if (!person && state === 'none') {
    return (
      <p className="muted">
        One workstation needs no database. With the firm&apos;s PostgreSQL, each person has a login and a
        role, rules and limits are shared, and loosening them takes a second person.
      </p>
    );
  }
  return (
    <>
      <Facts
        of={[
          ['State', <Badge tone={tone}>{word}</Badge>],
          person && ['Login', person.login],
          person && ['Role', person.roles.join(', ') || 'none'],
        ]}
      />
      {fault && <Notice tone="bad">{fault}</Notice>}
      {person && state !== 'up' && (
        <p className="muted">
          Trading goes on under the last approved rules and limits. A tightening holds here at once, and all
          that is recorded meanwhile is sent later.
        </p>
      )}
    </>
  );
}

function ConnectForm({ view }: { view: DatabaseView }): ReactNode {
  const [typed, setTyped] = useState<string | null>(null);
  const [password, setPassword] = useState('');
  const connect = useAction(connectDatabase, { inline: true });
  const address = typed ?? view.address;
  async function submit(): Promise<void> {
    if (connect.error) connect.clear();
    if (!(await connect.run({ address, password: password || undefined })).ok) return;
    setTyped(null);
    setPassword('');
    connect.clear();
    toast("Connected to the firm's database", 'good');
  }
  return (
    <Form onSubmit={submit} className="database-form">
      <TextField
        required
        label="Address, with your login"
        placeholder="postgresql://LOGIN@HOST:5432/DATABASE"
        hint="Off this computer it uses TLS. Add ?sslrootcert=FILE for the firm's own authority."
        value={address}
        onChange={setTyped}
      />
      {view.hasKeychain || view.password === 'environment' ? (
        <SecretField
          name={DATABASE_SECRET}
          source={view.password}
          hasKeychain={view.hasKeychain}
          value={password}
          onChange={setPassword}
        />
      ) : (
        <TextField
          label="Password"
          type="password"
          hint={`There is no keychain here, so it is not kept. For every start, set ${DATABASE_SECRET}.`}
          value={password}
          onChange={setPassword}
        />
      )}
      {connect.error && connect.error !== view.fault && <Notice tone="bad">{connect.error}</Notice>}
      <Row>
        <Button
          type="submit"
          kind="primary"
          busy={connect.busy}
          disabled={view.state === 'up' && !view.fault && typed === null && !password}
        >
          Connect
        </Button>
        {view.address && <Button onClick={() => void act(disconnectDatabase, {})}>Disconnect</Button>}
      </Row>
    </Form>
  );
}

export function DatabaseSettings(): ReactNode {
  return (
    <Loaded state={useTopicState(databaseTopic)}>
      {(view) => (
        <>
          <Standing view={view} />
          <ConnectForm view={view} />
          {view.person && <SentRecords connected={view.state === 'up'} />}
        </>
      )}
    </Loaded>
  );
}
