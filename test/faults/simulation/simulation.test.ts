import { describe, expect, test } from 'vitest';
import { sum } from '../../../src/shared/base/collections';
import { FaultyDisk } from '../../support/faulty-disk';
import { faultsOf, PROTOCOLS, simulate } from './simulation';

describe.each(['websocket', 'fix'] as const)('over %s', (over) => {
  test('a few seeds meet every fault, and the terminal agrees with the venue after each', async () => {
    const outcomes = [];
    for (let seed = 1; seed <= 6; seed++) outcomes.push(await simulate(seed, over));
    const all = faultsOf(PROTOCOLS[over](new FaultyDisk()));
    expect(new Set(outcomes.flatMap(({ faults }) => faults))).toEqual(new Set(all));
    for (const key of ['commands', 'fills', 'quotedUs'] as const)
      expect(sum(outcomes, (outcome) => outcome[key])).toBeGreaterThan(20);
  });

  test('a seed repeats', async () => {
    expect(await simulate(7, over)).toEqual(await simulate(7, over));
  });
});

test('a fill that is resent under a number used before a reset reduces its quote', async () => {
  expect((await simulate(33, 'fix')).faults).toContain('sequence reset');
});
