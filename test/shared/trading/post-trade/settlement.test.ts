import { expect, test } from 'vitest';
import {
  amountsOf,
  routeOf,
  settlementTerms,
} from '../../../../src/shared/trading/post-trade/settlement/settlement';
import type { Listing } from '../../../../src/shared/rulebook/listing';
import { statisticsOf } from '../../../../src/venue/settlement/statistics';
import { listingMaturingIn } from '../../../support/listing';

function amounts(listing: Listing, price: string, size: string, indexRatio: string | null = null) {
  return amountsOf({ ...settlementTerms(listing, { price, size }), indexRatio });
}

test('settlement is two business days after the trade, on the calendar of its market', () => {
  const settles = (terms: object) => listingMaturingIn(1000, terms, '2022-04-12').settlement;
  // Maundy Thursday is a holiday in Denmark only.
  expect([settles({}), settles({ class: 'DKB', currency: 'DKK' })]).toEqual(['2022-04-14', '2022-04-19']);
});

test('the amount is nominal × (price + accrued) ÷ 100', () => {
  // 268 of 365 days from 22 June to 17 March: 80,000 × 268 / 365 = 58,739.726.
  const bond = listingMaturingIn(0, { coupon: '0.8', maturity: '2025-06-22' });
  expect(amounts(bond, '102.51', '10')).toEqual({
    principal: '10251000.00',
    accrued: '58739.73',
    total: '10309739.73',
  });
});

test('half a cent is rounded up, and less is not', () => {
  const zero = listingMaturingIn(1000, { coupon: '0' });
  expect(amounts(zero, '100.000001', '0.5')?.total).toBe('500000.01');
  expect(amounts(zero, '100.000001', '0.499999')?.total).toBe('499999.00');
});

test('a bill settles at the price of its yield, above par when that is negative and at par when it is zero', () => {
  const bill = listingMaturingIn(182, { class: 'BTC', coupon: '0' });
  // 180 days from settlement: 10,000,000 / 0.997.
  expect(amounts(bill, '-0.6', '10')?.total).toBe('10030090.27');
  expect(amounts(bill, '0', '10')?.total).toBe('10000000.00');
});

test("a linker's amount takes the index ratio, and is missing without it", () => {
  const linker = listingMaturingIn(0, {
    class: 'DIL',
    currency: 'DKK',
    coupon: '0.1',
    maturity: '2030-03-17',
  });
  expect(amounts(linker, '110', '25', '1.08765')?.total).toBe('29910375.00');
  expect(amounts(linker, '110', '25')).toBeNull();
});

test('a cleared trade goes as MT518, any other as MT541 for the buyer and MT543 for the seller', () => {
  expect([
    routeOf('buy', true),
    routeOf('sell', true),
    routeOf('buy', false),
    routeOf('sell', false),
  ]).toEqual(['MT518', 'MT518', 'MT541', 'MT543']);
});

test('the average of the statistics is weighted by size', () => {
  const trades = [
    { price: 100e6, size: 30e6 },
    { price: 101e6, size: 10e6 },
  ];
  expect(statisticsOf(trades)).toEqual({
    low: '100',
    high: '101',
    average: '100.25',
    volume: '40',
    trades: 2,
  });
});
