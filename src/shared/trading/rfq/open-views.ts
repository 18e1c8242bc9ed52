// The requests that are still open, as the screen shows them.
import Decimal from 'decimal.js';
import type { AnswerView, DealerPricesView, LegView, RequestsView } from './api';
import type { Desk } from '../../desk/desk';
import type { EventOf } from '../../desk/events';
import { othersBest } from '../../desk/others-book';
import { priceDirection } from '../../market/quote';
import { formatMicros, toMicros, type Micros } from '../../market/units';
import { holdingOf } from '../positions/position';
import { type TradeSide, bookSideOf } from '../../protocol/fields';
import type { Deal, RfqLeg } from '../../protocol/rfq';
import { listingOf } from '../../desk/draft';
import { participantName, shownPrice } from './names';
import { proceedsOf } from './proceeds';
import { opposite, tradesByLeg, registrationWindowUs } from './rules';
import { openRequests, requestsSlice, type Request } from './slice';
import { REQUEST_NAMES } from './words';

type Rfq = EventOf<'rfq'>;
type Side = Pick<RfqLeg, 'isin' | 'side'>;

/** The quoted number at which this side would rather trade. */
function bestFor(desk: Desk, { isin, side }: Side, prices: Micros[]): Micros | null {
  if (prices.length === 0) return null;
  const wantsHigher = (side === 'sell') === priceDirection(listingOf(desk, isin).quotedIn) > 0;
  return wantsHigher ? Math.max(...prices) : Math.min(...prices);
}

function shown(desk: Desk, isin: string, price: Micros | null): string | null {
  return price === null ? null : listingOf(desk, isin).formatPrice(price);
}

export function marketView(desk: Desk, isin: string): Pick<LegView, 'marketBid' | 'marketAsk' | 'position'> {
  return {
    marketBid: shown(desk, isin, othersBest(desk, isin, 'bid')),
    marketAsk: shown(desk, isin, othersBest(desk, isin, 'ask')),
    position: formatMicros(holdingOf(desk, isin).nominal),
  };
}

function legView(desk: Desk, { isin, side, size }: RfqLeg, outcome: string | null): LegView {
  const own = desk.liveQuotes(isin).flatMap((quote) => quote[bookSideOf(side)]?.price ?? []);
  const change = outcome ? 0 : toMicros(size) * (side === 'buy' ? 1 : -1);
  return {
    isin,
    side,
    size,
    description: desk.describe(isin),
    quotedIn: listingOf(desk, isin).quotedIn,
    ...marketView(desk, isin),
    positionAfter: formatMicros(holdingOf(desk, isin).nominal + change),
    ownQuote: shown(desk, isin, bestFor(desk, { isin, side: opposite(side) }, own)),
    outcome,
  };
}

function rfqLegs(desk: Desk, { legs }: Rfq): LegView[] {
  return legs.map((leg) => {
    const traded = leg.trade && `Traded at ${shownPrice(desk, leg.isin, leg.trade.price)}`;
    return legView(desk, leg, leg.tradedAway ? 'Traded away' : traded);
  });
}

function answerViews(desk: Desk, { rfqType, legs, answers }: Rfq): AnswerView[] {
  const bestByLeg = legs.map((leg, index) =>
    bestFor(desk, leg, answers.flatMap(({ prices }) => prices[index] ?? []).map(toMicros)),
  );
  const views = answers.map(({ dealer, state, prices }) => {
    const deals = legs.map(({ isin, side, size, trade }, index) => {
      const price = prices[index];
      if (!price || trade) return null;
      return {
        isin,
        side,
        size,
        price: shownPrice(desk, isin, price),
        best: toMicros(price) === bestByLeg[index],
      };
    });
    const whole = !tradesByLeg(rfqType) && state === 'quoted';
    const priced = deals.flatMap((deal): Deal[] => (deal ? [deal] : []));
    const proceeds = whole ? proceedsOf(priced, (isin) => listingOf(desk, isin)) : null;
    return { dealer, name: participantName(desk, dealer), state, deals, proceeds };
  });
  const all = views.flatMap(({ proceeds }) => proceeds ?? []);
  return views.map(({ proceeds, ...view }) => ({
    ...view,
    behindBest:
      proceeds &&
      Decimal.max(...all)
        .minus(proceeds)
        .toFixed(2),
  }));
}

