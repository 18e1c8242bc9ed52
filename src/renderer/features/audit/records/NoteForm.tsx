import { useState, type ReactNode } from 'react';
import { addNote, signDayOff } from '../../../../shared/audit/records/api';
import type { IsoDate } from '../../../../shared/market/dates';
import { officerSetting } from '../../../../shared/audit/records/settings';
import { useAction, useSetting, type Outcome } from '../../../shell';
import { Button, Form, Notice, Row, TextArea, TextField, toast } from '../../../ui';

interface Props {
  date: IsoDate;
  /** The entry that a note is about. Only a whole day can be signed off. */
  entry: number | null;
  cannotSign?: string | null;
  onWritten(): void;
}

/** The name last used, until another is typed. */
export function useOfficerName(): [string, (name: string) => void] {
  const [saved] = useSetting(officerSetting);
  const [typed, setTyped] = useState<string | null>(null);
  return [typed ?? saved?.name ?? '', setTyped];
}

export function NoteForm({ date, entry, cannotSign, onWritten }: Props): ReactNode {
  const [officer, setOfficer] = useOfficerName();
  const [text, setText] = useState('');
  const [error, setError] = useState<string | null>(null);
  const note = useAction(addNote, { inline: true });
  const sign = useAction(signDayOff, { inline: true });

  function finish(outcome: Outcome<undefined>, words: string): void {
    setError(outcome.ok ? null : outcome.error);
    if (!outcome.ok) return;
    setText('');
    toast(words, 'good');
    onWritten();
  }

  return (
    <Form onSubmit={async () => finish(await note.run({ officer, date, text, entry }), 'Note added')}>
      <TextArea
        label={entry === null ? 'Note' : `Note on entry ${entry}`}
        rows={2}
        maxLength={5000}
        value={text}
        onChange={setText}
      />
      <Row fields>
        <TextField label="Your name" width={180} maxLength={100} value={officer} onChange={setOfficer} />
        <Button type="submit" busy={note.busy}>
          Add note
        </Button>
        {entry === null && (
          <Button
            kind="primary"
            busy={sign.busy}
            unavailable={cannotSign}
            onClick={async () => finish(await sign.run({ officer, date, text }), 'Signed off')}
          >
            {sign.busy ? 'Verifying…' : 'Sign the day off'}
          </Button>
        )}
      </Row>
      {error && <Notice tone="bad">{error}</Notice>}
    </Form>
  );
}
