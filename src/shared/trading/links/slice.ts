// What the links leave in the records: where each FIX session stands, differences from the venue, and clock drift.
import type { Desk } from '../../desk/desk';
import type { DeskEvent, EventOf, ListedTrade } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import type { EpochUs } from '../../market/time';
import { formatMicros, toMicros, type Micros } from '../../market/units';

export interface Difference {
  atUs: EpochUs;
  about: 'quote' | 'order' | 'trade';
  isin: string;
  id: string;
  words: string;
}

interface LinksState {
  /** By run of sequence numbers: the first FIX message that is not in the records. */
  nextSeqs: Map<string, number>;
  /** By `quoteKey`: what FIX calls each live quote. */
  names: Map<string, string>;
  filledByOrder: Map<string, Micros>;
  /** Trades that the venue's list need not show: cancelled, or already found to differ. */
  settled: Set<string>;
  /** Of orders and trades. The desk itself keeps those of quotes. */
  differences: Difference[];
  drifts: EventOf<'clockDrift'>[];
}

export function quoteKey({ isin, quoteId }: { isin: string; quoteId: string }): string {
  return `${isin} ${quoteId}`;
}

function describe(trade: ListedTrade | undefined): string {
  if (!trade) return 'no such trade';
  const [size, price] = [trade.size, trade.price].map((it) => formatMicros(toMicros(it)));
  return `a ${trade.side === 'buy' ? 'purchase' : 'sale'} of ${size} at ${price}`;
}

function compareTrades(state: LinksState, { trades, venueUs: atUs }: EventOf<'snapshot'>, desk: Desk): void {
  if (!trades) return;
  const listed = new Map(trades.list.map((trade) => [trade.tradeId, trade]));
  const recent = [...desk.state.fills.values()].filter((fill) => fill.venueUs >= trades.fromUs);
  for (const { tradeId, isin } of [...recent, ...trades.list]) {
    const [ours, theirs] = [describe(desk.state.fills.get(tradeId)), describe(listed.get(tradeId))];
    if (ours === theirs || state.settled.has(tradeId)) continue;
    state.settled.add(tradeId);
    const words = `We have ${ours}; the venue has ${theirs}`;
    state.differences.push({ atUs, about: 'trade', isin, id: tradeId, words });
  }
}

function foldFill(state: LinksState, fill: EventOf<'fill'>): void {
  const { orderId, venueUs: atUs, isin, tradeId } = fill;
  if (orderId)
    state.filledByOrder.set(orderId, (state.filledByOrder.get(orderId) ?? 0) + toMicros(fill.size));
  if (!fill.recovered) return;
  const words = `The venue lists ${describe(fill)} whose report never arrived; it has been added`;
  state.differences.push({ atUs, about: 'trade', isin, id: tradeId, words });
}

function compareOrder(state: LinksState, { requestId, isin, filled, venueUs }: EventOf<'orderDone'>): void {
  const ours = state.filledByOrder.get(requestId) ?? 0;
  state.filledByOrder.delete(requestId);
  if (ours === toMicros(filled)) return;
  const words = `We have fills of ${formatMicros(ours)}; the venue says that the order filled ${filled}`;
  state.differences.push({ atUs: venueUs, about: 'order', isin, id: requestId, words });
}

function foldOrigin(state: LinksState, event: DeskEvent): void {
  if (!('seq' in event) || !event.origin) return;
  const { sequence, nextSeq, name } = event.origin;
  state.nextSeqs.set(sequence, Math.max(nextSeq, state.nextSeqs.get(sequence) ?? 1));
  if (event.kind !== 'quote') return;
  if (name) state.names.set(quoteKey(event), name);
  else state.names.delete(quoteKey(event));
}

export const linksSlice: Slice<LinksState> = {
  name: 'links',
  initial: () => ({
    nextSeqs: new Map(),
    names: new Map(),
    filledByOrder: new Map(),
    settled: new Set(),
    differences: [],
    drifts: [],
  }),
  apply(state, event, desk) {
    foldOrigin(state, event);
    if (event.kind === 'fill') foldFill(state, event);
    else if (event.kind === 'orderDone') compareOrder(state, event);
    else if (event.kind === 'snapshot') compareTrades(state, event, desk);
    else if (event.kind === 'tradeCancelled') state.settled.add(event.tradeId);
    else if (event.kind === 'clockDrift') state.drifts.push(event);
  },
};

/** Every way in which the venue's own lists differed from the records, oldest first. */
export function differencesOf(desk: Desk): Difference[] {
  const ofQuotes = desk.state.differences.map(({ quoteId, ...rest }): Difference => ({
    ...rest,
    about: 'quote',
    id: quoteId,
  }));
  return [...ofQuotes, ...desk.slice(linksSlice).differences].sort((a, b) => a.atUs - b.atUs);
}
