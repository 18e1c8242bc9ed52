import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { priceDirection } from '../../../src/shared/market/quote';
import { BUILT_IN_RULES, rulesOn } from '../../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../../src/shared/rulebook/listing';
import { Exchange } from '../../../src/venue/engine/exchange';
import { BILL, OLO } from '../support';
import { NaiveExchange } from './naive-exchange';

const listings = listingsOn(rulesOn(BUILT_IN_RULES, '2022-03-15'));

// In price steps and in lots. Few prices and few names, so that queues, crosses and amendments are common.
const participant = fc.constantFrom('A', 'B', 'C', 'D');
const quoteId = fc.constantFrom('Q1', 'Q2');
const steps = fc.integer({ min: -3, max: 3 });
const lots = fc.integer({ min: 5, max: 14 });
const hidden = fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 20 }));
const action = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      kind: fc.constantFrom('double', 'double', 'bid', 'ask'),
      participant,
      quoteId,
      steps,
      width: fc.integer({ min: 1, max: 3 }),
      lots,
      hidden,
      reach: fc.constantFrom(0, 0, 1, 3),
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constantFrom('fillAndKill', 'fillOrKill'),
      participant,
      side: fc.constantFrom('buy', 'sell'),
      steps,
      lots: fc.integer({ min: 5, max: 45 }),
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('withdraw'), participant, quoteId }) },
);

describe.each([
  ['price', OLO, 96e6],
  ['yield', BILL, 0],
])('the matching engine, quoted in %s', (_name, isin, centre) => {
  const listing = listings.find((it) => it.isin === isin);
  const { sizeStep, priceStep, minQuote } = listing.lots;
  const direction = priceDirection(listing.quotedIn);
  const priceAt = (count: number) => centre + count * priceStep * direction + 0;

  it('trades and queues as a naive one does', () => {
    let traded = 0;
    const property = fc.property(
      fc.array(action, { minLength: 20, maxLength: 60 }),
      fc.nat(15),
      (actions, opensAt) => {
        const trades: string[] = [];
        const naive = new NaiveExchange(direction, sizeStep, minQuote);
        const exchange = new Exchange({
          quoteChanged() {},
          orderDone() {},
          vetoOf: () => null,
          vetoOfQuote: () => null,
          traded({ buyer, seller, size, price }) {
            const [passive, aggressor] = buyer.passive ? [buyer, seller] : [seller, buyer];
            trades.push(
              `${aggressor.participant} takes ${size} @ ${price} from ${passive.participant} ${passive.quoteId}`,
            );
          },
        });
        exchange.list(listing);
        exchange.setPhase('offer');
        const book = exchange.books.get(isin);

        actions.forEach((it, index) => {
          if (index === opensAt) {
            exchange.setPhase('open');
            naive.open = true;
            naive.matchQuotes();
          }
          const author = { participant: it.participant, trader: 'T', algorithm: null, isin };
          if ('side' in it) {
            const order = {
              ...author,
              requestId: 'R',
              orderType: it.kind,
              side: it.side,
              limit: priceAt(it.steps),
              size: it.lots * sizeStep,
            };
            exchange.sendOrder(order);
            naive.order(order);
          } else if ('width' in it) {
            const side = (count: number, towards: number) => ({
              price: priceAt(count),
              size: it.lots * sizeStep,
              hiddenSize: it.hidden * sizeStep,
              strikerLimit:
                it.kind !== 'double' && it.reach > 0 ? priceAt(count + towards * it.reach) : undefined,
            });
            const bid = it.kind === 'ask' ? null : side(it.steps - it.width, 1);
            const ask = it.kind === 'bid' ? null : side(it.steps + 1, -1);
            const quote = { ...author, quoteId: it.quoteId, bid, ask, marketMaking: true };
            exchange.enterQuote(quote);
            naive.enter(quote);
          } else {
            const quote = exchange.quote(it.participant, isin, it.quoteId);
            if (quote) exchange.remove(quote, 'withdrawn');
            naive.withdraw(it.participant, it.quoteId);
          }

          const ours = (['bid', 'ask'] as const).map((side) =>
            [...book[side].inOrder()].map((it) => [
              it.quote.participant,
              it.quote.quoteId,
              it.price,
              it.size,
              it.hiddenSize,
            ]),
          );
          const theirs = (['bid', 'ask'] as const).map((side) =>
            naive.queue(side).map((it) => [it.participant, it.quoteId, it.price, it.size, it.hidden]),
          );
          expect(JSON.stringify([trades, ours])).toBe(JSON.stringify([naive.trades, theirs]));
        });
        traded += trades.length;
      },
    );
    fc.assert(property, { seed: 20220315, numRuns: 150 });
    expect(traded).toBeGreaterThan(1000);
  });
});
