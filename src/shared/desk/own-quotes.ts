// The firm's quotes, whoever sent them. A quote is live when the venue says so, never because it was sent.
import type { EpochUs } from '../market/time';
import { fromWireSide, toWireSide } from '../protocol/fields';
import type { QuoteState } from '../protocol/reports';
import type { Desk } from './desk';
import type { EventOf } from './events';
import type { RecordedChange } from './packed-changes';
import { recordChange } from './quote-record';
import type { OwnQuote } from './state';

const STATUS_OF = { live: 'live', suspended: 'suspended', removed: 'withdrawn' } as const;

function record(
  desk: Desk,
  isin: string,
  quote: OwnQuote,
  atUs: EpochUs,
  stated: RecordedChange['status'],
): void {
  const status = quote.doubt ? 'unobserved' : stated;
  const { quoteId, marketMaking, trader, algorithm } = quote;
  const live = status === 'live';
  recordChange(desk.touch(isin).record, desk.terms.get(isin)?.tallied ?? [], {
    atUs,
    quoteId,
    bid: live ? quote.bid : null,
    ask: live ? quote.ask : null,
    marketMaking,
    status,
    trader,
    algorithm,
    venue: desk.state.venueName,
  });
}

/** The time of a quote in doubt is undetermined until the venue says how it stands. */
function followDoubt(desk: Desk, isin: string, { quoteId, sinceUs, doubt }: OwnQuote): void {
  const { record } = desk.touch(isin);
  record.unobserved = record.unobserved.map((span) =>
    span.quoteId === quoteId ? { fromUs: span.fromUs, toUs: Math.max(span.fromUs, sinceUs) } : span,
  );
  if (doubt) record.unobserved.push({ fromUs: sinceUs, toUs: Number.MAX_SAFE_INTEGER, quoteId });
}

function setQuote(desk: Desk, reported: QuoteState, sinceUs: EpochUs, cause: OwnQuote['cause']): void {
  const { isin, quoteId, state, marketMaking, trader, algorithm, doubt, validUntilUs } = reported;
  const { quotes } = desk.touch(isin);
  const last = state === 'removed' ? quotes.get(quoteId) : undefined;
  const bid = last ? last.bid : fromWireSide(reported.bid);
  const ask = last ? last.ask : fromWireSide(reported.ask);
  const quote: OwnQuote = { quoteId, state, bid, ask, marketMaking, trader, algorithm, sinceUs, cause };
  if (doubt) quote.doubt = doubt;
  if (validUntilUs !== undefined) quote.validUntilUs = validUntilUs;
  if (doubt || quotes.get(quoteId)?.doubt) followDoubt(desk, isin, quote);
  // Of the removed quotes only the latest is of use, and a sender may use a new id for each.
  if (state === 'removed')
    for (const other of quotes.values())
      if (other.state === 'removed' && !other.doubt) quotes.delete(other.quoteId);
  quotes.set(quoteId, quote);
  if (desk.state.gapFromUs === null) record(desk, isin, quote, sinceUs, STATUS_OF[state]);
}

/** After a partial snapshot, an instrument stays unobserved until the venue speaks of it. */
function observeAgain(desk: Desk, isin: string, atUs: EpochUs): void {
  for (const span of desk.instrument(isin).record.unobserved) if (span.toUs === Infinity) span.toUs = atUs;
}

export function foldQuote(desk: Desk, event: EventOf<'quote'>): void {
  observeAgain(desk, event.isin, event.venueUs);
  setQuote(desk, event, event.venueUs, event.cause);
  if (event.cause === 'entered' && desk.state.lastPull?.confirmed !== null) desk.state.lastPull = null;
}

/** Time that the venue cannot confirm is never counted. */
export function foldGap(desk: Desk): void {
  const { state } = desk;
  if (state.gapFromUs !== null) return;
  // With no report yet, nothing of the day is known.
  state.gapFromUs = state.resume ? state.nowUs : 0;
  for (const isin of state.instruments.keys()) {
    for (const quote of desk.liveQuotes(isin)) {
      record(desk, isin, quote, Math.max(state.nowUs, quote.sinceUs), 'unobserved');
    }
  }
}