/** Whether the next move is the firm's. */
export function waits({ report }: Request): boolean {
  if (report.kind === 'registration') return report.proposedBy === 'counterparty';
  const quoted = report.answers.some(({ state }) => state === 'quoted');
  return report.role === 'requester' ? quoted : !quoted;
}

function openView(desk: Desk, request: Request): RequestsView['open'][number] {
  const { report, unknown } = request;
  const about = { orderId: report.orderId, dueUs: report.dueUs, unknown, waits: waits(request) };
  if (report.kind === 'registration') {
    const { basis, counterparty, agreedUs, counters, isin, price } = report;
    return {
      kind: 'registration',
      ...about,
      title: REQUEST_NAMES[basis],
      startUs: report.dueUs - registrationWindowUs(desk.terms.get(isin)?.listing),
      counterparty: counterparty && participantName(desk, counterparty),
      agreedUs,
      leg: legView(desk, report, null),
      price: shownPrice(desk, isin, price),
      counters,
      mayCounter: basis === 'fromBest',
    };
  }
  const { rfqType, askedUs, dealerCount, answers } = report;
  const rfq = { ...about, title: REQUEST_NAMES[rfqType], startUs: askedUs, byLeg: tradesByLeg(rfqType) };
  const legs = rfqLegs(desk, report);
  if (report.role === 'requester') {
    const currency = legs[0] ? listingOf(desk, legs[0].isin).instrument.currency : '';
    return { kind: 'own', ...rfq, currency, legs, answers: answerViews(desk, report) };
  }
  return {
    kind: 'incoming',
    ...rfq,
    requester: participantName(desk, report.requester),
    dealerCount,
    legs: legs.map((leg, index) => {
      const price = answers[0]?.prices[index];
      return { ...leg, answered: price ? shownPrice(desk, leg.isin, price) : null };
    }),
    withdrawn: answers[0]?.state === 'withdrawn',
  };
}

/** The venue may name an instrument that the terminal's list lacks. Nothing can be priced or sent in it. */
export function shownRequests(desk: Desk): Request[] {
  return openRequests(desk).filter(({ report }) =>
    (report.kind === 'rfq' ? report.legs : [report]).every(({ isin }) => desk.terms.has(isin)),
  );
}

export function openViews(desk: Desk): RequestsView['open'] {
  return shownRequests(desk).map((request) => openView(desk, request));
}

export function dealerPricesView(desk: Desk, isin: string): DealerPricesView | null {
  const report = desk.slice(requestsSlice).dealerPrices;
  if (report?.isin !== isin || report.untilUs < desk.state.nowUs) return null;
  const offerOf = (row: (typeof report.rows)[number], side: TradeSide): { price: string; size: string } =>
    side === 'buy' ? { price: row.ask, size: row.askSize } : { price: row.bid, size: row.bidSize };
  const cell = (
    row: (typeof report.rows)[number],
    side: TradeSide,
  ): DealerPricesView['rows'][number]['buy'] => {
    const offers = report.rows.map((it) => offerOf(it, side)).filter(({ size }) => toMicros(size) > 0);
    const best = bestFor(
      desk,
      { isin, side },
      offers.map(({ price }) => toMicros(price)),
    );
    const { price, size } = offerOf(row, side);
    return { price, size, best: toMicros(size) > 0 && toMicros(price) === best };
  };
  return {
    untilUs: report.untilUs,
    rows: report.rows.map((row) => ({
      dealer: row.dealer,
      name: participantName(desk, row.dealer),
      buy: cell(row, 'buy'),
      sell: cell(row, 'sell'),
    })),
  };
}
