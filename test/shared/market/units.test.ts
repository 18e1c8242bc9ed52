import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMicros, MICROS, toMicros } from '../../../src/shared/market/units';

const micros = fc
  .tuple(fc.integer({ min: -99_999_999, max: 99_999_999 }), fc.integer({ min: 0, max: 6 }))
  .map(([digits, zeros]) => digits * 10 ** zeros);

test('millionths are written and read back as exact arithmetic has them', () => {
  const check = (value: number, minDecimals: number) => {
    const exact = new Decimal(value).div(MICROS);
    const text = exact.toFixed(Math.max(minDecimals, exact.decimalPlaces()));
    expect(formatMicros(value, minDecimals)).toBe(text);
    expect(toMicros(text)).toBe(value);
  };
  fc.assert(fc.property(micros, fc.integer({ min: 0, max: 8 }), check), { seed: 1, numRuns: 2000 });
});

test.each([
  '-0',
  '-0.000',
  '007.50',
  '99999999.999999',
  '0.0000004',
  '1e-3',
  '.5',
  '5.',
  '',
  '-',
  '1.2.3',
  'x',
])('"%s" is read as Number reads it', (text) =>
  expect(toMicros(text)).toBe(Math.round(Number(text) * MICROS) + 0),
);
