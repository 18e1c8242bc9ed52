import { useState, type ReactNode } from 'react';
import * as api from '../../../../shared/audit/notifications/api';
import { useAction, useSetting, useTopicState, type Extension } from '../../../shell';
import {
  Badge,
  Button,
  Checkbox,
  Form,
  formatDateTime,
  Loaded,
  Notice,
  NumberField,
  plural,
  Row,
  SecretField,
  Select,
  TextField,
  toast,
} from '../../../ui';

type Settings = api.Notifications;
type Status = NonNullable<typeof api.notificationsTopic.view>;
type Bound<Value> = { value: Value; onChange(value: Value): void };

const ENCRYPTIONS = [
  { value: 'starttls', label: 'STARTTLS' },
  { value: 'tls', label: 'TLS' },
  { value: 'none', label: 'None' },
] as const;

function fieldsOf<Part>(part: Part, change: (part: Part) => void) {
  return <Key extends keyof Part>(key: Key): Bound<Part[Key]> => ({
    value: part[key],
    onChange: (value) => change({ ...part, [key]: value }),
  });
}

function WholeField({
  value,
  onChange,
  ...rest
}: Bound<number> & { label: string; width: number }): ReactNode {
  return <NumberField required value={value} onChange={(typed) => onChange(typed as number)} {...rest} />;
}

function MailFields({ value, onChange }: Bound<Settings['mail']>): ReactNode {
  const field = fieldsOf(value, onChange);
  return (
    <>
      <Row>
        <TextField label="Host" width={260} placeholder="smtp.example.com" {...field('host')} />
        <WholeField label="Port" width={80} {...field('port')} />
        <Select label="Encryption" width={120} options={ENCRYPTIONS} {...field('encryption')} />
        <TextField label="User, if it asks for one" width={220} {...field('user')} />
      </Row>
      <Row>
        <TextField label="From" width={260} {...field('from')} />
        <TextField label="To, with commas between several" width={436} {...field('to')} />
      </Row>
    </>
  );
}

/** `save` comes first, so that the test is of what is on screen. */
function Test(props: { channel: api.Channel; view: api.ChannelView; save(): Promise<boolean> }): ReactNode {
  const { channel, view, save } = props;
  const test = useAction(api.testNotification, { inline: true });
  const [presses, setPresses] = useState(0);
  const fault = view.fault ?? test.error;

  async function run(): Promise<void> {
    if (!(await save())) return;
    // Only a press during a test is a repeat. One after it tests again, perhaps other settings.
    const outcome = await test.run({ channel }, String(presses));
    setPresses(presses + 1);
    if (outcome.ok) toast(outcome.result, 'good');
  }

  return (
    <>
      <Row>
        <Button busy={test.busy} aria-label={`Save and test the ${channel}`} onClick={() => void run()}>
          Save and test
        </Button>
        {test.busy && <Badge tone="info">Sending</Badge>}
        {view.sentUs !== null && (
          <Badge tone={fault ? 'muted' : 'good'}>Last sent {formatDateTime(view.sentUs)}</Badge>
        )}
        {view.waiting > 0 && <Badge tone="info">{plural(view.waiting, 'alert')} waiting</Badge>}
      </Row>
      {fault && !test.busy && <Notice tone="bad">{fault}</Notice>}
    </>
  );
}

function NotificationForm({ saved, status }: { saved: Settings; status: Status }): ReactNode {
  const [edited, setEdited] = useState<Settings | null>(null);
  const [secrets, setSecrets] = useState<Partial<Record<api.Channel, string>>>({});
  const [round, setRound] = useState(0);
  const saving = useAction(api.saveNotifications, { inline: true });
  const draft = edited ?? saved;
  const unsaved = edited !== null || Object.keys(secrets).length > 0;
  const field = fieldsOf(draft, setEdited);
  const mail = fieldsOf(draft.mail, field('mail').onChange);
  const webhook = fieldsOf(draft.webhook, field('webhook').onChange);

  function reset(): void {
    setEdited(null);
    setSecrets({});
    saving.clear();
  }

  async function save(): Promise<boolean> {
    const ok = !unsaved || (await saving.run({ ...draft, secrets })).ok;
    if (ok) reset();
    return ok;
  }

  const secret = (channel: api.Channel, label: string): ReactNode => (
    <SecretField
      name={api.SECRET_NAMES[channel]}
      label={label}
      source={status[channel].secret}
      hasKeychain={status.hasKeychain}
      value={secrets[channel] ?? ''}
      onChange={(value) => setSecrets({ ...secrets, [channel]: value })}
    />
  );

  return (
    <Form
      key={round}
      style={{ maxWidth: 704 }}
      onSubmit={async () => (await save()) && toast('Saved', 'good')}
    >
      <p className="muted">
        Nothing is sent until one of these is on. Messages name instruments, causes and verdicts, and no
        prices.
      </p>
      <Checkbox label={<strong>Send mail</strong>} {...mail('enabled')} />
      {draft.mail.enabled && (
        <>
          <MailFields {...field('mail')} />
          {draft.mail.user && secret('mail', 'Password')}
          <Test channel="mail" view={status.mail} save={save} />
        </>
      )}
      <Checkbox label={<strong>Post to a webhook</strong>} {...webhook('enabled')} />
      {draft.webhook.enabled && (
        <>
          <TextField
            label="Address"
            placeholder="https://"
            hint={`Write ${api.SECRET_MARK} for a part that is secret. Otherwise a secret goes as a bearer token.`}
            {...webhook('address')}
          />
          {secret('webhook', 'Secret')}
          <Test channel="webhook" view={status.webhook} save={save} />
        </>
      )}
      {api.enabledChannels(draft).length > 0 && (
        <>
          <strong>What is sent</strong>
          <Checkbox label="Alerts, a lost link and a failure to record" {...field('alerts')} />
          <Checkbox label="The day's summary and report, once the day is sealed" {...field('summary')} />
          <Row>
            <WholeField
              label="Minutes between messages of alerts"
              width={260}
              {...field('minutesBetweenMessages')}
            />
            <TextField
              label="The firm's certificate authority (PEM file), if any"
              width={436}
              {...field('authorityFile')}
            />
          </Row>
        </>
      )}
      {saving.error && <Notice tone="bad">{saving.error}</Notice>}
      <Row>
        <Button type="submit" kind="primary" disabled={!unsaved} busy={saving.busy}>
          Save
        </Button>
        <Button
          disabled={!unsaved}
          onClick={() => {
            reset();
            setRound(round + 1);
          }}
        >
          Discard changes
        </Button>
      </Row>
    </Form>
  );
}

function NotificationSettings(): ReactNode {
  const [saved] = useSetting(api.notificationsSetting);
  return (
    <Loaded state={useTopicState(api.notificationsTopic)}>
      {(status) => saved && <NotificationForm saved={saved} status={status} />}
    </Loaded>
  );
}

export const notificationsExtension: Extension = {
  settingsSections: [
    { id: 'notifications', title: 'Mail and webhook', order: 21, component: NotificationSettings },
  ],
};
