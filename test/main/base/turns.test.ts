import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { Turns } from '../../../src/main/base/turns';

function turnsOnManualClock() {
  const clock = new ManualClock();
  const taken: string[] = [];
  function* job(name: string, steps: number, stepMs: number) {
    for (let step = 0; step < steps; step++) {
      clock.advance(stepMs);
      taken.push(name);
      yield;
    }
    return name;
  }
  return { clock, turns: new Turns(clock), taken, job };
}

test('any number of jobs share one millisecond between two turns of the event loop', async () => {
  const { clock, turns, taken, job } = turnsOnManualClock();
  const names = Array.from({ length: 20 }, (_, index) => `job ${index}`);
  const results = Promise.all(names.map((name) => turns.run(job(name, 10, 0.25))));
  const stretchesMs = [clock.monotonicMs()];
  while (taken.length < 200) {
    const beforeMs = clock.monotonicMs();
    await nextTurn();
    stretchesMs.push(clock.monotonicMs() - beforeMs);
  }
  expect(Math.max(...stretchesMs)).toBe(1);
  expect(await results).toEqual(names);
});

test('a short job does not wait for the end of a long one', async () => {
  const { turns, taken, job } = turnsOnManualClock();
  const long = turns.run(job('long', 100, 1));
  await turns.run(job('short', 2, 1));
  expect(taken.length).toBeLessThan(10);
  await long;
});

test('on a clock that stands still a job ends at once', () => {
  const { turns, taken, job } = turnsOnManualClock();
  void turns.run(job('only', 1000, 0));
  expect(taken).toHaveLength(1000);
});

test('a job that fails tells its caller, and the others go on', async () => {
  const { turns, job } = turnsOnManualClock();
  const other = turns.run(job('other', 5, 1));
  function* failing() {
    yield;
    throw new Error('broken');
  }
  await expect(turns.run(failing())).rejects.toThrow('broken');
  expect(await other).toBe('other');
});
