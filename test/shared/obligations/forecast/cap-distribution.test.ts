import { expect, test } from 'vitest';
import {
  capQuantile,
  chanceCapAtLeast,
  withFloor,
} from '../../../../src/shared/obligations/forecast/cap-distribution';

const band = { low: 6, mid: 10, high: 12 };

test('the three points of a band are its 5th, 50th and 95th percentiles', () => {
  expect(chanceCapAtLeast(band, 6)).toBeCloseTo(0.95, 9);
  expect(chanceCapAtLeast(band, 10)).toBeCloseTo(0.5, 9);
  expect(chanceCapAtLeast(band, 12)).toBeCloseTo(0.05, 9);
  expect([0, Infinity].map((spread) => chanceCapAtLeast(band, spread))).toEqual([1, 0]);
});

test('a quantile undoes the chance', () => {
  for (const chance of [0.001, 0.05, 0.3, 0.5, 0.8, 0.999])
    expect(chanceCapAtLeast(band, capQuantile(band, chance))).toBeCloseTo(1 - chance, 9);
});

test('a spread at the floor passes for certain, and one above it has the odds of the formula', () => {
  const floored = withFloor(band, 11);
  expect(floored).toMatchObject({ low: 11, mid: 11, high: 12 });
  expect(chanceCapAtLeast(floored, 11)).toBe(1);
  expect(chanceCapAtLeast(floored, 11.5)).toBe(chanceCapAtLeast(band, 11.5));
  expect(capQuantile(floored, 0.2)).toBe(11);
});

test('a band of no width is a certainty', () => {
  const point = { low: 4, mid: 4, high: 4 };
  expect([3, 4, 5].map((spread) => chanceCapAtLeast(point, spread))).toEqual([1, 1, 0]);
  expect([0, 0.5, 1].map((chance) => capQuantile(point, chance))).toEqual([4, 4, 4]);
});
