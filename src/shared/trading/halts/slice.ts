// The day's halts, and what the circuit breakers measure against.
import {
  breakerTrippedBy,
  type Observation,
  type References,
  type Trip,
} from '../../rulebook/circuit-breakers';
import type { Desk } from '../../desk/desk';
import type { EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import type { EpochUs } from '../../market/time';
import { toMicros, type Micros } from '../../market/units';
import { changedThresholds } from './notice-effects';
import { noticesSlice } from './notices-slice';
import type { HaltType } from '../../protocol/halts';

export interface Halt {
  isin: string;
  haltType: HaltType;
  reason: string;
  fromUs: EpochUs;
  expectedEndUs: EpochUs | null;
  /** Null while it lasts. */
  endedUs: EpochUs | null;
}

interface HaltsState {
  /** In the order that they began. */
  halts: Halt[];
  references: Map<string, Micros>;
  composites: Map<string, Observation>;
}

function begin(state: HaltsState, event: EventOf<'halt'>, desk: Desk): void {
  const { isin, haltType, reason, expectedEndUs, venueUs } = event;
  const running = haltOf(desk, isin);
  const spans = desk.touch(isin).halts;
  if (running) {
    Object.assign(running, { haltType, reason, expectedEndUs });
    return;
  }
  state.halts.push({ isin, haltType, reason, fromUs: venueUs, expectedEndUs, endedUs: null });
  spans.push({ fromUs: venueUs, toUs: Infinity });
}

function end({ isin, venueUs }: EventOf<'haltEnded'>, desk: Desk): void {
  const running = haltOf(desk, isin);
  const span = desk.touch(isin).halts.at(-1);
  if (!running || !span) return;
  running.endedUs = venueUs;
  span.toUs = venueUs;
  // What the halt refused says nothing about the market now.
  const instrument = desk.touch(isin);
  if ((instrument.rejection?.atUs ?? -1) >= running.fromUs) instrument.rejection = null;
}

export const haltsSlice: Slice<HaltsState> = {
  name: 'halts',
  initial: () => ({ halts: [], references: new Map(), composites: new Map() }),
  apply(state, event, desk) {
    if (event.kind === 'halt') begin(state, event, desk);
    if (event.kind === 'haltEnded') end(event, desk);
    if (event.kind === 'references') {
      for (const { isin, price } of event.rows) state.references.set(isin, toMicros(price));
    }
  },
  applyBulk(state, event) {
    if (event.kind !== 'composite') return;
    state.composites.set(event.isin, { price: toMicros(event.price), atUs: event.venueUs });
  },
};

/** The halt that is running now. */
export function haltOf(desk: Desk, isin: string): Halt | null {
  return desk.slice(haltsSlice).halts.findLast((it) => it.isin === isin && it.endedUs === null) ?? null;
}

export function referencesOf(desk: Desk, isin: string): References {
  const { references, composites } = desk.slice(haltsSlice);
  const { lastTrade } = desk.instrument(isin);
  return {
    previousDay: references.get(isin) ?? null,
    lastTrade: lastTrade && { price: toMicros(lastTrade.price), atUs: lastTrade.venueUs },
    composite: composites.get(isin) ?? null,
    changed: changedThresholds(desk.slice(noticesSlice).inForce, isin),
  };
}

/** The breaker that a trade now at `price`, as quoted, would trip, by the references that the terminal has. */
export function wouldTripBreaker(desk: Desk, isin: string, price: Micros): Trip | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  return breakerTrippedBy(listing, referencesOf(desk, isin), { price, atUs: desk.state.nowUs });
}
