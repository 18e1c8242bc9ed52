// The blotter, one trade in full, and what waits for the firm's answer.
import type { PollView, TradeRow, TradeView } from '../api';
import type { Desk } from '../../../desk/desk';
import type { EventOf } from '../../../desk/events';
import { InputError } from '../../../base/errors';
import { formatClock, type EpochUs } from '../../../market/time';
import { formatMicros, toMicros } from '../../../market/units';
import type { TradeSide } from '../../../protocol/fields';
import { indexRatioKey, settlementSlice, tradeOf, tradesOf, type OwnTrade } from '../settlement/slice';
import { settlementOf } from '../unsettled';
import { settlementRow } from '../settlement-views';
import { priceAndConverted } from '../../../desk/prices';
import { appraise, cleanPrice, type Appraisal } from './appraisal';
import { ownQuoteAt } from './own-quote';
import { askByUs, cancellationRulesOf } from './rules';
import { cancellationOf, cancellationsSlice, isOpen, type Case } from './slice';

const TRADES_SHOWN = 500;

/** Only a practice venue takes these requests as messages. */
export function cancelsByEmail(desk: Desk): boolean {
  return desk.state.mode !== 'practice';
}

function statusOf(desk: Desk, tradeId: string): TradeRow['status'] {
  if (cancellationOf(desk, tradeId)) return 'cancelled';
  const request = desk.slice(cancellationsSlice).cases.get(tradeId);
  if (request?.state === 'awaitingCounterparty' && request.askedBy === 'counterparty') return 'answerDue';
  if (isOpen(request)) return 'requested';
  return request?.state === 'refused' ? 'refused' : 'stands';
}

function tradeRow(desk: Desk, trade: OwnTrade): TradeRow {
  const listing = desk.terms.get(trade.isin)?.listing;
  return {
    ...trade,
    ...(listing ? priceAndConverted(listing, trade.price) : { converted: '' }),
    description: desk.describe(trade.isin),
    currency: listing?.instrument.currency ?? '',
    quotedIn: listing?.quotedIn ?? 'price',
    status: statusOf(desk, trade.tradeId),
    askByUs: askByUs(cancellationRulesOf(desk.terms.get(trade.isin)?.listing), trade.atUs),
  };
}

export function tradesView(
  desk: Desk,
  search: string,
): { total: number; matching: number; rows: TradeRow[] } {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const matches = ({ tradeId, isin, side, trader, atUs }: OwnTrade): boolean => {
    const fields = [
      tradeId,
      isin,
      desk.describe(isin),
      side,
      trader,
      formatClock(atUs),
      statusOf(desk, tradeId),
    ];
    return words.every((word) => fields.some((field) => field.toLowerCase().includes(word)));
  };
  const all = tradesOf(desk);
  const matching = words.length > 0 ? all.filter(matches) : all;
  const rows = matching.slice(-TRADES_SHOWN).map((trade) => tradeRow(desk, trade));
  return { total: all.length, matching: matching.length, rows: rows.reverse() };
}

function decidedOn(desk: Desk, trade: OwnTrade, request: Case | undefined): Appraisal | null {
  if (!request?.evidence) return null;
  const sellerAsked = (request.askedBy === 'us') === (trade.side === 'sell');
  const side: TradeSide = sellerAsked ? 'sell' : 'buy';
  const claim = { side, price: toMicros(trade.price), listing: desk.terms.get(trade.isin)?.listing };
  try {
    return appraise(cancellationRulesOf(desk.terms.get(trade.isin)?.listing), request.evidence, claim);
  } catch (error) {
    // Figures that the rules cannot work through leave the venue's own words, which the history shows.
    if (error instanceof InputError) return null;
    throw error;
  }
}

function commandState(desk: Desk, subject: string): { pending: boolean; failure: string | null } {
  const { subjects, failures } = desk.slice(cancellationsSlice);
  return { pending: [...subjects.values()].includes(subject), failure: failures.get(subject) ?? null };
}

export function tradeView(desk: Desk, tradeId: string): TradeView | null {
  const trade = tradeOf(desk, tradeId);
  if (!trade) return null;
  const { cases, history, mids, bestSpreads } = desk.slice(cancellationsSlice);
  const settlement = settlementOf(desk, trade);
  const ratioKey = settlement ? indexRatioKey(trade.isin, settlement.settlementDate) : '';
  const request = cases.get(tradeId);
  const mid = mids.get(tradeId);
  const rules = cancellationRulesOf(desk.terms.get(trade.isin)?.listing);
  const spreads = bestSpreads.get(trade.isin) ?? [];
  return {
    ...tradeRow(desk, trade),
    ...commandState(desk, tradeId),
    settlement: settlement && settlementRow(settlement),
    indexRatioFrom: desk.slice(settlementSlice).indexRatios.get(ratioKey)?.from ?? null,
    request: request ?? null,
    decidedOn: decidedOn(desk, trade, request),
    history: history.get(tradeId) ?? [],
    byEmail: cancelsByEmail(desk),
    mid: mid === undefined ? null : formatMicros(cleanPrice(desk.terms.get(trade.isin)?.listing, mid), 2),
    spreads: Array.from({ length: rules.mid ? rules.mid.previousDays + 1 : 0 }, (_, at) => spreads[at] ?? ''),
    pollBanks: { min: rules.poll.minBanks, max: rules.poll.maxBanks },
  };
}

function pollView(desk: Desk, { pollId, isin, tradeUs, dueUs }: EventOf<'poll'>): PollView {
  return {
    pollId,
    isin,
    description: desk.describe(isin),
    quotedIn: desk.terms.get(isin)?.listing.quotedIn ?? 'price',
    tradeUs,
    dueUs,
    ownQuote: ownQuoteAt(desk, isin, tradeUs),
    ...commandState(desk, pollId),
  };
}

export function awaitedView(desk: Desk): {
  requests: { tradeId: string; words: string; dueUs: EpochUs | null }[];
  polls: PollView[];
} {
  const { cases, polls } = desk.slice(cancellationsSlice);
  const requests = [...cases].flatMap(([tradeId, { dueUs }]) => {
    const trade = tradeOf(desk, tradeId);
    if (!trade || statusOf(desk, tradeId) !== 'answerDue') return [];
    const { side, size, description, price } = tradeRow(desk, trade);
    const words = `our ${side === 'buy' ? 'purchase' : 'sale'} of ${size} ${description} at ${price}`;
    return [{ tradeId, words, dueUs }];
  });
  const open = [...polls.values()].filter(({ state }) => state === 'open');
  return { requests, polls: open.map((poll) => pollView(desk, poll)) };
}
