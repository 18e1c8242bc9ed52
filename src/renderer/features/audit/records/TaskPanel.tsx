import type { ReactNode } from 'react';
import {
  cancelRecordsTask,
  fetchRecordsOutput,
  recordsTasks,
  type TaskResult,
  type TaskView,
} from '../../../../shared/audit/records/api';
import { act, useTopicState } from '../../../shell';
import {
  Badge,
  Button,
  download,
  Empty,
  formatClock,
  fromBase64,
  Loaded,
  Notice,
  Panel,
  Progress,
  Row,
  Spacer,
} from '../../../ui';

async function save(id: number): Promise<void> {
  const outcome = await act(fetchRecordsOutput, { id });
  if (outcome.ok) download(outcome.result.name, fromBase64(outcome.result.base64));
}

function Result({ id, result: { words, warnings, output } }: { id: number; result: TaskResult }): ReactNode {
  return (
    <>
      <Row>
        <span className="records-hex">{output?.path ?? words}</span>
        <Spacer />
        {output?.download && (
          <Button small aria-label={`Save a copy of ${words}`} onClick={() => save(id)}>
            Save a copy
          </Button>
        )}
      </Row>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
    </>
  );
}

function Task({ task }: { task: TaskView }): ReactNode {
  const { id } = task;
  return (
    <li>
      <Row>
        <strong>{task.title}</strong>
        <span className="muted">{formatClock(task.startedUs)}</span>
        <Spacer />
        {task.state === 'done' && (
          <Badge tone="good" shape="check">
            Done
          </Badge>
        )}
        {task.state === 'cancelled' && <Badge tone="muted">Cancelled</Badge>}
      </Row>
      {task.state === 'running' && (
        <Progress
          label={task.fraction === null ? 'Waiting' : 'Working'}
          fraction={task.fraction}
          onCancel={() => void act(cancelRecordsTask, { id })}
        />
      )}
      {task.state === 'failed' && <Notice tone="bad">{task.error}</Notice>}
      {task.state === 'done' && <Result id={id} result={task.result} />}
    </li>
  );
}

export function TaskPanel(): ReactNode {
  const state = useTopicState(recordsTasks);
  const tasks = state.view?.filter(({ type }) => type !== 'verify') ?? [];
  return (
    <Panel title="Results">
      <Loaded state={state}>
        {() =>
          tasks.length === 0 ? (
            <Empty title="Nothing made yet">Jobs run in the background, and never delay a quote.</Empty>
          ) : (
            <ul className="records-lines">
              {tasks.map((task) => (
                <Task key={task.id} task={task} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Panel>
  );
}
