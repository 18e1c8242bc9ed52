// The desk screen's topics and methods.
import { z } from 'zod';
import type { Counting, CountingNow } from './counting';
import type { ShownReason } from './strip';
import type { Mode } from './events';
import type { InstrumentState, OwnQuote } from './state';
import type { CapBand, Outlook, OutlookState } from '../obligations/forecast/types';
import type { Unsupported } from '../protocol/unsupported';
import type { IsoDate } from '../market/dates';
import { isinSchema } from '../market/instrument';
import type { Phase } from '../market/phases';
import type { BookSide, QuotedIn } from '../market/quote';
import type { Span } from '../market/spans';
import type { EpochUs } from '../market/time';
import { idSchema, tradeSideSchema, type TradeSide } from '../protocol/fields';
import type { Facility } from '../protocol/reports';
import { practiceControlSchema, type PracticeStatus } from '../protocol/venue-wire';
import type { SpreadUnit } from '../rulebook/schema';
import { method, NO_PARAMS, topic } from '../protocol/channel';
import type { SchemeDay } from '../obligations/results';
import type { AdvisedQuote } from '../obligations/forecast/advised-quote';
import type { Figure } from '../obligations/forecast/figure';
import type { ShownOutlook, ShownRatio } from '../obligations/forecast/shown';
import type { Attention } from './attention';

/** The terminal itself, whichever day a screen shows. */
export interface StatusView {
  mode: Mode | 'review';
  trader: string;
  /** The name of the connection profile in use. */
  connection?: string;
  /** `none` on the Files only connection. */
  link: { state: 'up' | 'down' | 'none'; reason: string; roundTripMs: number | null };
  recording: { state: 'recording' | 'sealed' | 'failed' | 'off'; reason: string };
  practice: PracticeStatus | null;
  unsupported: Unsupported;
  liveQuotes: number;
  /** The last pull, while it is news: waiting for the link, sent, or confirmed with the number removed. */
  pull: { state: 'waiting' | 'sent' | 'confirmed'; atUs: EpochUs; count: number } | null;
  /** Set while a command has had no answer for five seconds: whom to call. */
  noAnswer: string | null;
  warnings: string[];
}
export const statusTopic = topic<StatusView>('status');

/** The day on screen. */
export interface MarketView {
  mode: Mode;
  replay: boolean;
  date: IsoDate;
  nowUs: EpochUs;
  phase: Phase;
  /** Prices and quotes may have changed unseen. */
  stale: boolean;
  rulebook: string;
  venueReported: boolean;
}
export const marketTopic = topic<MarketView>('market');

export interface InstrumentView {
  isin: string;
  description: string;
  class: string;
  group: string;
  currency: string;
  maturity: IsoDate;
  settlement: IsoDate | null;
  /** Why it does not trade today; the fields below are then null. */
  inactive: string | null;
  terms: {
    quotedIn: QuotedIn;
    unit: SpreadUnit;
    priceStep: string;
    sizeStep: string;
    minQuote: string;
    minOrder: string;

    /** The size that is enough for every scheme; null without an obligation. */

    minSize: string | null;
  } | null;
}
/** Every instrument on the list, by group and then by maturity. */
export const instrumentsTopic = topic<InstrumentView[]>('instruments');

export interface GroupView {
  group: string;
  obligated: number;
  /** How many quotes count now, under the caps shown. */
  counting: Figure;
  /** Today's, where a scheme goes by the mean. */
  ratio: (ShownRatio & { title: string }) | null;
  /** Instruments by the worst of their outlooks. */
  states: Record<OutlookState, number>;
  /** Those of the lost that still earn a share of the day. */
  partDays: number;
  /** The instruments whose day needs the trader to act. */
  toDo: string[];
  /** How many of those have a quote that cannot count. */
  urgent: number;
}
export const groupsTopic = topic<GroupView[]>('groups');

export interface SideView {
  price: string;
  size: string;
}

export interface QuoteView {
  quoteId: string;
  /** `pending`: sent and not yet answered. `unknown`: the link is down, or the answer is overdue. */
  state: OwnQuote['state'] | 'pending' | 'unknown';
  bid: SideView | null;
  ask: SideView | null;
  marketMaking: boolean;
  trader: string;
  algorithm: string | null;
  sinceUs: EpochUs;
}

export type OutlookSummary = Pick<
  Outlook,
  'partial' | 'scheme' | 'title' | 'unit' | 'state' | 'requiredUs'
> & {
  cap: Pick<Outlook['cap'], 'basis' | 'band'>;
  shown: ShownOutlook;
};

export interface RowView {
  /** The quote that the row stands for: a live one before any other. Null where there is none. */
  quote: QuoteView | null;
  otherQuotes: number;

  /** The tightest flagged quote's spread, in the unit of the scheme that binds. */

  spread: number | null;
  counting: Counting;
  rejection: InstrumentState['rejection'];
  outlooks: OutlookSummary[];
  /** The one in the worst state, and of those the hardest to meet. */
  binding: OutlookSummary | null;
  /** What to do, and by when. */
  nextStep: string;
  /** The next step is one that the trader has to take. */
  mustAct: boolean;
  attention: Attention;
  /** Of making the day under every scheme with unchanged quoting. */
  odds: Figure | null;
}
/** The key of this and the following topics is an ISIN. */
export const rowTopic = topic<RowView>('row');

export interface LevelView {
  /** As quoted. */
  price: string;
  /** The yield of a price, or the price of a yield. */
  converted: string;
  size: string;
  /** The firm's own part of `size`. */
  own: string | null;
}

