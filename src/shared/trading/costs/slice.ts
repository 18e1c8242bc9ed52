// The other makers' mid around each of the firm's trades. Books and fills reach the terminal out of step with each
// other, so a mid is looked up by the venue's time in a short trail, and is copied to its trade before the trail drops it.
import { getOrCreate } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import type { DeskEvent, EventOf } from '../../desk/events';
import { othersMid } from '../../desk/others-book';
import type { Slice } from '../../desk/slice';
import { MINUTE_US, type EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';

export const HORIZON_MINUTES = [1, 5, 30] as const;
export type HorizonMinutes = (typeof HORIZON_MINUTES)[number];

/** How late a fill may be reported and still find the mid that it traded against. */
const TRAIL_US = MINUTE_US;

/** Each mid, as quoted, holds until the next. Null: no two-way market, or none observed. */
interface Trail {
  fromUs: EpochUs[];
  mids: (Micros | null)[];
  /** The trades that may still need it. */
  waiting: Set<string>;
}

export interface WatchedTrade {
  trade: EventOf<'fill' | 'phoneTrade'>;
  atUs: EpochUs;
  /** Those that the trail has dropped, in the order of `markInstants`. */
  mids: (Micros | null)[];
}

interface MidsState {
  trails: Map<string, Trail>;
  /** By trade id. */
  trades: Map<string, WatchedTrade>;
}

/** Just before the trade, since a book of the same instant already lacks what was traded; then each horizon. */
export function markInstants(atUs: EpochUs): EpochUs[] {
  return [atUs - 1, ...HORIZON_MINUTES.map((minutes) => atUs + minutes * MINUTE_US)];
}

function newTrail(): Trail {
  return { fromUs: [], mids: [], waiting: new Set() };
}

function trailOf({ trails }: MidsState, isin: string): Trail {
  return getOrCreate(trails, isin, newTrail);
}

function midIn(trail: Trail | undefined, atUs: EpochUs): Micros | null {
  return trail?.mids[trail.fromUs.findLastIndex((fromUs) => fromUs <= atUs)] ?? null;
}

function dropBefore({ trades }: MidsState, trail: Trail, cutUs: EpochUs): void {
  for (const tradeId of trail.waiting) {
    const watched = trades.get(tradeId);
    const lacking = watched ? markInstants(watched.atUs).slice(watched.mids.length) : [];
    const passed = lacking.filter((atUs) => atUs < cutUs);
    watched?.mids.push(...passed.map((atUs) => midIn(trail, atUs)));
    if (passed.length === lacking.length) trail.waiting.delete(tradeId);
  }
  const dropped = trail.fromUs.findLastIndex((fromUs) => fromUs <= cutUs);
  trail.fromUs.splice(0, dropped);
  trail.mids.splice(0, dropped);
}

function extend(state: MidsState, trail: Trail, atUs: EpochUs, mid: Micros | null): void {
  if (mid === (trail.mids.at(-1) ?? null)) return;
  trail.fromUs.push(Math.max(atUs, trail.fromUs.at(-1) ?? 0));
  trail.mids.push(mid);
  if (atUs - (trail.fromUs[1] ?? atUs) > 2 * TRAIL_US) dropBefore(state, trail, atUs - TRAIL_US);
}

function watch(state: MidsState, trade: WatchedTrade['trade'], atUs: EpochUs): void {
  state.trails.get(state.trades.get(trade.tradeId)?.trade.isin ?? '')?.waiting.delete(trade.tradeId);
  state.trades.set(trade.tradeId, { trade, atUs, mids: [] });
  trailOf(state, trade.isin).waiting.add(trade.tradeId);
}

/** No book is known beyond the last moment that the venue vouched for, until it sends the next. */
function loseSight(state: MidsState, { state: { nowUs } }: Desk): void {
  for (const trail of state.trails.values())
    extend(state, trail, Math.max(nowUs, trail.fromUs.at(-1) ?? 0) + 1, null);
}

function apply(state: MidsState, event: DeskEvent, desk: Desk): void {
  switch (event.kind) {
    case 'fill':
      return watch(state, event, event.venueUs);
    // The venue's own fill takes the place of a trade that it first confirmed by telephone.
    case 'phoneTrade':
      return desk.state.fills.has(event.tradeId) ? undefined : watch(state, event, event.agreedUs);
    case 'phoneTradeWithdrawn':
      if (!desk.state.fills.has(event.tradeId)) state.trades.delete(event.tradeId);
      return;
    case 'link':
      return event.state === 'down' ? loseSight(state, desk) : undefined;
    case 'started':
    case 'gap':
      return loseSight(state, desk);
  }
}

export const midsSlice: Slice<MidsState> = {
  name: 'mids',
  initial: () => ({ trails: new Map(), trades: new Map() }),
  apply,
  applyBulk(state, event, desk) {
    // In a gap the firm's own quotes are not known, so they cannot be taken out of the book.
    if (event.kind === 'book' && desk.state.gapFromUs === null)
      extend(state, trailOf(state, event.isin), event.venueUs, othersMid(desk, event.isin));
  },
};

/** At each of its `markInstants`, as far as the books so far say. */
export function midsOf(desk: Desk, { trade, atUs, mids }: WatchedTrade): (Micros | null)[] {
  const trail = desk.slice(midsSlice).trails.get(trade.isin);
  return [
    ...mids,
    ...markInstants(atUs)
      .slice(mids.length)
      .map((instant) => midIn(trail, instant)),
  ];
}
