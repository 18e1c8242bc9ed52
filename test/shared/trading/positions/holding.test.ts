import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  afterDeal,
  averagePrice,
  FLAT,
  Money,
  unrealised,
} from '../../../../src/shared/trading/positions/holding';

const deal = (millions: number, price: number) => ({
  nominal: millions * 1e6,
  price: Math.round(price * 1e6),
});

it('averages purchases, realises on a sale, and starts afresh when the position turns', () => {
  const long = [deal(10, 95), deal(5, 98)].reduce(afterDeal, FLAT);
  expect(averagePrice(long)?.toFixed()).toBe('96');
  const reduced = afterDeal(long, deal(-5, 97));
  expect([averagePrice(reduced)?.toFixed(), reduced.realised]).toEqual(['96', '50000']);
  const short = afterDeal(reduced, deal(-12.5, 95.5));
  expect([short.nominal, averagePrice(short)?.toFixed(), short.realised]).toEqual([-2.5e6, '95.5', '0']);
  expect(unrealised(short, 95e6).toFixed()).toBe('12500');
});

it('always splits exactly what the trades made into realised and unrealised', () => {
  const deals = fc.array(
    fc.record({
      nominal: fc.integer({ min: -200, max: 200 }).map((it) => it * 500_000),
      price: fc.integer({ min: 50e6, max: 150e6 }),
    }),
  );
  fc.assert(
    fc.property(deals, (all) => {
      const holding = all.reduce(afterDeal, FLAT);
      const made = Money.sum(
        0,
        ...all.map(({ nominal, price }) => new Money(nominal).mul(101e6 - price).div(100e6)),
      );
      expect(unrealised(holding, 101e6).add(holding.realised).toFixed()).toBe(made.toFixed());
      if (holding.nominal === 0) expect(Number(holding.cost)).toBe(0);
    }),
    { seed: 1 },
  );
});
