// The mid-price books, and the simulated participants who use them.
import { MINUTE_US } from '../../shared/market/time';
import { toMicros } from '../../shared/market/units';
import { midOrderFault, midPriceTerms } from '../../shared/protocol/mid-price';
import type { TradeSide } from '../../shared/protocol/fields';
import type { Listing } from '../../shared/rulebook/listing';
import type { ServiceFactory, VenueContext } from '../service';
import { MID_PRICE_ONLY } from '../simulation/participants';
import { MidBook, type MidOrder } from './mid-book';

const MOST_RESTING_PER_FIRM = 100;

const SIMULATED_ORDER_EVERY_US = 2 * MINUTE_US;
const SIMULATED_ORDER_RESTS_US = 40 * MINUTE_US;
/** How long a firm's resting order waits, on average, until somebody has the opposite interest. */
const INTEREST_AFTER_US = 2 * MINUTE_US;

type Books = Map<string, MidBook>;

function startSimulatedOrders(venue: VenueContext, books: Books): (book: MidBook, order: MidOrder) => void {
  const random = venue.random('mid-price orders');
  let count = 0;

  function send(book: MidBook, side: TradeSide, size: number, orderType: MidOrder['orderType']): void {
    const { isin, lots } = book.listing;
    if (venue.tradingFault(isin) || venue.phaseOf(isin) !== 'open') return;
    const { bid, ask } = venue.composite(isin);
    const author = {
      participant: random.pick([MID_PRICE_ONLY, random.pick(venue.dealers)]),
      trader: 'T1',
      algorithm: null,
    };
    const onStep = Math.ceil(size / lots.sizeStep) * lots.sizeStep;
    const order = {
      ...author,
      orderId: `M${++count}`,
      orderType,
      side,
      limit: side === 'buy' ? ask : bid,
      size: onStep,
      filled: 0,
    };
    book.send(order);
    venue.at(venue.nowUs + SIMULATED_ORDER_RESTS_US, () => book.resting.delete(order));
  }

  function sendAtRandom(): void {
    venue.at(venue.nowUs + random.waitUs(SIMULATED_ORDER_EVERY_US), sendAtRandom);
    if (books.size === 0) return;
    const book = random.pick([...books.values()]);
    const orderType = random.chance(0.2) ? 'midFillOrKill' : 'midFillAndStore';
    send(book, random.pick(['buy', 'sell']), book.terms.minSize * random.pick([1, 1, 2, 3]), orderType);
  }

  function takeInterest(book: MidBook, order: MidOrder): void {
    venue.at(venue.nowUs + random.waitUs(INTEREST_AFTER_US), () => {
      if (!book.resting.has(order)) return;
      const size = Math.min(order.size - order.filled, book.terms.minSize * random.pick([1, 2, 5]));
      send(book, order.side === 'buy' ? 'sell' : 'buy', size, 'midFillOrKill');
      takeInterest(book, order);
    });
  }

  sendAtRandom();
  return takeInterest;
}

export const midPriceService: ServiceFactory = (venue) => {
  const books: Books = new Map();

  function onListed(listing: Listing): void {
    const terms = midPriceTerms(listing);
    if (terms) books.set(listing.isin, new MidBook(venue, listing, terms));
  }

  function endAll(
    state: Parameters<MidBook['end']>[1],
    covers: (order: MidOrder, isin: string) => boolean,
  ): void {
    for (const [isin, book] of books) {
      for (const order of book.resting) if (covers(order, isin)) book.end(order, state);
    }
  }

  venue.listings.forEach(onListed);
  const takeInterest = venue.sendsOrders ? startSimulatedOrders(venue, books) : undefined;

  return {
    commands: {
      sendMidOrder(participant, { isin, requestId, orderType, side, trader, algorithm, ...command }) {
        const [limit, size] = [toMicros(command.limit), toMicros(command.size)];
        const listing = venue.listings.get(isin);
        const fault =
          (listing && midOrderFault(listing, venue.phaseOf(isin), limit, size)) ?? venue.tradingFault(isin);
        const book = books.get(isin);
        if (fault || !book) return fault;
        const own = [...book.resting].filter((order) => order.participant === participant);
        if (own.some((order) => order.orderId === requestId))
          return `The firm already has an order ${requestId}`;
        if (own.length >= MOST_RESTING_PER_FIRM)
          return `The firm already has ${own.length} orders on ${isin}`;
        const order = {
          participant,
          trader,
          algorithm,
          orderId: requestId,
          orderType,
          side,
          limit,
          size,
          filled: 0,
        };
        takeInterest?.(book, order);
        return book.send(order);
      },
      cancelMidOrder(participant, { isin, orderId, requestId }) {
        const book = books.get(isin);
        const order = [...(book?.resting ?? [])].find(
          (it) => it.participant === participant && it.orderId === orderId,
        );
        if (!book || !order) return `The firm has no resting order ${orderId} on ${isin}`;
        book.end(order, 'cancelled', requestId);
        return null;
      },
    },
    onListed,
    onDelisted: (delisted) => endAll('removed', (_order, isin) => isin === delisted),
    onPhase(phase) {
      if (phase === 'closed') endAll('closed', () => true);
    },
    onPull: (participant, { isins, ofTrader }) =>
      endAll(
        'pulled',
        (order, isin) =>
          order.participant === participant &&
          (!isins || isins.includes(isin)) &&
          (!ofTrader || order.trader === ofTrader),
      ),
    onDisconnect: (participant, { ofTrader }) =>
      endAll(
        'disconnected',
        (order) => order.participant === participant && (!ofTrader || order.trader === ofTrader),
      ),
    onSuspended: (participant) => endAll('removed', (order) => order.participant === participant),
  };
};
