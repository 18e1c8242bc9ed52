import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { pause, systemClock } from '../../../src/main/base/clock';

/** Keeps the thread busy until any timer of no delay is due. */
function stall() {
  for (const endMs = performance.now() + 3; performance.now() < endMs;);
}

test('what arrived while the thread was busy is read before a timeout is judged', async () => {
  const { port1, port2 } = new MessageChannel();
  const order: string[] = [];
  port1.on('message', () => order.push('heard'));
  await nextTurn();
  const judged = pause(systemClock, 0).then(() => order.push('judged'));
  port2.postMessage('a heartbeat');
  stall();
  await judged;
  port1.close();
  expect(order).toEqual(['heard', 'judged']);
});

test('what arrived meanwhile can still cancel the timeout', async () => {
  const { port1, port2 } = new MessageChannel();
  let overdue = false;
  await nextTurn();
  const cancel = systemClock.after(0, () => (overdue = true));
  port1.on('message', cancel);
  const later = pause(systemClock, 0);
  port2.postMessage('an answer');
  stall();
  await later;
  port1.close();
  expect(overdue).toBe(false);
});
