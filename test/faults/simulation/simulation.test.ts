import { expect, test } from 'vitest';
import { sum } from '../../../src/shared/base/collections';
import { FAULTS, simulate } from './simulation';

test('a few seeds meet every fault, and the terminal agrees with the venue after each', async () => {
  const outcomes = [];
  for (let seed = 1; seed <= 6; seed++) outcomes.push(await simulate(seed));
  expect(new Set(outcomes.flatMap(({ faults }) => faults))).toEqual(new Set(FAULTS));
  for (const key of ['commands', 'fills', 'quotedUs'] as const)
    expect(sum(outcomes, (outcome) => outcome[key])).toBeGreaterThan(20);
});

test('a seed repeats', async () => {
  expect(await simulate(7)).toEqual(await simulate(7));
});
