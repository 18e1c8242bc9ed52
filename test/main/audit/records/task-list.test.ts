import { expect, test } from 'vitest';
import { TaskList } from '../../../../src/main/audit/records/task-list';
import type { RecordsTask, TaskResult } from '../../../../src/shared/audit/records/api';

test('jobs beyond two wait for their turn, and can be cancelled meanwhile', async () => {
  const finishers: ((result: TaskResult) => void)[] = [];
  const list = new TaskList(() => new Promise((resolve) => finishers.push(resolve)));
  const day = { from: '2022-03-15', to: '2022-03-15' };
  const tasks: RecordsTask[] = [
    { type: 'report', format: 'pdf', ...day },
    { type: 'report', format: 'xlsx', ...day },
    { type: 'report', format: 'csv', ...day },
    { type: 'evidence', date: day.from },
  ];
  tasks.forEach((task) => list.start(task, 0));
  expect(finishers).toHaveLength(2);
  expect(() => list.start(tasks[3], 0)).toThrow('running already');
  list.cancel(3);
  finishers[0]({ words: '', warnings: [] });
  await Promise.resolve();
  expect(finishers).toHaveLength(3);
  expect(list.views.map(({ state }) => state)).toEqual(['running', 'cancelled', 'running', 'done']);
});
