// The desk's state is plain data, so that a snapshot is a copy of it.
import { newBookStudy, type BookStudy } from '../obligations/forecast/book-study';
import type { Carried } from '../obligations/forecast/types';
import type { Phase } from '../market/phases';
import type { QuoteSides } from '../market/quote';
import type { Span } from '../market/spans';
import type { EpochUs } from '../market/time';
import type { Command } from '../protocol/commands';
import type { BookUpdate, LastTrade } from '../protocol/market-data';
import type { QuoteState, ReportOf, VenueFigures } from '../protocol/reports';
import type { DayRules } from '../rulebook/day-rules';
import { newEstimateLog, type EstimateLog } from './estimate-log';
import type { EventOf, Mode } from './events';
import { newQuoteRecord, type QuoteRecord } from './quote-record';
import type { SetAside } from './set-aside';
import type { PeerFigure } from '../obligations/reported';
import type { Obligation } from '../obligations/obligation';
import type { Appetite } from '../obligations/forecast/appetite';

/** One of the firm's quotes, as the venue last reported it. A removed one keeps its last sides, for the ticket. */
export interface OwnQuote extends QuoteSides, Omit<QuoteState, 'isin' | 'bid' | 'ask'> {
  sinceUs: EpochUs;
  cause: ReportOf<'quote'>['cause'] | 'snapshot';
}

export interface InstrumentState {
  /** Rises with every change but market data, so that views know when to work again. */
  revision: number;
  quotes: Map<string, OwnQuote>;
  record: QuoteRecord;
  book: BookUpdate | null;
  lastTrade: LastTrade | null;
  /** The last command's rejection, by the venue or by the terminal's own checks. */
  rejection: { atUs: EpochUs; by: 'venue' | 'terminal'; quoteId: string | null; reason: string } | null;
  lastOrder: ReportOf<'orderDone'> | null;
  /** A halt that has not ended runs to infinity. */
  halts: Span[];
  /** By `ledgerKey`, since a study is in a scheme's unit and of its window. */
  studies: Map<string, BookStudy>;
  estimates: EstimateLog;
  /** The instrument's rows of the venue's report. */
  venue: VenueFigures[];
  /** The other makers' spreads, once they are imported. */
  peers: PeerFigure[];
  /** By scheme. */
  carried: Record<string, Carried>;
  /** The schemes that the last verdict had at risk. */
  atRisk: string[];
}

export interface PendingCommand {
  command: Command;
  overdue: boolean;
}

export interface DeskState {
  mode: Mode;
  participant: string;
  contact: string;
  rules: DayRules;
  /** Once the firm has chosen one. */
  appetite?: Appetite;
  /** Market time, as far as the venue has vouched for it. Nothing later is counted. */
  nowUs: EpochUs;
  /** The connection's name for its venue, which the quotes carry. */
  venueName?: string | undefined;
  /** Every book has been sampled before this minute since 1970. */
  studiedMinute: number;
  phase: Phase;
  link: { state: 'up' | 'down'; reason: string; sinceUs: EpochUs };
  /** Where the venue's numbered reports have got to. */
  resume: { stream: string; lastSeq: number } | null;
  /** Set from a gap until the snapshot that ends it. */
  gapFromUs: EpochUs | null;
  /** Where a snapshot disagreed with the reports before it. */
  differences: { atUs: EpochUs; isin: string; quoteId: string; words: string }[];
  instruments: Map<string, InstrumentState>;
  pending: Map<string, PendingCommand>;
  /** `confirmed` is the number of quotes that the venue removed. A new quote after that ends the news. */
  lastPull: { requestId: string; atUs: EpochUs; confirmed: number | null } | null;
  /** By trade id, in the order received. */
  fills: Map<string, EventOf<'fill'>>;
  exemptions: Map<string, EventOf<'exemption'>>;
  venueReported: boolean;
  /** As the venue sent them, for when an imported report that overlaid them is withdrawn. */
  venuesOwnFigures: VenueFigures[];
  /** The events that could not be folded, once there is one. */
  setAside?: SetAside[];
  slices: Map<string, unknown>;
}

export function newInstrumentState(): InstrumentState {
  return {
    revision: 0,
    quotes: new Map(),
    record: newQuoteRecord(),
    book: null,
    lastTrade: null,
    rejection: null,
    lastOrder: null,
    halts: [],
    studies: new Map(),
    estimates: newEstimateLog(),
    venue: [],
    peers: [],
    carried: {},
    atRisk: [],
  };
}

export function newDeskState({
  mode,
  participant,
  contact,
  rules,
  venueUs,
  venueName,
}: EventOf<'dayOpened'>): DeskState {
  return {
    mode,
    participant,
    contact,
    rules,
    ...(venueName && { venueName }),
    nowUs: venueUs,
    studiedMinute: 0,
    phase: 'closed',
    link: { state: 'down', reason: 'Logging on', sinceUs: venueUs },
    resume: null,
    gapFromUs: null,
    differences: [],
    instruments: new Map(),
    pending: new Map(),
    lastPull: null,
    fills: new Map(),
    exemptions: new Map(),
    venueReported: false,
    venuesOwnFigures: [],
    slices: new Map(),
  };
}

export function studyFor(
  { studies }: Pick<InstrumentState, 'studies'>,
  { ledgerKey }: Obligation,
): BookStudy {
  return studies.get(ledgerKey) ?? newBookStudy();
}
