// Every order type at once, judged only by what three terminals see on the wire.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sum } from '../../../src/shared/base/collections';
import { SECOND_US } from '../../../src/shared/market/time';
import { FIRMS, OLO, threeFirms, type Terminal } from '../support';

const firm = fc.nat(2);
const steps = fc.integer({ min: -4, max: 4 });
const direction = fc.constantFrom('buy', 'sell');
const quote = fc.record({
  kind: fc.constantFrom('double', 'bid', 'ask'),
  firm,
  quoteId: fc.constantFrom('Q1', 'Q2'),
  steps,
  size: fc.constantFrom(2.5, 5, 10),
  hidden: fc.constantFrom(0, 0, 3, 20),
  reach: fc.constantFrom(0, 0, 2, 4),
});
const action = fc.oneof(
  { weight: 8, arbitrary: quote },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constantFrom('fillAndKill', 'fillOrKill'),
      firm,
      direction,
      steps,
      size: fc.constantFrom(2.5, 6, 15, 40),
    }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constantFrom('midFillAndStore', 'midFillOrKill'),
      firm,
      direction,
      steps,
      size: fc.constantFrom(10, 15, 20, 35),
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constantFrom('pull', 'wait'), firm }) },
);
const actions = fc.array(action, { minLength: 25, maxLength: 40 });
type Action = typeof action extends fc.Arbitrary<infer Value> ? Value : never;

function newMarket() {
  const market = threeFirms({ startAt: '08:15' });
  const terminals = [market.alpha, market.bravo, market.charlie];
  const centre = Math.round(market.venue.fairValue(OLO) / 10_000);
  const price = (count: number) => ((centre + count) / 100).toFixed(2);

  function play(it: Action) {
    const terminal = terminals[it.firm];
    if ('direction' in it) return terminal.order(`${it.direction} ${it.size} @ ${price(it.steps)}`, it.kind);
    if (!('reach' in it)) {
      if (it.kind === 'pull') return terminal.command({ kind: 'pull' });
      market.venue.advanceTo(market.venue.nowUs + 30 * SECOND_US);
      return null;
    }
    const side = (count: number, towards: number) =>
      `${it.size} @ ${price(count)}${it.hidden ? ` + ${it.hidden}` : ''}` +
      (it.kind !== 'double' && it.reach ? ` to ${price(count + towards * it.reach)}` : '');
    const [bid, ask] = [
      it.kind === 'ask' ? null : side(it.steps - 2, 1),
      it.kind === 'bid' ? null : side(it.steps + 2, -1),
    ];
    return terminal.quote(bid, ask, { quoteId: it.quoteId });
  }
  return { ...market, terminals, play, price };
}

const sizeOf = (fills: { size: string }[]) => sum(fills, (fill) => Number(fill.size));

function liveSides(terminal: Terminal, side: 'bid' | 'ask') {
  const latest = new Map(terminal.reportsOf('quote').map((quote) => [quote.quoteId, quote]));
  return [...latest.values()].flatMap((quote) => (quote.state === 'live' && quote[side]) || []);
}

function expectQuotesConserved(terminal: Terminal) {
  const left = new Map<string, number>();
  for (const report of terminal.reports) {
    if (report.kind === 'fill' && report.quoteId) {
      const key = `${report.quoteId} ${report.side === 'buy' ? 'bid' : 'ask'}`;
      left.set(key, left.get(key) - Number(report.size));
    }
    if (report.kind !== 'quote') continue;
    for (const side of ['bid', 'ask'] as const) {
      const key = `${report.quoteId} ${side}`;
      const reported = Number(report[side]?.size ?? 0) + Number(report[side]?.hiddenSize ?? 0);
      const expected = left.get(key) ?? 0;
      expect(expected).toBeGreaterThanOrEqual(0);
      // Only a rest under the minimum quote size may vanish.
      if (report.cause === 'filled') expect(reported).toBe(expected < 2.5 ? 0 : expected);
      left.set(key, reported);
    }
  }
}

