import { expect, test } from 'vitest';
import { runJobs, type Job } from '../../../src/main/base/job';

/** Each input takes so many turns of the event loop, and a negative one then fails. */
function countingJob() {
  const seen = { running: 0, most: 0, finished: [] as number[] };
  const job: Job<number, number> = {
    entry: 'none',
    async run(input, progress) {
      seen.most = Math.max(seen.most, ++seen.running);
      try {
        for (let turn = 0; turn < Math.abs(input); turn++) {
          progress(turn, Math.abs(input));
          await new Promise(setImmediate);
        }
      } finally {
        seen.running--;
      }
      if (input < 0) throw new Error(`failed at ${input}`);
      seen.finished.push(input);
      return input * 10;
    },
  };
  return { job, seen };
}

test('jobs run so many at a time, and answer in the order of their inputs', async () => {
  const { job, seen } = countingJob();
  const shares: number[] = [];
  const outputs = await runJobs(job, [20, 1, 2, 3], (done, total) => shares.push(done / total), 2);
  expect(outputs).toEqual([200, 10, 20, 30]);
  expect(seen).toEqual({ running: 0, most: 2, finished: [1, 2, 3, 20] });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBeGreaterThan(0.9);
});

test('the error is that of the first input that fails, and later jobs are stopped', async () => {
  const { job, seen } = countingJob();
  await expect(runJobs(job, [-9, -1, 30, 1], undefined, 3)).rejects.toThrow('failed at -9');
  expect(seen).toMatchObject({ running: 0, finished: [] });
});

test('a progress report that throws stops them all', async () => {
  const { job, seen } = countingJob();
  const cancel = (done: number) => {
    if (done > 0.5) throw new Error('enough');
  };
  await expect(runJobs(job, [10, 10, 1], cancel, 2)).rejects.toThrow('enough');
  expect(seen).toMatchObject({ running: 0, finished: [] });
});
