// The Trades screen's topics and methods.
import { z } from 'zod';
import type { Appraisal } from './cancellation/appraisal';
import type { Case } from './cancellation/slice';
import { dateSchema, type IsoDate } from '../../market/dates';
import { isinSchema } from '../../market/instrument';
import type { QuotedIn } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import { cancellationMethodSchema, type CancellationMethod, type TwoWay } from '../../protocol/cancellation';
import { idSchema, tradeSideSchema } from '../../protocol/fields';
import type { ReportOf } from '../../protocol/reports';
import type { Statistics } from '../../protocol/settlement';
import type { Amounts, Settlement } from './settlement/settlement';
import type { OwnTrade } from './settlement/slice';
import { method, topic } from '../../protocol/channel';

export interface TradeRow extends OwnTrade {
  description: string;
  currency: string;
  quotedIn: QuotedIn;
  /** The yield of a price, or the price of a yield. */
  converted: string;
  status: 'stands' | 'answerDue' | 'requested' | 'refused' | 'cancelled';
  /** The last moment to ask for a cancellation without the counterparty's agreement. */
  askByUs: EpochUs;
}
/** The key is a search text. The newest trades that match come first. */
export const tradesTopic = topic<{ total: number; matching: number; rows: TradeRow[] }>('trades');

export interface SettlementRow extends Settlement {
  /** Null for a linker without its index ratio. */
  amounts: Amounts | null;
}

export interface TradeView extends TradeRow {
  /** Null where the instrument's terms are not known. */
  settlement: SettlementRow | null;
  indexRatioFrom: 'venue' | 'user' | null;
  request: Omit<Case, 'evidence'> | null;
  /** The arithmetic that the venue decided on. */
  decidedOn: Appraisal | null;
  history: { atUs: EpochUs; text: string }[];
  /** A command about this trade has no answer yet, or why the last one failed. */
  pending: boolean;
  failure: string | null;
  /** The venue takes requests by email, so the terminal sends none. */
  byEmail: boolean;
  /** What is known for the test by BondVision mid, in price. A spread that is not known is empty. */
  mid: string | null;
  spreads: string[];
  pollBanks: { min: number; max: number };
}
/** The key is a trade id. */
export const tradeTopic = topic<TradeView>('trade');

export interface PollView {
  pollId: string;
  isin: string;
  description: string;
  quotedIn: QuotedIn;
  tradeUs: EpochUs;
  dueUs: EpochUs;
  /** The firm's own quote at the time of the trade. */
  ownQuote: TwoWay | null;
  pending: boolean;
  failure: string | null;
}
/** What waits for the firm's answer. */
export const awaitedTopic = topic<{
  requests: { tradeId: string; words: string; dueUs: EpochUs | null }[];
  polls: PollView[];
}>('awaited');

export interface SettlementTotal {
  settlementDate: IsoDate;
  currency: string;
  trades: number;
  /** Each is null while an amount that it needs is missing. */
  pay: string | null;
  receive: string | null;
  net: string | null;
  missing: number;
}
export const settlementsTopic = topic<{ totals: SettlementTotal[]; rows: SettlementRow[] }>('settlements');

export interface StatisticsRow {
  /** Null where the link carries no statistics. */
  trades: number | null;
  isin: string;
  description: string;
  quotedIn: QuotedIn;
  last: string | null;
  today: Statistics | null;
  previous: Statistics | null;
}
export const statisticsTopic = topic<{ previousDate: IsoDate | null; rows: StatisticsRow[] }>('statistics');

export type ParticipantRow = ReportOf<'participants'>['rows'][number] & { own: boolean; suspended: boolean };
export const participantsTopic = topic<ParticipantRow[]>('participants');

const typed = z.string().max(200);
const reason = z.string().trim().max(500);
const request = { tradeId: idSchema, method: cancellationMethodSchema, reason };

/** The figures are as typed, and empty ones are left out. */
const cancellationDraftSchema = z.object({
  ...request,
  quotes: z.array(typed).max(20),
  mid: typed,
  spreads: z.array(typed).max(20),
});
export type CancellationDraft = z.infer<typeof cancellationDraftSchema>;

export interface CancellationPreview {
  /** Why each way is closed, or null. */
  faults: Record<CancellationMethod, string | null>;
  warning: string | null;
  /** What the venue does with the request. */
  procedure: string;
  /** The typed figures worked through, or why they cannot be. */
  appraisal: Appraisal | null;
  appraisalFault: string | null;
  email: string;
}

export const previewCancellation = method(
  'previewCancellation',
  cancellationDraftSchema,
).returns<CancellationPreview>();
/** Sends the request to a practice venue, or records that it was emailed to a real one. */
export const requestCancellation = method('requestCancellation', z.object(request));
export const answerCancellation = method(
  'answerCancellation',
  z.object({ tradeId: idSchema, agree: z.boolean() }),
);
export const answerPoll = method('answerPoll', z.object({ pollId: idSchema, bid: typed, ask: typed }));
/** A decision that the venue gave by telephone or email. */
export const recordDecision = method(
  'recordDecision',
  z.object({ tradeId: idSchema, date: dateSchema, cancelled: z.boolean(), reason }),
);
export const enterIndexRatio = method(
  'enterIndexRatio',
  z.object({ isin: isinSchema, settlementDate: dateSchema, indexRatio: typed }),
);
export const recordPhoneTrade = method(
  'recordPhoneTrade',
  z.object({
    tradeId: typed,
    isin: isinSchema,
    side: tradeSideSchema,
    price: typed,
    size: typed,
    time: typed,
    counterparty: z.string().trim().max(100),
  }),
);

/** Takes back a telephone trade of today that was entered by mistake. Its entry stays in the records. */
export const withdrawPhoneTrade = method('withdrawPhoneTrade', z.object({ tradeId: idSchema, reason }));
/** Withdraws the trade that it `replaces` and records this one, or does neither. */
export const correctPhoneTrade = method(
  'correctPhoneTrade',
  recordPhoneTrade.params.extend({ replaces: idSchema, reason }),
);
