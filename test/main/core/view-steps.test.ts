import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { Registry } from '../../../src/main/core/registry';
import { ViewServer } from '../../../src/main/core/view-server';
import { topic } from '../../../src/shared/protocol/channel';
import type { Desk } from '../../../src/shared/desk/desk';
import { Turns } from '../../../src/main/base/turns';

const deskOf = (date: string) => ({ date, tallySteps: () => [] }) as unknown as Desk;

const FRAME_MS = 33;
const STEPS = 5;

/** A view of five steps, each of which takes 5 ms, beside one that changes every frame. */
function serve() {
  const timers = new ManualClock();
  const seen = { desk: deskOf('first'), workedMs: 0, steps: 0, updates: [] };
  const clock = {
    wallUs: () => timers.wallUs(),
    after: timers.after.bind(timers),
    monotonicMs: () => timers.monotonicMs() + seen.workedMs,
  };
  const registry = new Registry(() => seen.desk, new Turns(clock));
  function* slow(desk: Desk) {
    for (let step = 0; step < STEPS; step++) {
      seen.steps++;
      seen.workedMs += 5;
      yield;
    }
    return desk.date;
  }
  registry.publishInSteps(topic('slow'), slow, 60_000);
  registry.publish(topic('quick'), { view: () => timers.monotonicMs(), refreshMs: 0 });
  const send = (text: string) => seen.updates.push(...JSON.parse(text).updates);
  const connection = new ViewServer(clock, registry).connect({ send });
  for (const name of ['slow', 'quick'])
    connection.receive(JSON.stringify({ type: 'subscribe', topic: name, key: '' }));
  const viewsOf = (name: string) => seen.updates.filter((it) => it.topic === name).map((it) => it.view);
  async function frames(count: number) {
    for (let frame = 0; frame < count; frame++) {
      timers.advance(FRAME_MS);
      for (let turn = 0; turn < 2 * STEPS; turn++) await nextTurn();
    }
  }
  return { seen, viewsOf, frames, timers };
}

test('a slow view is spread over frames, sent once whole, and holds up no other', async () => {
  const { seen, viewsOf, frames } = serve();
  await frames(2);
  expect([seen.steps, viewsOf('slow'), viewsOf('quick').length]).toEqual([4, [], 1]);
  await frames(5);
  expect([seen.steps, viewsOf('slow')]).toEqual([STEPS, ['first']]);
});

test('a view begun on one desk is never sent for another', async () => {
  const { seen, viewsOf, frames } = serve();
  await frames(1);
  seen.desk = deskOf('second');
  await frames(5);
  expect(viewsOf('slow')).toEqual(['second']);
});

test('a frame that is under way when the desk is replaced sends nothing of the old desk', async () => {
  const { seen, viewsOf, frames, timers } = serve();
  await frames(2);
  timers.advance(FRAME_MS);
  expect([seen.steps, viewsOf('slow')]).toEqual([STEPS, []]);
  seen.desk = deskOf('second');
  await frames(6);
  expect(viewsOf('slow')).toEqual(['second']);
});