/** For an event that was set aside. No later report shows what it held, so the doubt lasts for the day. */
export function doubtQuotes(desk: Desk, isin: string, fromUs: EpochUs): void {
  // A span that runs to infinity would end with the next report.
  desk.touch(isin).record.unobserved.push({ fromUs, toUs: Number.MAX_SAFE_INTEGER });
  for (const quote of desk.liveQuotes(isin))
    record(desk, isin, quote, Math.max(fromUs, quote.sinceUs), 'unobserved');
}

function describe(
  quote: Pick<QuoteState, 'state' | 'bid' | 'ask' | 'marketMaking' | 'doubt'> | undefined,
): string {
  if (quote?.doubt) return 'a quote in doubt';
  if (!quote || quote.state === 'removed') return 'no quote';
  const [bid, ask] = [quote.bid, quote.ask].map(fromWireSide).map(toWireSide);
  const sides = `${bid?.size ?? '–'} at ${bid?.price ?? '–'} / ${ask?.size ?? '–'} at ${ask?.price ?? '–'}`;
  return `${sides}, ${quote.state}${quote.marketMaking ? '' : ', not flagged'}`;
}

function reconcile(
  desk: Desk,
  isin: string,
  quoteId: string,
  theirs: QuoteState | undefined,
  atUs: EpochUs,
): void {
  const instrument = desk.instrument(isin);
  const ours = instrument.quotes.get(quoteId);
  const believed = describe(ours && { ...ours, bid: toWireSide(ours.bid), ask: toWireSide(ours.ask) });
  if (believed === describe(theirs)) return;

  if (desk.state.gapFromUs === null) {
    // A report went missing, at an unknown time, so all since the last one about this quote is in doubt.
    desk.state.differences.push({
      atUs,
      isin,
      quoteId,
      words: `We had ${believed}; the venue has ${describe(theirs)}`,
    });
    instrument.record.unobserved.push({ fromUs: ours?.sinceUs ?? 0, toUs: atUs });
    if (ours) record(desk, isin, ours, ours.sinceUs, 'unobserved');
  }
  if (theirs) setQuote(desk, theirs, atUs, 'snapshot');
  else if (ours)
    setQuote(
      desk,
      { ...ours, isin, state: 'removed', bid: null, ask: null, doubt: undefined },
      atUs,
      'snapshot',
    );
}

export function foldSnapshot(desk: Desk, event: EventOf<'snapshot'>): void {
  const { state } = desk;
  const listed = new Set(event.quotes.map((quote) => quote.isin + quote.quoteId));
  for (const [isin, { quotes }] of state.instruments) {
    const missing = [...quotes.keys()].filter((quoteId) => !listed.has(isin + quoteId));
    for (const quoteId of missing) reconcile(desk, isin, quoteId, undefined, event.venueUs);
  }
  for (const quote of event.quotes) reconcile(desk, quote.isin, quote.quoteId, quote, event.venueUs);

  const { gapFromUs } = state;
  state.gapFromUs = null;
  state.phase = event.phase;
  state.nowUs = Math.max(state.nowUs, event.venueUs);
  state.resume = { stream: event.stream, lastSeq: event.lastSeq };
  if (!event.partial) for (const isin of state.instruments.keys()) observeAgain(desk, isin, event.venueUs);
  if (gapFromUs === null) return;
  for (const isin of state.instruments.keys()) {
    const known = !event.partial || desk.liveQuotes(isin).length > 0;
    desk.touch(isin).record.unobserved.push({ fromUs: gapFromUs, toUs: known ? event.venueUs : Infinity });
    for (const quote of desk.liveQuotes(isin)) {
      quote.sinceUs = event.venueUs;
      record(desk, isin, quote, event.venueUs, 'live');
    }
  }
}
