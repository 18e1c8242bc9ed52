import { useState, type ReactNode } from 'react';
import { saveCase } from '../../../../shared/audit/review/api';
import { CAUSES, type Case } from '../../../../shared/audit/review/cases';
import { useAction } from '../../../shell';
import { Button, Form, formatDateTime, Notice, Row, Select, TextArea, TextField, toast } from '../../../ui';
import { OfficerField, useOfficerName } from './NoteForm';

interface Props {
  about: Pick<Case, 'item' | 'date' | 'title'>;
  found: Case | undefined;
  onSaved(): void;
}

function Steps({ steps }: Case): ReactNode {
  return (
    <ul className="records-lines" aria-label="Steps of the case">
      {steps.map(({ title, officer, atUs, text }, index) => (
        <li key={index}>
          <strong>{title}</strong>
          <span className="muted truncate">
            {officer}, {formatDateTime(atUs)}
          </span>
          {text && <p dir="auto">{text}</p>}
        </li>
      ))}
    </ul>
  );
}

export function CaseForm({ about: { item, date, title }, found, onSaved }: Props): ReactNode {
  const [officer, setOfficer] = useOfficerName();
  const [typedOwner, setOwner] = useState<string | null>(null);
  const [chosenCause, setCause] = useState<string | null>(null);
  const [text, setText] = useState('');
  const save = useAction(saveCase, { inline: true });
  const owner = typedOwner ?? found?.owner ?? officer;
  const cause = CAUSES.find((it) => it === (chosenCause ?? found?.cause)) ?? null;
  const closed = found?.state === 'closed';

  async function send(state: Case['state'], done: string): Promise<void> {
    if (!(await save.run({ item, date, title, officer, owner, cause, text, state })).ok) return;
    setText('');
    toast(done, 'good');
    onSaved();
  }

  return (
    <Form
      className="records-section"
      aria-label="Case"
      onSubmit={() => send(found?.state ?? 'open', found ? 'Saved' : 'Case opened')}
    >
      {found && <Steps {...found} />}
      <Row fields>
        <OfficerField width={176} value={officer} onChange={setOfficer} />
        <TextField label="Owner of the case" width={176} maxLength={100} value={owner} onChange={setOwner} />
      </Row>
      <Select
        label="Cause"
        options={[...(found?.cause ? [] : [{ value: '', label: 'Not known yet' }]), ...CAUSES]}
        value={cause ?? ''}
        onChange={setCause}
      />
      <TextArea label="Note on the case" rows={2} maxLength={5000} value={text} onChange={setText} />
      {save.error && <Notice tone="bad">{save.error}</Notice>}
      <Row>
        <Button type="submit" busy={save.busy}>
          {found ? 'Save' : 'Open a case'}
        </Button>
        <Button
          busy={save.busy}
          onClick={() => (closed ? send('open', 'Case opened again') : send('closed', 'Case closed'))}
        >
          {closed ? 'Open it again' : found ? 'Close the case' : 'Close at once'}
        </Button>
      </Row>
    </Form>
  );
}
