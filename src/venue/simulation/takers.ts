// Simulated price takers: a thin flow of orders everywhere, and a keener eye for a firm that is alone at the best price.
import { BOOK_SIDES, type BookSide } from '../../shared/market/quote';
import { SECOND_US } from '../../shared/market/time';
import type { Micros } from '../../shared/market/units';
import type { Resting } from '../engine/ladder';
import type { Market } from '../market';
import type { Random } from '../random';
import { COLLEAGUE } from './colleague';
import { TAKERS } from './participants';
import { onSizeStep, type Pitch } from './pitch';

const FLOW_EVERY_US = 60 * SECOND_US;
const BARGAIN_EVERY_US = 40 * SECOND_US;
/** Of the instrument's usual size. */
const ORDER_SIZES = [0.25, 0.5, 0.5, 1, 1, 1, 2, 3, 5];
const DEEPEST_LEVEL = 3;

export function startTakers(market: Market, pitches: ReadonlyMap<string, Pitch>, random: Random): void {
  const { exchange, scheduler } = market;
  let orders = 0;

  function hit({ listing }: Pitch, side: BookSide, limit: Micros, size: number): void {
    exchange.sendOrder({
      participant: random.pick(TAKERS),
      trader: 'T1',
      algorithm: null,
      isin: listing.isin,
      requestId: `O${++orders}`,
      orderType: random.chance(0.2) ? 'fillOrKill' : 'fillAndKill',
      side: side === 'bid' ? 'sell' : 'buy',
      limit,
      size: onSizeStep(listing, size),
    });
  }

  function flow(): void {
    const pitch = random.pick([...pitches.values()]);
    const side = random.pick(BOOK_SIDES);
    const worst = exchange.books.get(pitch.listing.isin)?.[side].levels.slice(-DEEPEST_LEVEL)[0];
    if (worst) hit(pitch, side, worst.price, pitch.size * random.pick(ORDER_SIZES));
  }

  function huntBargain(): void {
    const bargains: { pitch: Pitch; resting: Resting }[] = [];
    for (const pitch of pitches.values()) {
      const book = exchange.books.get(pitch.listing.isin);
      for (const ladder of book ? [book.bid, book.ask] : []) {
        const resting = ladder.best?.first;
        if (ladder.levels.length < 2 || !resting || resting.next) continue;
        const { participant, algorithm } = resting.quote;
        if (market.feed.isFirm(participant) && algorithm !== COLLEAGUE.algorithm)
          bargains.push({ pitch, resting });
      }
    }
    // One keen price is soon hit; a firm that leads everywhere is not hit all day long.
    if (bargains.length === 0 || !random.chance(2 / bargains.length)) return;
    const { pitch, resting } = random.pick(bargains);
    hit(pitch, resting.side, resting.price, resting.size * random.pick([0.5, 0.5, 1]));
  }

  function repeat(meanUs: number, task: () => void): void {
    scheduler.at(market.nowUs + random.waitUs(meanUs), () => {
      if (pitches.size > 0) task();
      repeat(meanUs, task);
    });
  }

  repeat(FLOW_EVERY_US, flow);
  repeat(BARGAIN_EVERY_US, huntBargain);
}
