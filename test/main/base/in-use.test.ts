import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { LatestWrite, retryInUse, retryInUseSync } from '../../../src/main/base/in-use';

function refusing(...codes: string[]) {
  return () => {
    const code = codes.shift();
    if (code) throw Object.assign(new Error(code), { code });
    return 'renamed';
  };
}

async function pass(clock: ManualClock, elapsedMs: number) {
  for (let ms = 0; ms < elapsedMs; ms += 10) {
    await nextTurn();
    clock.advance(10);
  }
}

test('a file that is in use for a moment is tried again, and no other error is', async () => {
  const clock = new ManualClock();
  const renamed = retryInUse(refusing('EPERM', 'EBUSY'), clock);
  await pass(clock, 50);
  expect(await renamed).toBe('renamed');
  expect(retryInUseSync(refusing('EPERM'))).toBe('renamed');
  await expect(retryInUse(refusing('ENOSPC'), clock)).rejects.toThrow('ENOSPC');
  expect(() => retryInUseSync(refusing('ENOENT'))).toThrow('ENOENT');
});

test('a write that waits never replaces a later one', async () => {
  const clock = new ManualClock();
  const failures: unknown[] = [];
  const writes = new LatestWrite((error) => failures.push(error), clock);
  const file = { inUse: true, written: [] as string[] };
  const write = (text: string) =>
    writes.run(() => {
      if (file.inUse) refusing('EPERM')();
      file.written.push(text);
    });

  write('first');
  write('second');
  file.inUse = false;
  await pass(clock, 50);
  file.inUse = true;
  write('third');
  file.inUse = false;
  write('fourth');
  await pass(clock, 50);
  expect(file.written).toEqual(['second', 'fourth']);
  expect(failures).toEqual([]);

  file.inUse = true;
  write('fifth');
  await pass(clock, 3100);
  await writes.settled();
  expect(failures).toMatchObject([{ code: 'EPERM' }]);
  expect(() => writes.run(refusing('ENOSPC'))).toThrow('ENOSPC');
});
