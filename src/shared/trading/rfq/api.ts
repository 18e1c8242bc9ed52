import { z } from 'zod';
import { isinSchema } from '../../market/instrument';
import type { QuotedIn } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import { idSchema, tradeSideSchema, type TradeSide } from '../../protocol/fields';
import { MOST_ON_THE_WIRE, rfqTypeSchema, type Deal, type RfqLeg } from '../../protocol/rfq';
import { method, topic } from '../../protocol/channel';
import { typed } from '../../protocol/params';
import type { RequestRules } from '../../rulebook/terms';

/** One leg with the firm's side, and what a trader needs to price it. Sizes and positions are millions. */
export interface LegView extends RfqLeg {
  description: string;
  quotedIn: QuotedIn;
  position: string;
  positionAfter: string;
  /** The other makers' best. */
  marketBid: string | null;
  marketAsk: string | null;
  /** The firm's best live quote on the leg's side. */
  ownQuote: string | null;
  /** Set once a leg of a list has traded. */
  outcome: string | null;
}

interface OpenRequest {
  orderId: string;
  title: string;
  startUs: EpochUs;
  dueUs: EpochUs;
  /** Reports were lost, so it may have changed. */
  unknown: boolean;
  /** The next move is the firm's. */
  waits: boolean;
}

export interface IncomingRfq extends OpenRequest {
  kind: 'incoming';
  requester: string;
  dealerCount: number;
  byLeg: boolean;
  /** `answered` is the firm's price as the venue holds it. */
  legs: (LegView & { answered: string | null })[];
  withdrawn: boolean;
}

export interface AnswerView {
  dealer: string;
  name: string;
  state: 'awaited' | 'quoted' | 'withdrawn' | 'passed';
  /** One for each leg; null where there is nothing to accept. */
  deals: ((Deal & { best: boolean }) | null)[];
  /** For legs that trade together: how much worse than the best answer, in currency. */
  behindBest: string | null;
}

export interface OwnRfq extends OpenRequest {
  kind: 'own';
  byLeg: boolean;
  currency: string;
  legs: LegView[];
  answers: AnswerView[];
}

export interface RegistrationView extends OpenRequest {
  kind: 'registration';
  /** Null where it is anonymous. */
  counterparty: string | null;
  agreedUs: EpochUs | null;
  leg: LegView;
  price: string;
  counters: number;
  mayCounter: boolean;
}

export interface EndedRequest {
  id: string;
  atUs: EpochUs;
  title: string;
  counterparty: string;
  terms: string;
  outcome: string;
  result: 'traded' | 'notTraded' | 'refused' | 'unknown';
  tradeId: string | null;
}

export interface RequestsView {
  /** Oldest first, so that a new one moves none of the others. */
  open: (IncomingRfq | OwnRfq | RegistrationView)[];
  /** Newest first. */
  ended: EndedRequest[];
}
export const requestsTopic = topic<RequestsView>('requests');

/** How many wait for the firm's move. */
export const waitingRequestsTopic = topic<{ count: number }>('waitingRequests');

/** What became of one command, by its request id. */
export const requestSentTopic = topic<{ pending: boolean; failure: string | null }>('requestSent');

export interface DealerPricesView {
  untilUs: EpochUs;
  rows: ({ dealer: string; name: string } & Record<
    TradeSide,
    { price: string; size: string; best: boolean }
  >)[];
}
/** By ISIN. Null while the firm does not watch that instrument. */
export const dealerPricesTopic = topic<DealerPricesView>('dealerPrices');

export interface RequestChoices {
  /** Those in which the firm's role may ask, click and register. */
  instruments: {
    isin: string;
    description: string;
    quotedIn: QuotedIn;
    minSize: string;
    maxSize: string;
    rules: RequestRules;
  }[];
  participants: { participant: string; name: string; dealer: boolean }[];
}
/** `minSize` and `maxSize` are those of a registration. */
export const requestChoicesTopic = topic<RequestChoices>('requestChoices');

const typedLeg = z.object({ isin: isinSchema, side: tradeSideSchema, size: typed });
const typedDeal = z.object({ ...typedLeg.shape, price: typed });
const typedDeals = z.array(typedDeal).max(MOST_ON_THE_WIRE);
const orderId = idSchema;

/** A command as it is typed. */
const requestDraftSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('sendRfq'),
    rfqType: rfqTypeSchema,
    legs: z.array(typedLeg).max(MOST_ON_THE_WIRE),
    dealers: z.array(idSchema).max(MOST_ON_THE_WIRE),
  }),
  z.object({ kind: z.literal('answerRfq'), orderId, legs: typedDeals }),
  z.object({ kind: z.literal('acceptRfq'), orderId, dealer: idSchema, legs: typedDeals }),
  z.object({ kind: z.literal('watchDealerPrices'), isin: isinSchema }),
  z.object({ kind: z.literal('clickToTrade'), dealer: idSchema, ...typedDeal.shape }),
  // An empty `agreedAt` means now.
  z.object({
    kind: z.literal('registerFromScratch'),
    ...typedDeal.shape,
    counterparty: idSchema,
    agreedAt: typed,
  }),
  z.object({ kind: z.literal('registerFromBest'), ...typedDeal.shape }),
  z.object({ kind: z.enum(['acceptRegistration', 'counterRegistration']), orderId, ...typedDeal.shape }),
  z.object({
    kind: z.enum(['cancelRfq', 'withdrawRfqAnswer', 'passRfq', 'rejectRegistration', 'withdrawRegistration']),
    orderId,
  }),
]);
export type RequestDraft = z.infer<typeof requestDraftSchema>;

/** Returns the command's request id. */
export const sendRequest = method(
  'sendRequest',
  z.object({ draft: requestDraftSchema, override: z.string().max(500).optional() }),
).returns<string>();

/** By ISIN: the other makers' best prices, and the firm's position. */
export const requestMarketTopic =
  topic<Pick<LegView, 'marketBid' | 'marketAsk' | 'position'>>('requestMarket');
