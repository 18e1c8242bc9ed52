import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pricesFor } from '../../../../src/shared/obligations/forecast/prices';
import { priceDirection } from '../../../../src/shared/market/quote';
import { quoteFault } from '../../../../src/shared/rulebook/lots';
import { micros, obligationFor } from './situations';

it('puts the bid above the ask in yield, and gives nothing where one step is too wide', () => {
  const { listing } = obligationFor('btc');
  expect(pricesFor(listing, micros(-0.56), [{ spread: micros(2.05), unit: 'bp' }])).toEqual({
    bid: micros(-0.55),
    ask: micros(-0.57),
  });
  expect(pricesFor(listing, micros(-0.56), [{ spread: micros(0.099), unit: 'bp' }])).toBeNull();
});

it.each(['olo', 'btc', 'rfg', 'dkb'] as const)(
  'gives the widest acceptable prices round the mid for %s',
  (kind) => {
    const { listing } = obligationFor(kind);
    const { priceStep, minQuote: size } = listing.lots;
    const [min, max] = listing.quotedIn === 'price' ? [micros(40), micros(160)] : [micros(-1), micros(5)];
    const out = priceStep * priceDirection(listing.quotedIn);
    fc.assert(
      fc.property(
        fc.integer({ min, max }),
        fc.integer({ min: micros(1), max: micros(40) }),
        (mid, widest) => {
          const { bid = NaN, ask = NaN } =
            pricesFor(listing, mid, [{ spread: widest, unit: listing.spreadUnit }]) ?? {};
          expect(quoteFault(listing, { bid: { price: bid, size }, ask: { price: ask, size } })).toBeNull();
          expect(listing.spreadOf(bid, ask)).toBeLessThanOrEqual(widest);
          expect(
            Math.max(listing.spreadOf(bid - out, ask), listing.spreadOf(bid, ask + out)),
          ).toBeGreaterThan(widest);
          expect(Math.abs((bid + ask) / 2 - mid)).toBeLessThanOrEqual(priceStep / 2);
        },
      ),
      { seed: 7, numRuns: 200 },
    );
  },
);
