import { useState, type ReactNode } from 'react';
import {
  certificationTopic,
  certifyAlgorithm,
  revokeCertificate,
  type CertificationView,
} from '../../../../shared/trading/quoting/api';
import type { Certificate } from '../../../../shared/trading/quoting/settings';
import { act, useAction, useReadOnly, useTopicState, useLogin } from '../../../shell';
import {
  Button,
  Checkbox,
  DataTable,
  Form,
  formatDateTime,
  Loaded,
  Notice,
  Row,
  Stack,
  TextField,
  toast,
  type Column,
} from '../../../ui';

const COLUMNS: Column<Certificate>[] = [
  { title: 'Algorithm', width: 90, cell: ({ algorithm }) => algorithm },
  { title: 'Version', width: 70, cell: ({ version }) => version },
  { title: 'Approved by', width: 160, cell: ({ approver }) => approver },
  { title: 'Test record', cell: ({ evidence }) => evidence },
  { title: 'Recorded', width: 220, cell: ({ atUs, trader }) => `${formatDateTime(atUs)}, ${trader}` },
];

function CertifyForm({ subject }: { subject: string }): ReactNode {
  const readOnly = useReadOnly();
  const certify = useAction(certifyAlgorithm, { inline: true });
  const [approver, setApprover] = useState('');
  const [evidence, setEvidence] = useState('');
  const [confirmed, setConfirmed] = useState(false);
  const login = useLogin();
  async function submit(): Promise<void> {
    // With a database, whoever approves it there is the approver.
    if (!(await certify.run({ approver: login ?? approver, evidence })).ok || !login) return;
    setConfirmed(false);
    toast('The certification waits under Approvals, for risk.', 'warn');
  }
  return (
    <Form onSubmit={submit}>
      <Row>
        {!login && (
          <TextField label="Approved by" width={220} required value={approver} onChange={setApprover} />
        )}
        <TextField
          label="Where the tests are recorded"
          width={420}
          required
          value={evidence}
          onChange={setEvidence}
        />
      </Row>
      <Checkbox
        label={`The firm has tested ${subject}, and found that it does not contribute to disorderly trading`}
        value={confirmed}
        onChange={setConfirmed}
      />
      {certify.error && <Notice tone="bad">{certify.error}</Notice>}
      <Row>
        <Button type="submit" kind="primary" disabled={!confirmed} busy={certify.busy} unavailable={readOnly}>
          {login ? 'Propose' : 'Record'} the certification
        </Button>
      </Row>
    </Form>
  );
}

function Standing({ view }: { view: CertificationView }): ReactNode {
  const readOnly = useReadOnly();
  const subject = `${view.algorithm} in Bestfive ${view.version}`;
  if (!view.algorithm)
    return <Notice tone="warn">Register an algorithm code in the firm&apos;s settings first.</Notice>;
  if (view.certified) {
    const revoke = (
      <Button small unavailable={readOnly} onClick={() => void act(revokeCertificate, {})}>
        Revoke
      </Button>
    );
    return (
      <Notice tone="good" actions={revoke}>
        {subject} is certified.
      </Notice>
    );
  }
  return (
    <>
      <Notice tone={view.required ? 'warn' : 'info'}>
        {subject} is not certified.{' '}
        {view.required ? 'Automatic quoting cannot start.' : 'Practice needs no certification.'}
      </Notice>
      <CertifyForm subject={subject} />
    </>
  );
}

export function Certification(): ReactNode {
  return (
    <Loaded state={useTopicState(certificationTopic)}>
      {(view) => (
        <Stack className="quoting-settings">
          <p className="muted">
            On a real link, automatic quoting runs only once the firm has certified this version as tested.
            This is the firm&apos;s own statement, and goes into the records.
          </p>
          <Standing view={view} />
          {view.certificates.length > 0 && (
            <DataTable
              label="Certificates"
              columns={COLUMNS}
              rows={view.certificates}
              rowKey={(it) => `${it.algorithm} ${it.version}`}
              maxHeight={240}
            />
          )}
        </Stack>
      )}
    </Loaded>
  );
}
