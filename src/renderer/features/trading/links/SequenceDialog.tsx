import { useId, useState, type ReactNode } from 'react';
import { setSequenceNumbers } from '../../../../shared/trading/links/api';
import { ROLE_NAMES, type FixProfile, type SessionRole } from '../../../../shared/protocol/profile';
import { useAction } from '../../../shell';
import { Button, Dialog, Form, Notice, NumberField, Row, Select, toast } from '../../../ui';

export function SequenceDialog({ profile, onClose }: { profile: FixProfile; onClose(): void }): ReactNode {
  const formId = useId();
  const [role, setRole] = useState(profile.sessions[0]?.role ?? 'trading');
  const [nextOut, setNextOut] = useState<number | null>(1);
  const [nextIn, setNextIn] = useState<number | null>(1);
  const set = useAction(setSequenceNumbers, { inline: true });
  const roles = profile.sessions.map((it) => ({ value: it.role, label: ROLE_NAMES[it.role] }));

  async function submit(): Promise<void> {
    if (!(await set.run({ id: profile.id, role, nextOut: nextOut ?? 0, nextIn: nextIn ?? 0 })).ok) return;
    toast('The sequence numbers are set', 'good');
    onClose();
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button kind="primary" type="submit" form={formId} busy={set.busy}>
        Set numbers
      </Button>
    </>
  );
  return (
    <Dialog title={`Sequence numbers of ${profile.name}`} footer={footer} onClose={onClose}>
      <Form id={formId} onSubmit={submit}>
        <p>
          Set these only as agreed with the gateway's operator. Time between the last record and the next
          logon becomes undetermined.
        </p>
        <Row>
          <Select<SessionRole> label="Session" options={roles} value={role} onChange={setRole} />
          <NumberField label="Next to send" width={120} value={nextOut} onChange={setNextOut} />
          <NumberField label="Next to receive" width={120} value={nextIn} onChange={setNextIn} />
        </Row>
        {set.error && <Notice tone="bad">{set.error}</Notice>}
      </Form>
    </Dialog>
  );
}
