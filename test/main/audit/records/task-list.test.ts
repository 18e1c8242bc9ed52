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
  list.cancel(3);
  finishers[0]({ words: '', warnings: [] });
  await Promise.resolve();
  expect(finishers).toHaveLength(3);
  expect(list.views.map(({ state }) => state)).toEqual(['running', 'cancelled', 'running', 'done']);
});

test('a double click starts one job, and another of the same name is refused', () => {
  const list = new TaskList(() => new Promise(() => undefined));
  list.start({ type: 'backup', target: '/first' }, 0);
  list.start({ type: 'backup', target: '/first' }, 1);
  expect(() => list.start({ type: 'backup', target: '/second' }, 2)).toThrow('running already');
  expect(list.views).toHaveLength(1);
});
