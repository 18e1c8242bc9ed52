import { useState, type ReactNode } from 'react';
import { signDayOff } from '../../../../shared/audit/records/api';
import { caseTitle, leftOpen, openWords, type Case } from '../../../../shared/audit/review/cases';
import { schemeResults, type Review } from '../../../../shared/audit/review/review';
import { useAction } from '../../../shell';
import { Button, Dialog, Facts, formatDate, Notice, Stack, TextArea, toast } from '../../../ui';
import { OfficerField, useOfficerName } from './NoteForm';

interface Props {
  review: Review;
  cases: Case[];
  onSigned(): void;
  onRefused(): void;
  onClose(): void;
}

function Listed({ title, lines }: { title: string; lines: string[] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <Stack gap={4}>
      <span className="muted">{title}</span>
      <ul className="records-life review-open" aria-label={title} tabIndex={0}>
        {lines.map((line, index) => (
          <li key={index}>{line}</li>
        ))}
      </ul>
    </Stack>
  );
}

export function SignOffDialog({ review, cases, onSigned, onRefused, onClose }: Props): ReactNode {
  const [officer, setOfficer] = useOfficerName();
  const [text, setText] = useState('');
  const sign = useAction(signDayOff, { inline: true });
  const open = leftOpen(review, cases);
  const items = review.items.filter(({ id }) => open.items.includes(id));
  const openCases = cases.filter(({ item }) => open.cases.includes(item));

  async function submit(): Promise<void> {
    if (!(await sign.run({ officer, date: review.to, text, seen: open.items })).ok) return onRefused();
    toast('Signed off', 'good');
    onSigned();
    onClose();
  }

  return (
    <Dialog
      title={`Sign off ${formatDate(review.to)}`}
      width={760}
      onClose={onClose}
      footer={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button kind="primary" busy={sign.busy} onClick={submit}>
            {sign.busy ? 'Verifying…' : 'Sign the day off'}
          </Button>
        </>
      }
    >
      <Stack gap={12}>
        <Facts of={schemeResults(review)} />
        <Listed
          title="Open cases"
          lines={openCases.map(({ date, owner, title }) => `${formatDate(date)}, with ${owner}. ${title}`)}
        />
        <Listed title="Without a case" lines={items.map(caseTitle)} />
        <Notice tone={items.length + openCases.length > 0 ? 'warn' : 'good'}>
          The record will say that you signed with {openWords(open)}.
        </Notice>
        <TextArea label="Note" rows={2} maxLength={5000} value={text} onChange={setText} />
        <OfficerField width={220} value={officer} onChange={setOfficer} />
        {sign.error && <Notice tone="bad">{sign.error}</Notice>}
      </Stack>
    </Dialog>
  );
}
