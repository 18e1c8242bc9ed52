import { useState, type ReactNode } from 'react';
import {
  cancelRecordsTask,
  recordsTasks,
  startRecordsTask,
  type TaskView,
} from '../../../../shared/audit/records/api';
import { LOG_NAMES, logStateInWords, intactInWords } from '../../../../shared/audit/records/verification';
import { act, useTopic } from '../../../shell';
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
  const { ok, logs = [], faults = [], remarks = [] } = task.result.verification ?? {};
  return (
    <Notice tone={ok ? 'good' : 'bad'}>
      <strong>{ok ? intactInWords(logs) : 'Verification failed'}</strong>: {task.result.words}, as of{' '}
      {formatDateTime(task.startedUs)}.
      {logs
        .filter((log) => !log.fault)
        .map((log) => (
          <div key={log.path} title={log.path} className="records-words">
            {LOG_NAMES[log.kind]}: {logStateInWords(log)}, with the head {log.head}
          </div>
        ))}
      {[...faults, ...remarks].map((words) => (
        <div key={words}>{words}</div>
      ))}
    </Notice>
  );
}

/** The latest verification that was started on the screen. */
export function useVerification(): TaskView | undefined {
  return useTopic(recordsTasks)?.find(({ type }) => type === 'verify');
}

export function VerifyBar({ label }: { label: string }): ReactNode {
  const task = useVerification();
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
          {label}
        </Button>
      </Row>
      {task && <Outcome task={task} />}
    </Form>
  );
}
