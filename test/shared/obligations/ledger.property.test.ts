// The ledger and the day's score, under generated schemes, against a version that walks the window minute by minute.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { terminalInstant, MINUTE_US } from '../../../src/shared/market/time';
import { BUILT_IN_RULES, rulesOn } from '../../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../../src/shared/rulebook/listing';
import { schemeTerms, underSchemes } from '../../support/schemes';
import type { Scheme } from '../../../src/shared/rulebook/schemes';
import { obligationsOf, oneForEachLedger } from '../../../src/shared/obligations/obligation';
import { evidenceFor, exemptionsOf, figuresOf } from '../../../src/shared/obligations/evidence';

const DATE = '2022-03-15';
const bond = listingsOn(rulesOn(BUILT_IN_RULES, DATE)).find(({ isin }) => isin === 'FI4000507231');
const NOON = 720;
const minuteOf = (time: string) => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

const size = fc.constantFrom(10, 15, 10, 15, 20, 5, 0, 0);
const rows = fc.array(
  fc.record({
    minute: fc.oneof(fc.noBias(fc.integer({ min: 450, max: 1060 })), fc.constantFrom(480, 510, NOON)),
    quoteId: fc.constantFrom('a', 'b', 'c'),
    bidCents: fc.integer({ min: 0, max: 8 }),
    cents: fc.integer({ min: 6, max: 12 }),
    sizes: fc.tuple(size, size),
    marketMaking: fc.constantFrom(true, true, true, false),
    venue: fc.constantFrom(undefined, 'MTS', 'Other'),
  }),
  { minLength: 1, maxLength: 25, size: 'max' },
);
const schemes = fc.array(
  fc
    .tuple(schemeTerms, fc.constantFrom('10', '10', '0'), fc.constantFrom(null, null, ['mts']))
    .map(([terms, minSize, venues]) => ({ ...terms, minSize, venues })),
  { minLength: 1, maxLength: 4 },
);

function twoWayQuotes(live, scheme: Partial<Scheme>) {
  const counting = live.filter((it) => it.marketMaking && (!scheme.venues || it.venue !== 'Other'));
  return counting.flatMap((buying) =>
    counting.flatMap((selling) => {
      const sizes = [buying.sizes[0], selling.sizes[1]];
      const cents = selling.bidCents + selling.cents - buying.bidCents;
      const pairs = (buying === selling || scheme.twoWay === 'anyQuotes') && cents > 0 && !sizes.includes(0);
      return pairs ? { cents, size: Math.min(...sizes), larger: Math.max(...sizes) } : [];
    }),
  );
}

function naive(changes, scheme: Partial<Scheme>, cap: number, exemptMinutes: number) {
  const [opens, closes] = [minuteOf(scheme.window.from), minuteOf(scheme.window.to)];
  const [minSize, most] = [Number(scheme.minSize), 1 + Number(scheme.sizeDifferencePct ?? Infinity) / 100];
  const live = new Map();
  const moments = [];
  let [compliant, adequate] = [0, 0];
  for (let minute = 0; minute < closes; minute++) {
    for (const change of changes) if (change.minute === minute) live.set(change.quoteId, change);
    if (minute < opens || (minute >= NOON && minute < NOON + exemptMinutes)) continue;
    const quotes = twoWayQuotes([...live.values()], scheme);
    const large = quotes.filter((it) => it.size >= minSize && it.larger <= most * it.size);
    moments.push(...quotes.sort((a, b) => a.cents - b.cents || b.size - a.size).slice(0, 1));
    adequate += Number(large.length > 0);
    compliant += Number(large.some((it) => it.cents <= cap));
  }
  const asked = scheme.time.endsWith('%')
    ? (parseFloat(scheme.time) / 100) * (closes - opens)
    : minuteOf(scheme.time);
  const needed = (asked * (closes - opens - exemptMinutes)) / (closes - opens);
  moments.sort((a, b) => a.cents - b.cents || b.size - a.size);
  const mean = (name: string) =>
    moments.reduce((sum, it, at) => sum + it[name] * Math.max(0, Math.min(1, needed - at)), 0) /
    Math.min(needed, moments.length);
  const [bestSpread, bestSize] = [mean('cents'), mean('size')];
  const passes = bestSpread <= cap + 1e-9 && bestSize >= minSize - 1e-9;
  const counted = scheme.method === 'momentByMoment' ? compliant : passes ? moments.length : 0;
  return {
    quoted: moments.length,
    needed,
    bestSpread,
    bestSize,
    ratio: Math.min(counted / needed, 1),
    compliant,
    adequate,
  };
}

test('the ledger agrees with a minute-by-minute count, also where schemes share one', () => {
  const midnightUs = terminalInstant(DATE, '00:00');
  const side = (cents: number, millions: number) =>
    millions ? { price: 99e6 + cents * 1e4, size: millions * 1e6 } : null;
  const near = (value: number) => (Number.isNaN(value) ? null : expect.closeTo(value, 8));
  let shared = 0;
  const check = (log, terms: Partial<Scheme>[], cap: number, halfHours: number) => {
    const to = `${12 + Math.floor(halfHours / 2)}:${halfHours % 2 ? '30' : '00'}`;
    const obligations = obligationsOf(underSchemes(bond, terms), [
      { date: DATE, from: '12:00', to, reason: '' },
    ]);
    const changes = log.map((row) => ({
      ...row,
      atUs: midnightUs + row.minute * MINUTE_US,
      bid: side(row.bidCents, row.sizes[0]),
      ask: side(row.bidCents + row.cents, row.sizes[1]),
    }));
    const quoting = {
      untilUs: Infinity,
      unobserved: [],
      imported: [],
      changes: () => changes,
      halts: () => [],
    };
    const all = evidenceFor(obligations, { exemptions: exemptionsOf([]), quoting, report: [], peers: [] });
    shared += obligations.length - oneForEachLedger(obligations).length;
    all.forEach((evidence, index) => {
      const expected = naive(log, terms[index], cap, halfHours * 30);
      expect(figuresOf({ ...evidence, venue: { cap: String(cap) } })).toMatchObject({
        requiredSeconds: near(expected.needed * 60),
        quotedSeconds: expected.quoted * 60,
        bestSpread: near(expected.bestSpread),
        bestSize: near(expected.bestSize),
        ratio: near(expected.ratio),
        possibleRatio: near(expected.ratio),
        compliantSeconds: expected.compliant * 60,
        possibleSeconds: expected.compliant * 60,
      });
      const uncapped = figuresOf(evidence);
      expect(uncapped).toMatchObject({
        capBasis: 'unknown',
        ratio: 0,
        compliantSeconds: 0,
        possibleSeconds: expected.adequate * 60,
      });
      expect(uncapped.possibleRatio).toBeGreaterThanOrEqual(expected.ratio - 1e-9);
    });
  };
  fc.assert(fc.property(rows, schemes, fc.integer({ min: 6, max: 12 }), fc.nat(6), check), {
    seed: 1,
    numRuns: 300,
  });
  expect(shared).toBeGreaterThan(2);
});
