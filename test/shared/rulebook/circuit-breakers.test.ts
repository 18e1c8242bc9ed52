import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  breakerTrippedBy,
  isBeyond,
  limitsOf,
  passingRange,
  thresholdsOf,
  type References,
} from '../../../src/shared/rulebook/circuit-breakers';
import { SECOND_US } from '../../../src/shared/market/time';
import { toMicros } from '../../../src/shared/market/units';
import type { Listing } from '../../../src/shared/rulebook/listing';
import { listingMaturingIn } from '../../support/listing';

const NOW_US = 1_000_000 * SECOND_US;
const NONE: References = { previousDay: null, lastTrade: null, composite: null };
const bond = listingMaturingIn(3500);
const bill = listingMaturingIn(100, { class: 'BTC', coupon: '0' });
const strip = listingMaturingIn(9000, { class: 'BFS', coupon: '0' });

function tripped(listing: Listing, references: Partial<References>, price: string) {
  const trade = { price: toMicros(price), atUs: NOW_US };
  return breakerTrippedBy(listing, { ...NONE, ...references }, trade)?.limit.type ?? null;
}

const seen = (price: string, agoUs = 0) => ({ price: toMicros(price), atUs: NOW_US - agoUs });

describe('which row applies', () => {
  test('breakers apply at 30 days to maturity and not at 29', () => {
    const at = (days: number) => tripped(listingMaturingIn(days), { previousDay: toMicros('100') }, '90');
    expect([at(29), at(30)]).toEqual([null, 'static']);
  });

  test('an instrument takes the first row at or above its residual years', () => {
    // 1,461 days are exactly four years.
    expect(thresholdsOf(listingMaturingIn(1461))?.staticPct).toBe('7');
    expect(thresholdsOf(listingMaturingIn(1462))?.staticPct).toBe('10');
  });

  test('beyond 50 years it takes the last row', () => {
    expect(thresholdsOf(listingMaturingIn(365 * 70))).toEqual({
      staticPct: '18',
      dynamicPct: '50',
      basisPoints: '100',
    });
  });

  test('the 2021 rulebook borrows the table', () => {
    expect(thresholdsOf(listingMaturingIn(3500, {}, '2021-07-01'))).toEqual(thresholdsOf(bond));
  });

  test('a changed threshold replaces that one alone', () => {
    const changed = { staticPct: '2' };
    expect(thresholdsOf(bond, changed)).toEqual({ staticPct: '2', dynamicPct: '80', basisPoints: '130' });
    expect(tripped(bond, { previousDay: toMicros('100'), changed }, '102.01')).toBe('static');
  });
});

describe('the static breaker', () => {
  test.each([
    ['81.70', null],
    ['81.69', 'static'],
    ['108.30', null],
    ['108.31', 'static'],
  ])('in price, a trade exactly at the limit passes and a tick past it trips: %s', (price, type) => {
    expect(tripped(bond, { previousDay: toMicros('95') }, price)).toBe(type);
  });

  test.each([
    ['-2.400', null],
    ['-2.401', 'static'],
    ['1.200', null],
    ['1.201', 'static'],
  ])('against a negative yield, it takes the basis points as well as the percentage: %s', (price, type) => {
    expect(tripped(bill, { previousDay: toMicros('-0.6') }, price)).toBe(type);
  });

  test('against a high yield, it takes the percentage as well as the basis points', () => {
    const at = (price: string) => tripped(strip, { previousDay: toMicros('10') }, price);
    expect([at('11.800'), at('11.801')]).toEqual([null, 'static']);
  });

  test('it needs a reference, and one that is not zero', () => {
    expect(tripped(bond, {}, '1')).toBeNull();
    expect(tripped(bill, { previousDay: 0 }, '9')).toBeNull();
  });
});

describe('the dynamic breaker', () => {
  test('a trade exactly at the limit passes and a tick past it trips', () => {
    const at = (price: string) => tripped(strip, { lastTrade: seen('3') }, price);
    expect(['4.500', '4.501', '1.500', '1.499'].map(at)).toEqual([null, 'dynamic', null, 'dynamic']);
  });

  test('a negative yield is measured by its size', () => {
    const at = (price: string) => tripped(bill, { lastTrade: seen('-1') }, price);
    expect(['1.000', '1.001', '-3.000', '-3.001'].map(at)).toEqual([null, 'dynamic', null, 'dynamic']);
  });

  test('it never trips against a zero yield', () => {
    expect(tripped(bill, { lastTrade: seen('0'), composite: seen('0') }, '9')).toBeNull();
    expect(tripped(listingMaturingIn(3500, { coupon: '0' }), { lastTrade: seen('100') }, '50')).toBeNull();
  });

  test('a trade counts for 300 seconds and no longer', () => {
    const after = (agoUs: number) => tripped(strip, { lastTrade: seen('3', agoUs) }, '9');
    expect([after(300 * SECOND_US), after(300 * SECOND_US + 1)]).toEqual(['dynamic', null]);
  });

  test('a composite counts from 60 seconds before to 60 seconds after', () => {
    const at = (agoUs: number) => tripped(strip, { composite: seen('3', agoUs) }, '9');
    const edge = 60 * SECOND_US;
    expect([edge + 1, edge, -edge, -edge - 1].map(at)).toEqual([null, 'dynamic', 'dynamic', null]);
  });

  test('a bond quoted in price is measured in yield', () => {
    // At par it yields 1%; 130 bp more is a price of about 88.9.
    const at = (price: string) => tripped(bond, { lastTrade: seen('100') }, price);
    expect([at('89.50'), at('88.50')]).toEqual([null, 'dynamic']);
  });
});

test('the limits shown are the last prices on the step that pass', () => {
  const terms = fc.record({
    days: fc.integer({ min: 30, max: 18000 }),
    cents: fc.integer({ min: 9000, max: 10100 }),
  });
  fc.assert(
    fc.property(terms, ({ days, cents }) => {
      const listing = listingMaturingIn(days);
      const price = cents * 10_000;
      const step = listing.lots.priceStep;
      const references = { ...NONE, previousDay: price, lastTrade: { price, atUs: NOW_US } };
      for (const limit of limitsOf(listing, references, NOW_US)) {
        const { low, high } = passingRange(listing, limit);
        const beyond = (...prices: number[]) => prices.map((it) => isBeyond(listing, limit, it));
        expect(beyond(low - step, low)).toEqual([true, false]);
        if (high < Infinity) expect(beyond(high, high + step)).toEqual([false, true]);
        else expect(limit.low).toBeLessThanOrEqual(toMicros('-100'));
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
