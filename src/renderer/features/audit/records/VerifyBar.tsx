import { useState, type ReactNode } from 'react';
import { cancelRecordsTask, startRecordsTask, type TaskView } from '../../../../shared/audit/records/api';
import { act } from '../../../shell';
import { Button, Form, formatDateTime, Notice, Progress, Row, TextField } from '../../../ui';

function listed(text: string): string[] {
  return text.split(/[,;]/).filter((item) => item.trim());
}

function Outcome({ task }: { task: TaskView }): ReactNode {
  if (task.state === 'running')
    return (
      <Progress
        label="Verifying"
        fraction={task.fraction}
        onCancel={() => void act(cancelRecordsTask, { id: task.id })}
      />
    );
  if (task.state === 'failed') return <Notice tone="bad">{task.error}</Notice>;
  if (task.state === 'cancelled') return <Notice tone="muted">The verification was cancelled.</Notice>;
  const { ok, faults = [], remarks = [] } = task.result.verification ?? {};
  return (
    <Notice tone={ok ? 'good' : 'bad'}>
      <strong>{ok ? 'The records are whole' : 'Verification failed'}</strong>: {task.result.words}, as of{' '}
      {formatDateTime(task.startedUs)}.
      {[...faults, ...remarks].map((words) => (
        <div key={words}>{words}</div>
      ))}
    </Notice>
  );
}

export function VerifyBar({ task }: { task: TaskView | undefined }): ReactNode {
  const [keys, setKeys] = useState('');
  const [heads, setHeads] = useState('');
  return (
    <Form
      className="padded"
      onSubmit={() => act(startRecordsTask, { type: 'verify', keys: listed(keys), heads: listed(heads) })}
    >
      <Row fields>
        <TextField
          label="Fingerprint kept elsewhere"
          placeholder="Optional"
          width={290}
          value={keys}
          onChange={setKeys}
        />
        <TextField
          label="Head kept elsewhere"
          placeholder="Optional"
          width={420}
          value={heads}
          onChange={setHeads}
        />
        <Button type="submit" kind="primary" busy={task?.state === 'running'}>
          Verify all days
        </Button>
      </Row>
      {task && <Outcome task={task} />}
    </Form>
  );
}
