// The ledger and the day's score against a version that walks the window second by second.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { brusselsInstant, SECOND_US } from '../../../src/shared/market/time';
import { scoreDay } from '../../../src/shared/obligations/day';
import { ledgerOf, tallyAt } from '../../../src/shared/obligations/ledger';
import { obligationOf } from '../../../src/shared/obligations/obligation';
import { BUILT_IN_RULES, rulesOn } from '../../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../../src/shared/rulebook/listing';

const DATE = '2022-03-15';
const listing = listingsOn(rulesOn(BUILT_IN_RULES, DATE)).find(({ isin }) => isin === 'FI4000507231');
const [OPENS, CLOSES, MIN_SIZE] = [8 * 3600, 17.5 * 3600, 10];

const size = fc.constantFrom(10, 15, 10, 15, 20, 5, 0);
const rows = fc.array(
  fc.record({
    second: fc.oneof(
      fc.noBias(fc.integer({ min: OPENS - 1800, max: CLOSES + 600 })),
      fc.constantFrom(OPENS, 43_200),
    ),
    quoteId: fc.constantFrom('a', 'b', 'c'),
    cents: fc.integer({ min: 6, max: 12 }),
    sizes: fc.tuple(size, size),
    marketMaking: fc.constantFrom(true, true, true, false),
  }),
  { minLength: 1, maxLength: 25, size: 'max' },
);
const exemptHalfHours = fc.nat(6);

function naive(changes, cap: number, exemptSeconds: number) {
  const bySecond = new Map();
  for (const change of changes) bySecond.set(change.second, [...(bySecond.get(change.second) ?? []), change]);
  const live = { a: null, b: null, c: null };
  const moments = [];
  let [compliantSeconds, adequateSeconds] = [0, 0];
  for (let second = OPENS - 1800; second < CLOSES; second++) {
    for (const { quoteId, cents, sizes, marketMaking } of bySecond.get(second) ?? []) {
      const counts = marketMaking && !sizes.includes(0);
      live[quoteId] = counts ? { cents, size: Math.min(...sizes), larger: Math.max(...sizes) } : null;
    }
    if (second < OPENS || (second >= 43_200 && second < 43_200 + exemptSeconds)) continue;
    let [best, adequate, compliant] = [null, false, false];
    for (const quote of [live.a, live.b, live.c]) {
      if (!quote) continue;
      if (!best || quote.cents < best.cents || (quote.cents === best.cents && quote.size > best.size))
        best = quote;
      if (quote.size < MIN_SIZE || quote.larger > 1.5 * quote.size) continue;
      adequate = true;
      compliant ||= quote.cents <= cap;
    }
    if (best) moments.push(best);
    adequateSeconds += Number(adequate);
    compliantSeconds += Number(compliant);
  }
  const needed = (5 * 3600 * (CLOSES - OPENS - exemptSeconds)) / (CLOSES - OPENS);
  moments.sort((a, b) => a.cents - b.cents || b.size - a.size);
  const mean = (name: string) =>
    moments.reduce((sum, it, at) => sum + it[name] * Math.max(0, Math.min(1, needed - at)), 0) /
    Math.min(needed, moments.length);
  const [bestSpread, bestSize] = [mean('cents'), mean('size')];
  const passes = bestSpread <= cap + 1e-9 && bestSize >= MIN_SIZE - 1e-9;
  const ratio = passes ? Math.min(moments.length / needed, 1) : 0;
  return { quotedSeconds: moments.length, bestSpread, bestSize, ratio, compliantSeconds, adequateSeconds };
}

test('the ledger agrees with a second-by-second count', () => {
  const midnightUs = brusselsInstant(DATE, '00:00');
  const side = (price: number, millions: number) => (millions ? { price, size: millions * 1e6 } : null);
  const near = (value: number) => (Number.isNaN(value) ? null : expect.closeTo(value, 8));
  fc.assert(
    fc.property(rows, fc.integer({ min: 6, max: 12 }), exemptHalfHours, (log, cap, halfHours) => {
      const to = `${12 + Math.floor(halfHours / 2)}:${halfHours % 2 ? '30' : '00'}`;
      const obligation = obligationOf(listing, [{ date: DATE, from: '12:00', to, reason: '' }]);
      const changes = log.map((row) => ({
        ...row,
        atUs: midnightUs + row.second * SECOND_US,
        bid: side(99e6, row.sizes[0]),
        ask: side(99e6 + row.cents * 1e4, row.sizes[1]),
      }));
      const tally = tallyAt(ledgerOf(obligation, changes), obligation);
      const venue = { isin: listing.isin, commitmentsCap: String(cap), strategyCap: String(cap) };
      const expected = naive(log, cap, halfHours * 1800);
      expect(scoreDay(obligation, tally, { venue })).toMatchObject({
        quotedSeconds: expected.quotedSeconds,
        bestSpread: near(expected.bestSpread),
        bestSize: near(expected.bestSize),
        commitments: { ratio: near(expected.ratio) },
        strategy: { compliantSeconds: expected.compliantSeconds, possibleSeconds: expected.compliantSeconds },
      });
      const uncapped = scoreDay(obligation, tally);
      expect(uncapped.strategy).toMatchObject({
        compliantSeconds: 0,
        possibleSeconds: expected.adequateSeconds,
      });
      expect(uncapped.commitments.possibleRatio).toBeGreaterThanOrEqual(expected.ratio - 1e-9);
    }),
    { seed: 1, numRuns: 100 },
  );
});
