import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newPackedChanges, packChange, unpackChanges } from '../../../src/shared/desk/packed-changes';

/** The most that the wire carries: eight whole digits and six decimals. */
const MOST = 1e14 - 1;

const inSteps = (min: number) =>
  fc
    .tuple(fc.integer({ min, max: 40 }), fc.constantFrom(1, 1000, 10_000, 500_000))
    .map(([count, step]) => count * step);
const micros = (min: number) =>
  fc.oneof(inSteps(min < 0 ? -40 : min), fc.integer({ min, max: MOST }), fc.constantFrom(min, MOST));
const side = fc.option(fc.record({ price: micros(-MOST), size: micros(1), hiddenSize: micros(0) }));
const change = fc.record({
  atUs: fc.integer({ min: 0, max: 4e15 }),
  quoteId: fc.constantFrom('Q1', 'Q2'),
  trader: fc.constantFrom('A', 'B'),
  algorithm: fc.constantFrom('X', null),
  status: fc.constantFrom('live', 'withdrawn', 'suspended', 'unobserved'),
  marketMaking: fc.boolean(),
  bid: side,
  ask: side,
});

test('changes come back as they were packed, repeats and extremes too', () => {
  fc.assert(
    fc.property(fc.array(change, { maxLength: 30 }), (drawn) => {
      const changes = drawn.flatMap((it) => (it.marketMaking ? [it, it] : [it]));
      const packed = newPackedChanges();
      for (const each of changes) packChange(packed, each);
      expect(unpackChanges(packed)).toEqual(changes);
    }),
    { seed: 1 },
  );
});
