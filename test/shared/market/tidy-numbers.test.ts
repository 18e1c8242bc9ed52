import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalText } from '../../../src/shared/market/written-numbers';

test('a number that needs no tidying reads as it does the long way', () => {
  const written = fc.stringMatching(/^-?[0159]{1,4}(\.[0159]{0,4})?$/);
  fc.assert(
    fc.property(written, fc.constantFrom('point' as const, 'comma' as const), (text, mark) => {
      // The space makes it take the long way.
      expect(decimalText(text, () => mark)).toBe(decimalText(` ${text}`, () => mark));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