export interface BookView {
  bids: LevelView[];
  asks: LevelView[];
  /** The best bid against the best ask, in the class's unit. */
  spread: number | null;
  lastTrade: (Omit<LevelView, 'own'> & { atUs: EpochUs }) | null;
}
export const bookTopic = topic<BookView>('book');
export const touchTopic = topic<{ bid: string | null; ask: string | null }>('touch');

export interface TicketView {
  /** Includes the last removed quote, so that it can be entered again. */
  quotes: QuoteView[];
  rejection: InstrumentState['rejection'];
  lastOrder: { atUs: EpochUs; filled: string; killed: string } | null;
}
export const ticketTopic = topic<TicketView>('ticket');

export interface SchemeView {
  outlook: OutlookSummary & Pick<Outlook, 'why' | 'earns' | 'advice' | 'choice'>;
  ratio: ShownRatio;
  advised: AdvisedQuote | null;
  counting: Counting;
  /** The day so far; after the venue's report, the same as `bestfive report`. */
  figures: Omit<SchemeDay, 'ratio' | 'cap' | 'compliantSeconds'>;
  /** Of the quote that the scheme looks at. */
  now: { spread: number; size: number; sizeDifferencePct: number } | null;
  maxSizeDifferencePct: number | null;
}

export interface MonitorView {
  /** The worst under any scheme. */
  counting: Counting;
  schemes: SchemeView[];
  /** The id of the scheme that binds. */
  binding: string;
  unobservedUs: number;
}
export const monitorTopic = topic<MonitorView>('monitor');

export interface DayChartView {
  /** It holds every scheme's. */
  window: Span;
  untilUs: EpochUs;
  unit: SpreadUnit;
  /** Each strip is under its cap as it is known now. A cap in another unit is not `plotted`. */
  schemes: { scheme: string; title: string; plotted: boolean; strip: (Span & { reason: ShownReason })[] }[];
  /** A point a minute. A cap, in the order of `schemes`, is the estimate as it stood then, or the one value of a final cap. */
  points: { atUs: EpochUs; own: number | null; market: number | null; caps: (CapBand | null)[] }[];
}
export const dayChartTopic = topic<DayChartView>('dayChart');

export interface FillView {
  tradeId: string;
  atUs: EpochUs;
  isin: string;
  description: string;
  currency: string;
  side: TradeSide;
  price: string;
  converted: string;
  quotedIn: QuotedIn;
  size: string;
  passive: boolean;
  facility?: Facility | 'midPrice';
  cancelled: boolean;
  marketMaking: boolean;
  trader: string;
  algorithm: string | null;
}
/** The newest fills first, and how many there are in all. */
export const fillsTopic = topic<{ total: number; latest: FillView[] }>('fills');

const typed = z.string().max(40);
const quoteKey = { isin: isinSchema, quoteId: idSchema };

/** As typed. A side with no price is left out; `0.85y` is a yield and `99.5p` a price, however it is quoted. */
export const quoteDraftSchema = z.object({
  ...quoteKey,
  bid: typed,
  bidSize: typed,
  ask: typed,
  askSize: typed,
  marketMaking: z.boolean(),
});
export type QuoteDraft = z.infer<typeof quoteDraftSchema>;

export type TypedPrice = Pick<LevelView, 'price' | 'converted'>;

export interface QuotePreview {
  /** Why it cannot be sent. */
  fault: string | null;
  /** The prices that would be sent, and their yields; or the other way round. Given wherever they can be read. */
  prices: Record<BookSide, TypedPrice | null>;
  spread: number | null;
  counting: CountingNow | null;
  /** It would spoil the best hours, or trade at once. */
  warnings: string[];
}

/** The id of the first quote entered by hand on an instrument. */
export const FIRST_QUOTE_ID = 'Q1';

export const previewQuote = method('previewQuote', quoteDraftSchema).returns<QuotePreview>();
/** The widest quote round the market's mid that still makes the day, with a cushion in its size: under one scheme, or else under all. */
export const adviseQuote = method(
  'adviseQuote',
  z.object({ isin: isinSchema, scheme: z.string().max(100).optional() }),
).returns<Pick<QuoteDraft, 'bid' | 'bidSize' | 'ask' | 'askSize'>>();

/** A reason given here takes this one command past the pre-trade limits, and is recorded. */
const override = { override: z.string().trim().min(1).max(500).optional() };

export const enterQuote = method('enterQuote', quoteDraftSchema.extend(override));
export const changeQuote = method(
  'changeQuote',
  z.object({ ...quoteKey, kind: z.enum(['suspendQuote', 'resumeQuote', 'withdrawQuote']) }),
);

export const orderDraftSchema = z.object({
  isin: isinSchema,
  orderType: z.enum(['fillAndKill', 'fillOrKill']),
  side: tradeSideSchema,
  limit: typed,
  size: typed,
});
export type OrderDraft = z.infer<typeof orderDraftSchema>;

export interface OrderPreview {
  fault: string | null;
  limit: TypedPrice | null;
}
export const previewOrder = method('previewOrder', orderDraftSchema).returns<OrderPreview>();
export const sendOrder = method('sendOrder', orderDraftSchema.extend(override));
/** With no limits, every quote of the firm. It acts on the live desk even from a replay. */
export const pullQuotes = method(
  'pullQuotes',
  z.object({ isins: z.array(isinSchema).min(1).max(5000).optional(), ofTrader: idSchema.optional() }),
);
export const controlPractice = method('controlPractice', practiceControlSchema);
export const dismissWarnings = method('dismissWarnings', NO_PARAMS);
