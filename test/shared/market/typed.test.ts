import { expect, test } from 'vitest';
import { typedDecimal } from '../../../src/shared/market/written-numbers';
import { parseTimeOfDay } from '../../../src/shared/market/written-times';

test.each([
  ['500,000', 'amount', '500000'],
  ['500.000', 'amount', '500000'],
  ['1 000 000', 'amount', '1000000'],
  ['1.234,5', 'limit', '1234.5'],
  ['2,5', 'limit', '2.5'],
  ['99,125', 'level', '99.125'],
  ['−0,5', 'level', '-0.5'],
  ['2.500', 'size', '2.5'],
] as const)('%s typed as a(n) %s is %s', (text, magnitude, read) => {
  expect(typedDecimal(text, magnitude)).toBe(read);
});

test.each([
  ['1,000', 'size', 'Type 1 or 1000'],
  ['2.500', 'limit', 'Type 2.5 or 2500'],
  ['1.125', 'limit', 'Type 1.1250 or 1125'],
  ['1,00,0', 'amount', 'is not a number'],
] as const)('%s typed as a(n) %s is questioned', (text, magnitude, words) => {
  expect(() => typedDecimal(text, magnitude)).toThrow(words);
});

test('a time is read as people write it', () => {
  expect(['9:05', '9.05', '9h05', '2:30 pm'].map((text) => parseTimeOfDay(text))).toEqual([
    '09:05',
    '09:05',
    '09:05',
    '14:30',
  ]);
});
