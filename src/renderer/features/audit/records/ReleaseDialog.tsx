import { useId, useState, type ReactNode } from 'react';
import { Button, Dialog, Form, TextArea } from '../../../ui';
import { OfficerField, useOfficerName } from './NoteForm';

interface Props {
  onRelease(release: { officer: string; reason: string }): void;
  onClose(): void;
}

export function ReleaseDialog({ onRelease, onClose }: Props): ReactNode {
  const form = useId();
  const [officer, setOfficer] = useOfficerName();
  const [reason, setReason] = useState('');
  const footer = (
    <Button type="submit" form={form} kind="primary" disabled={!reason.trim() || !officer.trim()}>
      Record the reason and export
    </Button>
  );
  return (
    <Dialog title="Include the venue's market data" onClose={onClose} footer={footer} width={520}>
      <Form id={form} onSubmit={() => onRelease({ officer, reason })}>
        <p>
          Market data may not be passed on without the venue&apos;s consent. Your name and reason are
          recorded.
        </p>
        <TextArea label="Reason" rows={3} maxLength={5000} value={reason} onChange={setReason} />
        <OfficerField width={240} value={officer} onChange={setOfficer} />
      </Form>
    </Dialog>
  );
}
