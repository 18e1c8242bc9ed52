import { expect, test } from 'vitest';
import { Intention } from '../../../src/renderer/shell/intention';

function form() {
  const clock = { nowMs: 0 };
  const intention = new Intention(() => clock.nowMs);
  const ids: string[] = [];
  const press = (subject = 'buy', answer = Promise.resolve({ ok: true })) =>
    intention.press(subject, (id) => (ids.push(id), answer));
  return { clock, intention, press, intentions: () => new Set(ids).size };
}

test('presses are one intention until they have paused after the answer', async () => {
  const { clock, press, intentions } = form();
  for (; clock.nowMs < 5000; clock.nowMs += 1000) await press();
  expect(intentions()).toBe(1);
  clock.nowMs += 500;
  await press();
  expect(intentions()).toBe(2);
});

test.each([
  ['unanswered', new Promise<{ ok: boolean }>(() => {})],
  ['failed', Promise.resolve({ ok: false })],
])('a press repeats one that is %s, however long ago', async (_, answer) => {
  const { clock, press, intentions } = form();
  await Promise.race([press('buy', answer), new Promise(setImmediate)]);
  clock.nowMs += 60_000;
  await press();
  expect(intentions()).toBe(1);
});

test('an edit or another subject is a new intention at once', async () => {
  const { intention, press, intentions } = form();
  await press();
  intention.end();
  await press();
  await press('sell');
  expect(intentions()).toBe(3);
});
