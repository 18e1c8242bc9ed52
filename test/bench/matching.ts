// The venue's matching engine against the npm package nodejs-order-book, on the same orders.
import assert from 'node:assert/strict';
import { OrderBook, Side } from 'nodejs-order-book';
import { BUILT_IN_RULES, rulesOn } from '../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../src/shared/rulebook/listing';
import { Exchange } from '../../src/venue/engine/exchange';
import { Random } from '../../src/venue/random';
import { atLeast, rate, type Row } from './row';

const OPERATIONS = 200_000;
const ROUNDS = 3;
const BOOKS = [
  { name: 'shallow', levels: 8, resting: 25 },
  { name: 'deep', levels: 2000, resting: 20_000 },
];
const CENTRE_TICKS = 10_000;
const [listing] = listingsOn(rulesOn(BUILT_IN_RULES, '2022-03-15'));

interface Operation {
  kind: 'rest' | 'cancel' | 'take';
  id: string;
  participant: string;
  buys: boolean;
  ticks: number;
  /** In minimum quote sizes, so that no rest is removed as too small, which the other book would not do. */
  lots: number;
}

function operationsFor({ levels, resting }: (typeof BOOKS)[number]) {
  const random = new Random('matching', levels);
  const sent: Operation[] = [];
  return Array.from({ length: OPERATIONS }, (_, index): Operation => {
    const takes = index > resting && random.chance(0.1);
    if (!takes && sent.length >= resting) {
      const at = random.integer(0, sent.length - 1);
      const cancelled = sent[at];
      sent[at] = sent.at(-1);
      sent.pop();
      return { ...cancelled, kind: 'cancel' };
    }
    const buys = random.chance(0.5);
    // A few resting orders cross the book. Buyers never sell, so nobody meets their own order.
    const away = takes ? -random.integer(1, levels) : random.integer(-1, levels);
    const participant = `${buys ? 'B' : 'S'}${random.integer(1, 12)}`;
    const terms = {
      id: `O${index}`,
      participant,
      buys,
      ticks: CENTRE_TICKS + (buys ? -away : away),
      lots: random.integer(1, 8),
    };
    if (!takes) sent.push({ kind: 'rest', ...terms });
    return { kind: takes ? 'take' : 'rest', ...terms };
  });
}

/** Each returns the depth that it ends with, as ticks and lots, best first. */
function runOurs(operations: Operation[]) {
  const { isin, lots } = listing;
  const exchange = new Exchange({
    quoteChanged() {},
    traded() {},
    orderDone() {},
    vetoOf: () => null,
    vetoOfQuote: () => null,
  });
  exchange.list(listing);
  exchange.setPhase('open');
  for (const operation of operations) {
    const { kind, id, participant, buys } = operation;
    const price = operation.ticks * lots.priceStep;
    const size = operation.lots * lots.minQuote;
    if (kind === 'cancel') {
      const quote = exchange.quote(participant, isin, id);
      if (quote) exchange.remove(quote, 'withdrawn');
    } else if (kind === 'take') {
      const side = buys ? 'buy' : 'sell';
      exchange.sendOrder({
        participant,
        trader: 'T',
        algorithm: null,
        isin,
        requestId: id,
        orderType: 'fillAndKill',
        side,
        limit: price,
        size,
      });
    } else {
      const [bid, ask] = buys ? [{ price, size }, null] : [null, { price, size }];
      exchange.enterQuote({
        participant,
        trader: 'T',
        algorithm: null,
        isin,
        quoteId: id,
        bid,
        ask,
        marketMaking: false,
      });
    }
  }
  const { ask, bid } = exchange.books.get(isin);
  return [ask, bid].map(({ levels }) =>
    levels.map((level) => [level.price / lots.priceStep, level.visibleSize / lots.minQuote]).reverse(),
  );
}

function runTheirs(operations: Operation[]) {
  const book = new OrderBook();
  for (const { kind, id, buys, ticks, lots } of operations) {
    if (kind === 'cancel') book.cancel(id);
    else
      book.limit({
        id,
        side: buys ? Side.BUY : Side.SELL,
        price: ticks,
        size: lots,
        timeInForce: kind === 'take' ? 'IOC' : 'GTC',
      });
  }
  return book.depth();
}

/** CPU time, which other work on the machine disturbs less than the clock's. */
function timed<T>(run: () => T) {
  const start = process.cpuUsage();
  const result = run();
  const { user, system } = process.cpuUsage(start);
  return { result, ms: (user + system) / 1000 };
}

export function benchMatching(): Row[] {
  return BOOKS.map((book) => {
    const operations = operationsFor(book);
    const rounds = Array.from({ length: ROUNDS }, () => {
      const [ours, theirs] = [runOurs, runTheirs].map((run) => timed(() => run(operations)));
      assert.deepEqual(ours.result, theirs.result, 'the two books must end alike');
      return { ours, theirs };
    });
    const [oursMs, theirsMs] = ['ours', 'theirs'].map((who) => Math.min(...rounds.map((it) => it[who].ms)));
    return {
      work: `Matching, ${book.name} book`,
      figure: rate(OPERATIONS, oursMs),
      baseline: `nodejs-order-book, ${rate(OPERATIONS, theirsMs)}`,
      ...atLeast(1, theirsMs / oursMs),
    };
  });
}
