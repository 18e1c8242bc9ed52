import { useState, type ReactNode } from 'react';
import { signDayOff } from '../../../../shared/audit/records/api';
import { leftOpen, openWords, type Case } from '../../../../shared/audit/review/cases';
import { countsInWords, schemeResults, type Review } from '../../../../shared/audit/review/review';
import { useAction } from '../../../shell';
import { Button, Dialog, Facts, formatDate, Notice, Stack, TextArea, TextField, toast } from '../../../ui';
import { useOfficerName } from './NoteForm';

interface Props {
  review: Review;
  cases: Case[];
  onSigned(): void;
  onRefused(): void;
  onClose(): void;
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
      width={640}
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
        <Facts
          of={[...schemeResults(review), items.length > 0 && ['Without a case', countsInWords(items)]]}
        />
        {openCases.length > 0 && (
          <ul className="records-life review-open" aria-label="Open cases" tabIndex={0}>
            {openCases.map(({ item, date, owner, title }) => (
              <li key={item}>
                <span className="muted">
                  {formatDate(date)}, with {owner}:
                </span>{' '}
                {title}
              </li>
            ))}
          </ul>
        )}
        <Notice tone={items.length + openCases.length > 0 ? 'warn' : 'good'}>
          The record will say that you signed with {openWords(open)}.
        </Notice>
        <TextArea label="Note" rows={2} maxLength={5000} value={text} onChange={setText} />
        <TextField label="Your name" width={220} maxLength={100} value={officer} onChange={setOfficer} />
        {sign.error && <Notice tone="bad">{sign.error}</Notice>}
      </Stack>
    </Dialog>
  );
}
