// How a service joins the practice venue. Each is created afresh for every trading day.
//
// After a restart the venue rebuilds the day by replaying its inputs, so a service must be deterministic:
// it takes time from `nowUs` and `at`, chance from `random`, and does no I/O.
import type { Instrument } from '../shared/market/instrument';
import type { Phase } from '../shared/market/phases';
import type { BookSide } from '../shared/market/quote';
import type { EpochUs } from '../shared/market/time';
import type { Micros } from '../shared/market/units';
import type { Exemption } from '../shared/obligations/exemption';
import type { Role } from '../shared/protocol/roles';
import type { CancelledTrade } from '../shared/protocol/cancellation';
import type { Command, CommandOf } from '../shared/protocol/commands';
import type { PracticeControl } from '../shared/protocol/venue-wire';
import type { DayRules } from '../shared/rulebook/day-rules';
import type { Listing } from '../shared/rulebook/listing';
import type { Rulebook } from '../shared/rulebook/schema';
import type {
  MarketDataBody,
  OrderEntry,
  ProposedTrade,
  QuoteEntry,
  QuoteView,
  ReportBody,
  Trade,
} from './engine/types';
import type { Random } from './random';

export type * from './engine/types';

export type ControlOf<Action extends PracticeControl['action']> = Extract<
  PracticeControl,
  { action: Action }
>;

export interface MakerShock {
  /** Multiplies the simulated makers' spreads. */
  spreadFactor?: number;
  /** Multiplies how often they quote. */
  activityFactor?: number;
  forUs: number;
}

/** What a service may see and do. */
export interface VenueContext {
  readonly rules: DayRules;
  readonly nowUs: EpochUs;
  readonly phase: Phase;
  /** Today's instruments. A change to a listing's `lots` takes effect at once, and ends with the day. */
  readonly listings: ReadonlyMap<string, Listing>;
  /** The participants with terminals. Only they receive reports. */
  readonly firms: readonly string[];
  /** The simulated market makers. */
  readonly dealers: readonly string[];
  /** The simulated price takers. */
  readonly takers: readonly string[];
  /** Every simulated participant, those two kinds among them. */
  readonly simulatedRoles: ReadonlyMap<string, Role>;
  /** False in a scenario where no simulated participant may trade on its own initiative. */
  readonly sendsOrders: boolean;
  readonly trades: ReadonlyMap<string, Trade>;

  /** A new stream that depends on the seed, the date and `name` alone. Ask once and keep it. */
  random(name: string): Random;
  /** Runs `task` at that market time, or next if it has passed. Returns what cancels it. */
  at(atUs: EpochUs, task: () => void): () => void;
  /** Keeps JSON for the following days. */
  carry(name: string, value: unknown): void;
  /** What an earlier day kept, if any did. */
  carried(name: string): unknown;

  /** Does nothing for a simulated participant. */
  report(participant: string, report: ReportBody): void;
  reportToAll(report: ReportBody): void;
  publish(data: MarketDataBody): void;

  /** The simulated market's true mid, as the instrument is quoted; not on the price step. */
  fairValue(isin: string): Micros;
  /** A simulated BondVision composite around the fair value, on the price step. */
  composite(isin: string): { bid: Micros; ask: Micros };
  /** The quotes on one side of the book, in the order in which they would trade. */
  quotesInBook(isin: string, side: BookSide): QuoteView[];
  bestPrice(isin: string, side: BookSide): Micros | null;
  /** Live and suspended ones. */
  quotesOf(participant: string, isin?: string): QuoteView[];

  /** These act for a simulated participant. Each returns why it was refused, or null. */
  enterQuote(quote: QuoteEntry): string | null;
  sendOrder(order: OrderEntry): string | null;
  withdrawQuote(participant: string, isin: string, quoteId: string): string | null;
  /** Why nothing can trade on the instrument now: it is not listed, the phase, or a halt. */
  tradingFault(isin: string): string | null;
  /** Why a service would stop this trade, or null. `bookTrade` does not ask. */
  vetoOf(trade: ProposedTrade): string | null;
  /** Prints a trade made outside the book: both sides get a `fill`, and every service sees it. */
  bookTrade(trade: ProposedTrade, options?: { asLastTrade?: boolean }): Trade;

