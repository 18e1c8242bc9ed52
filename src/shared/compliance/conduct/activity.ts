// What the firm sent and traded, by the venue's reports, so that other systems' messages count too.
import { getOrCreate } from '../../base/collections';
import type { EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import { toMicros, type Micros } from '../../market/units';
import type { QuoteState } from '../../protocol/reports';

/** One instrument's day. Messages are counted raw; the rulebook says how many orders each is. */
export interface Activity {
  sidesAddedOrDeleted: number;
  /** Sides replaced and sides replacing: four where a double-sided quote is modified. */
  sidesModified: number;
  orders: number;
  cancelledOrders: number;
  orderVolume: Micros;
  transactions: number;
  tradedVolume: Micros;
  passiveVolume: Micros;
  /** Accepted changes of a quote's price. */
  edits: number;
}

/** What a quote has in the book. Its prices stay while it is suspended. */
interface InBook {
  sides: number;
  volume: Micros;
  bid: Micros | null;
  ask: Micros | null;
}

interface ActivityState {
  byIsin: Map<string, Activity>;
  /** By instrument and id, as last reported; the desk has already replaced its own copy when a slice is called. */
  quotes: Map<string, Map<string, InBook>>;
  /** Mid-price orders that rest in the book, and are therefore reported again. */
  restingOrders: Set<string>;
}

export function newActivity(): Activity {
  return {
    sidesAddedOrDeleted: 0,
    sidesModified: 0,
    orders: 0,
    cancelledOrders: 0,
    orderVolume: 0,
    transactions: 0,
    tradedVolume: 0,
    passiveVolume: 0,
    edits: 0,
  };
}

/** A fill, a kill, a disconnection or the close changes a quote without the firm's sending anything that counts. */
const UNCOUNTED = new Set<EventOf<'quote'>['cause']>(['filled', 'pulled', 'disconnected', 'closed']);

function sizeOf(side: QuoteState['bid']): Micros {
  return side ? toMicros(side.size) + (side.hiddenSize ? toMicros(side.hiddenSize) : 0) : 0;
}

const NOTHING: InBook = { sides: 0, volume: 0, bid: null, ask: null };

function inBook({ state, bid, ask }: QuoteState): InBook {
  const live = state === 'live';
  return {
    sides: live ? Number(bid !== null) + Number(ask !== null) : 0,
    volume: live ? sizeOf(bid) + sizeOf(ask) : 0,
    bid: bid && toMicros(bid.price),
    ask: ask && toMicros(ask.price),
  };
}

function priceChanged(before: Micros | null, after: Micros | null): boolean {
  return before !== null && after !== null && before !== after;
}

function countQuote(activity: Activity, before: InBook, after: InBook): void {
  if (before.sides > 0 && after.sides > 0) activity.sidesModified += before.sides + after.sides;
  else activity.sidesAddedOrDeleted += before.sides + after.sides;
  activity.orderVolume += before.volume + after.volume;
  if (priceChanged(before.bid, after.bid) || priceChanged(before.ask, after.ask)) activity.edits++;
}

function countOrder(activity: Activity, event: EventOf<'orderDone'>): void {
  const killed = toMicros(event.killed);
  if (killed > 0) activity.cancelledOrders++;
  else activity.orders++;
  // What was killed counts as it goes in and again as it is cancelled.
  activity.orderVolume += toMicros(event.filled) + 2 * killed;
}

const CANCELLED = new Set<EventOf<'midOrder'>['state']>(['killed', 'tooSmall', 'cancelled']);

function countMidOrder(activity: Activity, resting: Set<string>, event: EventOf<'midOrder'>): void {
  const { orderId, state, size, filled } = event;
  if (!resting.has(orderId)) {
    activity.orders++;
    activity.orderVolume += toMicros(size);
  }
  if (CANCELLED.has(state)) {
    activity.orders--;
    activity.cancelledOrders++;
    activity.orderVolume += toMicros(size) - toMicros(filled);
  }
  if (state === 'resting') resting.add(orderId);
  else resting.delete(orderId);
}

function countFill(activity: Activity, event: EventOf<'fill'>): void {
  activity.transactions++;
  activity.tradedVolume += toMicros(event.size);
  if (event.passive) activity.passiveVolume += toMicros(event.size);
}

/** Returns the quote as it was. */
function remember(
  quotes: ActivityState['quotes'],
  { isin, quoteId, state }: QuoteState,
  now: InBook,
): InBook {
  const byId = getOrCreate(quotes, isin, () => new Map<string, InBook>());
  const before = byId.get(quoteId) ?? NOTHING;
  if (state === 'removed') byId.delete(quoteId);
  else byId.set(quoteId, now);
  return before;
}

export const activitySlice: Slice<ActivityState> = {
  name: 'messages',
  initial: () => ({ byIsin: new Map(), quotes: new Map(), restingOrders: new Set() }),
  apply({ byIsin, quotes, restingOrders }, event) {
    if (event.kind === 'quote') {
      const after = inBook(event);
      const before = remember(quotes, event, after);
      if (!UNCOUNTED.has(event.cause))
        countQuote(getOrCreate(byIsin, event.isin, newActivity), before, after);
    } else if (event.kind === 'orderDone') {
      countOrder(getOrCreate(byIsin, event.isin, newActivity), event);
    } else if (event.kind === 'midOrder') {
      countMidOrder(getOrCreate(byIsin, event.isin, newActivity), restingOrders, event);
    } else if (event.kind === 'fill' && !event.facility) {
      // The ratios measure messages to the order books, so a trade made outside them does not help.
      countFill(getOrCreate(byIsin, event.isin, newActivity), event);
    } else if (event.kind === 'snapshot') {
      quotes.clear();
      for (const quote of event.quotes) remember(quotes, quote, inBook(quote));
    }
  },
};
