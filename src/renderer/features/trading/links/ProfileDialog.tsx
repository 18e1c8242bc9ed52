import { useId, useState, type ReactNode } from 'react';
import { saveProfile, type LinksView } from '../../../../shared/trading/links/api';
import { profileSchema, secretName, type Profile } from '../../../../shared/protocol/profile';
import { useAction } from '../../../shell';
import { Button, Checkbox, Dialog, Form, Notice, Row, Stack, TextField } from '../../../ui';
import { idFor } from './drafts';
import { FixFields } from './FixFields';
import { PasswordField, type Secrets } from './PasswordField';

interface Props {
  /** A new one has no id yet. */
  initial: Profile;
  profiles: readonly Profile[];
  links: LinksView;
  onClose(): void;
}

const FILES = [
  ['authorityFile', "The firm's authority"],
  ['certificateFile', 'Client certificate'],
  ['keyFile', 'Client key'],
] as const;

export function ProfileDialog({ initial, profiles, links, onClose }: Props): ReactNode {
  const formId = useId();
  const [draft, setDraft] = useState(initial);
  // By what follows the profile's id in the name, since a new profile's id changes as its name is typed.
  const [typed, setTyped] = useState<Record<string, string>>({});
  const [submitted, setSubmitted] = useState(false);
  const save = useAction(saveProfile, { inline: true });

  const profile = { ...draft, id: initial.id || idFor(draft.name, profiles) };
  const issues = (submitted && profileSchema.safeParse(profile).error?.issues) || [];
  const errorOf = (path: string): string | undefined =>
    issues.find((it) => it.path.join('.') === path)?.message;
  const change = (part: Partial<Profile>): void => setDraft({ ...draft, ...part } as Profile);
  const stem = secretName(profile.id);
  const secrets: Secrets = {
    links,
    typed: Object.fromEntries(Object.entries(typed).map(([rest, value]) => [stem + rest, value])),
    onType: (name, value) => setTyped({ ...typed, [name.slice(stem.length)]: value }),
  };

  async function submit(): Promise<void> {
    setSubmitted(true);
    if (!profileSchema.safeParse(profile).success) return;
    if ((await save.run({ profile, secrets: secrets.typed })).ok) onClose();
  }

  const footer = (
    <>
      {issues.length > 0 && (
        <span className="bad" role="alert">
          Some fields need correcting.
        </span>
      )}
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" type="submit" form={formId} busy={save.busy}>
        Save
      </Button>
    </>
  );
  return (
    <Dialog
      title={initial.id ? `Edit ${initial.name}` : 'New connection'}
      width={780}
      footer={footer}
      onClose={onClose}
    >
      <Form id={formId} onSubmit={submit}>
        <Row className="link-fields">
          <TextField
            label="Name"
            width={300}
            error={errorOf('name')}
            value={draft.name}
            onChange={(name) => change({ name })}
          />
          <TextField
            label="Venue"
            width={260}
            hint="Optional: as your schemes name it"
            error={errorOf('venue')}
            value={draft.venue ?? ''}
            onChange={(venue) => change({ venue: venue || undefined })}
          />
        </Row>
        <Checkbox
          label="Practice: the other end is simulated, and its records are kept apart"
          value={draft.practice}
          onChange={(practice) => change({ practice })}
        />
        {profile.protocol === 'fix' ? (
          <FixFields profile={profile} secrets={secrets} errorOf={errorOf} onChange={change} />
        ) : (
          <>
            <Row className="link-fields">
              <TextField
                label="Address"
                placeholder="wss://"
                width={420}
                error={errorOf('url')}
                value={profile.url}
                onChange={(url) => change({ url })}
              />
              <TextField
                label="Participant"
                width={160}
                error={errorOf('participant')}
                value={profile.participant}
                onChange={(participant) => change({ participant })}
              />
            </Row>
            <PasswordField name={stem} secrets={secrets} />
          </>
        )}
        <fieldset className="link-group">
          <legend>Encryption</legend>
          <Stack>
            <Row className="link-fields">
              {FILES.map(([key, label]) => (
                <TextField
                  key={key}
                  label={label}
                  width={220}
                  hint="The path of a PEM file, if any"
                  error={errorOf(key)}
                  value={draft[key]}
                  onChange={(path) => change({ [key]: path })}
                />
              ))}
            </Row>
            <Checkbox
              label="Allow plain text to another computer, as over a private line"
              value={draft.allowPlainText}
              onChange={(allowPlainText) => change({ allowPlainText })}
            />
          </Stack>
        </fieldset>
        {save.error && <Notice tone="bad">{save.error}</Notice>}
      </Form>
    </Dialog>
  );
}