  /** Tells both sides and every service. False where the trade is unknown or already cancelled. */
  cancelTrade(tradeId: string, cause: CancelledTrade['cause'], reason: string): boolean;
  isCancelled(tradeId: string): boolean;
  /** Applies to every maker in the report after the close. It may reach back. */
  exempt(exemption: Exemption): void;

  /** Opens it for the rest of the day, unless the venue has it. Returns why it cannot, or null. */
  addMarket(rulebook: Rulebook): string | null;
  /** Lists it at once, with makers. Null where it is listed already or does not trade today. */
  list(instrument: Instrument): Listing | null;
  /** Removes its quotes, and ends trading in it for the day. */
  delist(isin: string, reason: string): void;
  /** Stops matching and refuses orders with `reason`. With `suspendQuotes`, quotes are suspended and refused too. */
  halt(isin: string, reason: string, options?: { suspendQuotes?: boolean }): void;
  /** Crossing quotes match. The simulated makers come back; a firm must resume its own quotes. */
  resume(isin: string): void;
  haltOf(isin: string): string | null;
  /** Also stops the firm's simulated colleague, until `readmit`. Refusing its commands is up to `vetoCommand`. */
  suspendQuotes(participant: string): void;
  readmit(participant: string): void;
  /** That of the instrument's own market. */
  phaseOf(isin: string): Phase;
  /** The venue's, without a market. */
  phaseStartUs(phase: Phase, market?: string): EpochUs;
  /** Moves the start of a phase that has not begun, to a time by that market's clock. Returns why it cannot, or null. */
  movePhase(market: string, phase: Phase, time: string): string | null;

  /** Moves yields at once: of one instrument, or of all. */
  shockCurve(basisPoints: number, isin?: string): void;
  shockMakers(shock: MakerShock): void;
  /** Cuts the firm's link, and refuses its logon for this long in monotonic time. */
  dropLink(participant: string, forMs: number): void;
}

/** A handler returns why it refuses, and the venue sends the rejection; or it answers by itself and returns null. */
export interface Service {
  commands?: {
    [Kind in Command['kind']]?: (participant: string, command: CommandOf<Kind>) => string | null;
  };
  /** Every service that names an action is called. */
  controls?: {
    [Action in PracticeControl['action']]?: (
      participant: string,
      control: ControlOf<Action>,
    ) => string | null;
  };
  /** Asked about every command from a terminal but a pull. */
  vetoCommand?(participant: string, command: Command): string | null;
  /** Asked about every quote of a firm, also one from its simulated colleague. */
  vetoQuote?(quote: QuoteEntry): string | null;
  /**
   * Asked before each trade prints, and may call `halt`. An order then trades only what came before
   * (a fill-or-kill nothing), and a crossing quote is suspended.
   */
  vetoTrade?(trade: ProposedTrade): string | null;
  /** Comes once the order or quote that caused it is fully dealt with, so it may act on the book. */
  onTrade?(trade: Trade): void;
  onTradeCancelled?(trade: Trade): void;
  /** For an instrument that is listed after the day has begun. */
  onListed?(listing: Listing): void;
  onDelisted?(isin: string): void;
  onSuspended?(participant: string): void;
  onPhase?(phase: Phase): void;
  /** Cancel what rests or is still open for this firm. */
  onPull?(participant: string, pull: CommandOf<'pull'>): void;
  /** A link that asked for cancel-on-disconnect has ended. The firm's other traders may still be on theirs. */
  onDisconnect?(participant: string, scope: { ofTrader?: string }): void;
  /** The current state of this service's market data, for a terminal that logs on. It must change nothing. */
  marketSnapshot?(): MarketDataBody[];
}

export type ServiceFactory = (venue: VenueContext) => Service;