it('conserves quantity, never crosses the open book, and fills a fill-or-kill wholly or not at all', () => {
  const seen = { book: 0, mid: 0, killed: 0 };
  const property = fc.property(actions, (list) => {
    const { terminals, play, alpha } = newMarket();
    for (const it of list) {
      const answer = play(it);
      if (answer && 'direction' in it) {
        expect(answer.rejection).toBeNull();
        const filled = sizeOf(
          terminals[it.firm].reportsOf('fill').filter((fill) => fill.orderId === answer.requestId),
        );
        const done = answer.reports.find(
          (report) => 'filled' in report && report.requestId === answer.requestId,
        );
        expect(done).toMatchObject({ filled: String(filled) });
        if (done?.kind === 'orderDone') expect(Number(done.killed)).toBe(it.size - filled);
        if (it.kind.endsWith('OrKill')) expect([0, it.size]).toContain(filled);
        seen.killed += Number(it.kind.endsWith('OrKill') && filled === 0);
      }
      const { bids = [], asks = [] } = alpha.books.get(OLO) ?? {};
      if (bids[0] && asks[0]) expect(Number(bids[0][0])).toBeLessThan(Number(asks[0][0]));
    }

    const fills = terminals.flatMap((terminal) =>
      terminal.reportsOf('fill').map((fill) => ({ ...fill, firm: terminal.participant })),
    );
    for (const buy of fills.filter((fill) => fill.side === 'buy')) {
      const sales = fills.filter((fill) => fill.side === 'sell' && fill.tradeId === buy.tradeId);
      expect(sales).toMatchObject([{ price: buy.price, size: buy.size, passive: !buy.passive }]);
      expect(sales[0].firm).not.toBe(buy.firm);
      seen[(buy.quoteId ?? sales[0].quoteId) ? 'book' : 'mid']++;
    }
    expect(sizeOf(fills.filter((fill) => fill.side === 'sell'))).toBe(sizeOf(fills) / 2);
    for (const terminal of terminals) {
      expectQuotesConserved(terminal);
      for (const order of new Map(terminal.reportsOf('midOrder').map((it) => [it.orderId, it])).values()) {
        const own = terminal.reportsOf('fill').filter((fill) => fill.orderId === order.orderId);
        expect(sizeOf(own)).toBe(Number(order.filled));
        expect(sizeOf(own)).toBeLessThanOrEqual(Number(order.size));
        for (const { price } of own) {
          expect(
            (Number(order.limit) - Number(price)) * (order.side === 'buy' ? 1 : -1),
          ).toBeGreaterThanOrEqual(0);
        }
      }
    }
  });
  fc.assert(property, { seed: 6, numRuns: 25 });
  expect(Math.min(seen.book, seen.mid, seen.killed)).toBeGreaterThan(10);
});

it("shows only the sum of visible sizes, and never another's name", () => {
  const property = fc.property(actions, (list) => {
    const { terminals, play, alpha } = newMarket();
    for (const it of list) {
      play(it);
      for (const side of ['bid', 'ask'] as const) {
        const visible = terminals.flatMap((terminal) => liveSides(terminal, side));
        const prices = [...new Set(visible.map(({ price }) => price))].sort(
          (a, b) => (Number(a) - Number(b)) * (side === 'bid' ? -1 : 1),
        );
        const levels = prices
          .slice(0, 5)
          .map((price) => [price, String(sizeOf(visible.filter((it) => it.price === price)))]);
        expect(alpha.books.get(OLO)?.[`${side}s`]).toEqual(levels);
      }
    }
    for (const terminal of terminals) {
      // By the rules the list of participants is public, and a bilateral confirmation names the counterparty.
      const isNamed = (value: { kind?: string } | null) =>
        value?.kind === 'participants' || value?.kind === 'confirmation';
      const heard = JSON.stringify(
        terminal.texts.map((text) => JSON.parse(text)),
        (_key, value) => (isNamed(value) ? null : value),
      );
      expect(FIRMS.filter((name) => heard.includes(name))).toEqual([terminal.participant]);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 15 });
});

it('tells an onlooker exactly the same whatever hidden size, hidden limit or mid-price order is waiting', () => {
  const resting = fc.record({
    firm: fc.nat(1),
    quoteId: fc.constantFrom('Q1', 'Q2'),
    away: fc.integer({ min: 5, max: 12 }),
    hidden: fc.integer({ min: 1, max: 50 }),
    reach: fc.integer({ min: 1, max: 4 }),
    side: fc.constantFrom(1, -1),
  });
  const property = fc.property(fc.array(resting, { minLength: 1, maxLength: 8 }), (list) => {
    const [plain, secretive] = [false, true].map((hides) => {
      const { terminals, charlie, price } = newMarket();
      for (const it of list) {
        const secrets = hides ? ` + ${it.hidden} to ${price(it.side * (it.away - it.reach))}` : '';
        const side = `5 @ ${price(it.side * it.away)}${secrets}`;
        const { rejection } = terminals[it.firm].quote(it.side < 0 ? side : null, it.side > 0 ? side : null, {
          quoteId: it.quoteId,
        });
        expect(rejection).toBeNull();
        if (hides) terminals[it.firm].order(`buy ${10 + it.hidden} @ ${price(it.away)}`, 'midFillAndStore');
      }
      return charlie.texts;
    });
    expect(secretive).toEqual(plain);
  });
  fc.assert(property, { seed: 8, numRuns: 12 });
});
