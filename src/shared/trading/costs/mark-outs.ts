// A mark is what a trade had gained at the other makers' mid at some instant. Just before the trade it is the spread
// earned, and later a mark-out, which includes that spread. Prices are clean, and a linker's are in real terms.
import { groupBy, sum } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { recordedTally } from '../../desk/quote-record';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import { MICROS, toMicros, type Micros } from '../../market/units';
import { timeWithinUs } from '../../obligations/time-by-spread';
import type { TradeSide } from '../../protocol/fields';
import { groupIn } from '../../rulebook/classes';
import type { Listing } from '../../rulebook/listing';
import { instrumentOf, isCancelled } from '../positions/slice';
import { markInstants, midsOf, midsSlice, type WatchedTrade } from './slice';

/** Whole hundredths of one currency, so that sums are exact. */
export type Cents = number;

/** `mid` is as quoted. `unknown`: there was no two-way market then, or nobody observed it. */
export type Mark = { mid: Micros; cents: Cents } | 'unknown' | 'pending';

/** Money is only ever added up within one of these. */
export interface GroupInCurrency {
  group: string;
  currency: string;
}

export interface MarkedFill extends GroupInCurrency {
  date: IsoDate;
  atUs: EpochUs;
  tradeId: string;
  isin: string;
  description: string;
  side: TradeSide;
  /** As quoted. */
  price: string;
  size: Micros;
  passive: boolean;
  /** A fill of a market-making quote, on an instrument that had an obligation. */
  obligated: boolean;
  trader: string;
  algorithm: string | null;
  /** The spread earned, and then the mark-out at each of `HORIZON_MINUTES`. */
  marks: Mark[];
}

export interface MarkedDay {
  date: IsoDate;
  fills: MarkedFill[];
  /** Each group that traded that day, with the time that its instruments were quoted, added together. */
  groups: (GroupInCurrency & { quotedUs: number })[];
}

export function groupKey({ group, currency }: GroupInCurrency): string {
  return `${group} ${currency}`;
}

export function groupOfListing({ group, instrument }: Listing): GroupInCurrency {
  return { group, currency: instrument.currency };
}

/** Half away from zero, so that a purchase and the opposite sale cancel. */
export function wholeCents(cents: number): Cents {
  return Math.sign(cents) * Math.round(Math.abs(cents)) + 0;
}

/** What a buyer of `size` gains when the instrument moves between two numbers as it is quoted. */
export function gainOf(listing: Listing, size: Micros, from: Micros, to: Micros): Cents {
  const move =
    listing.quotedIn === 'price' ? to - from : (listing.priceOf(to) - listing.priceOf(from)) * MICROS;
  return wholeCents((size * move) / MICROS);
}

function marksOf(desk: Desk, watched: WatchedTrade): Mark[] {
  const { isin, side, price, size } = watched.trade;
  const listing = desk.terms.get(isin)?.listing;
  const closeUs = listing?.instantOf(listing.rulebook.phases.closed) ?? 0;
  const { halts = [] } = desk.state.instruments.get(isin) ?? {};
  const mids = midsOf(desk, watched);
  return markInstants(watched.atUs).map((atUs, index) => {
    if (!listing || atUs >= closeUs) return 'unknown';
    if (atUs > desk.state.nowUs) return 'pending';
    const mid = mids[index] ?? null;
    if (mid === null || halts.some(({ fromUs, toUs }) => fromUs <= atUs && atUs < toUs)) return 'unknown';
    return { mid, cents: gainOf(listing, toMicros(size) * (side === 'buy' ? 1 : -1), toMicros(price), mid) };
  });
}

function markedFill(desk: Desk, watched: WatchedTrade): MarkedFill {
  const { trade, atUs } = watched;
  const { tradeId, isin, side, price, trader } = trade;
  const fill = trade.kind === 'fill' ? trade : null;
  const instrument = instrumentOf(desk, isin);
  return {
    date: desk.date,
    atUs,
    tradeId,
    isin,
    description: instrument?.description ?? isin,
    // One that is on no list has no known currency either, and XXX is the code for none.
    group: (instrument && groupIn(desk.state.rules.rulebooks, instrument.class)) ?? 'Not listed',
    currency: instrument?.currency ?? 'XXX',
    side,
    price: desk.terms.get(isin)?.listing.formatPrice(toMicros(price)) ?? price,
    size: toMicros(trade.size),
    passive: fill?.passive ?? false,
    obligated: Boolean(fill?.marketMaking) && desk.obligations(isin).length > 0,
    trader,
    algorithm: fill?.algorithm ?? null,
    marks: marksOf(desk, watched),
  };
}

/** Without the trades that are known to be cancelled. */
export function* markedFills(desk: Desk): Generator<MarkedFill> {
  for (const [tradeId, watched] of desk.slice(midsSlice).trades)
    if (!isCancelled(desk, tradeId)) yield markedFill(desk, watched);
}

export function quotedByGroup(desk: Desk): MarkedDay['groups'] {
  const byGroup = groupBy(desk.terms.values(), ({ listing }) => groupKey(groupOfListing(listing)));
  return Array.from(byGroup.values(), (members) => ({
    ...groupOfListing(members[0].listing),
    quotedUs: sum(members, ({ listing, tallied: [obligation] }) => {
      const { record } = desk.instrument(listing.isin);
      return obligation ? timeWithinUs(recordedTally(record, obligation, desk.state.nowUs).tightest) : 0;
    }),
  }));
}

export function markedDay(desk: Desk): MarkedDay {
  return { date: desk.date, fills: [...markedFills(desk)], groups: quotedByGroup(desk) };
}
