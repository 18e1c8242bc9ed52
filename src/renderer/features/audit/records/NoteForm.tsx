import { useState, type ReactNode } from 'react';
import { addNote } from '../../../../shared/audit/records/api';
import type { CheckedLine } from '../../../../shared/audit/records/review';
import type { IsoDate } from '../../../../shared/market/dates';
import { officerSetting } from '../../../../shared/audit/records/settings';
import { useAction, useLogin, useSetting } from '../../../shell';
import { Badge, Button, Form, formatDateTime, Notice, Row, TextArea, TextField, toast } from '../../../ui';
import { lineText } from '../../../../shared/audit/review/cases';

interface Props {
  date: IsoDate;
  /** The entry that a note is about. */
  entry: number | null;
  onWritten(): void;
}

/** The name last used, until another is typed. With the firm's database it is the login. */
export function useOfficerName(): [string, (name: string) => void] {
  const [saved] = useSetting(officerSetting);
  const [typed, setTyped] = useState<string | null>(null);
  return [useLogin() ?? typed ?? saved?.name ?? '', setTyped];
}

export function OfficerField(props: {
  width: number;
  value: string;
  onChange(name: string): void;
}): ReactNode {
  return <TextField label="Your name" maxLength={100} disabled={Boolean(useLogin())} {...props} />;
}

function Line({ line }: { line: CheckedLine }): ReactNode {
  return (
    <li>
      <strong>{line.title}</strong>
      <span className="muted truncate">
        {line.officer}, {formatDateTime(line.atUs)}
      </span>
      {line.overtaken && <Badge tone="warn">The day or its facts have changed since</Badge>}
      {line.fault && <p className="bad">{line.fault}</p>}
      <p dir="auto">{lineText(line)}</p>
    </li>
  );
}

export function WrittenLines({ lines }: { lines: CheckedLine[] }): ReactNode {
  return lines.length === 0 ? (
    <span className="muted">None yet. They are kept in your own firm log, and never change the records.</span>
  ) : (
    <ul className="records-lines">
      {lines.map((line, index) => (
        <Line key={index} line={line} />
      ))}
    </ul>
  );
}

export function NoteForm({ date, entry, onWritten }: Props): ReactNode {
  const [officer, setOfficer] = useOfficerName();
  const [text, setText] = useState('');
  const note = useAction(addNote, { inline: true });

  async function submit(): Promise<void> {
    if (!(await note.run({ officer, date, text, entry })).ok) return;
    setText('');
    toast('Note added', 'good');
    onWritten();
  }

  return (
    <Form onSubmit={submit}>
      <TextArea
        label={entry === null ? 'Note' : `Note on entry ${entry}`}
        rows={2}
        maxLength={5000}
        value={text}
        onChange={setText}
      />
      <Row fields>
        <OfficerField width={180} value={officer} onChange={setOfficer} />
        <Button type="submit" busy={note.busy}>
          Add note
        </Button>
      </Row>
      {note.error && <Notice tone="bad">{note.error}</Notice>}
    </Form>
  );
}
