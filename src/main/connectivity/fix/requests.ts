// This terminal's commands on a trading session, from being written until the venue answers.
import type { Desk } from '../../../shared/desk/desk';
import { FixMessage, type Field } from '../../../shared/protocol/fix/message';
import { groupBy } from '../../../shared/base/collections';
import type { FixProfile } from '../../../shared/protocol/profile';
import type { Command, CommandOf } from '../../../shared/protocol/commands';
import type { Clock } from '../../base/clock';
import { cancelMessage, massQuoteMessage, orderMessage, quoteMessage, type NamedQuote } from './encode';
import { isCopied, type KnownQuotes } from './known-quotes';
import type { Outgoing } from './outbox';
import type { TradingDay } from './trading-day';

const MAX_MASS_ENTRIES = 100;
export const NO_SERVICES = 'A FIX link carries only plain quotes, and fill-and-kill and fill-or-kill orders';
const CARRIED = ['enterQuote', 'suspendQuote', 'resumeQuote', 'withdrawQuote', 'sendOrder', 'pull'] as const;
export type Carried = CommandOf<(typeof CARRIED)[number]>;

export interface Request {
  command: Carried;
  /** Its QuoteID, QuoteEntryID or ClOrdID. */
  name: string;
  /** The QuoteID of the mass quote that it went in. */
  batch?: string;
  /** Its MsgSeqNum, or null where an earlier connection sent it. */
  seq: number | null;
  /** For a pull: the instruments concerned, unless all are, and how many quotes have gone so far. */
  isins?: string[];
  count: number;
}

export function isCarried(command: Command): command is Carried {
  return CARRIED.some((kind) => kind === command.kind);
}

export function whyNoUnflagged({ tags }: FixProfile): string | null {
  return tags.marketMaking
    ? null
    : 'The profile maps no market-making tag, so the venue would count this quote as market making';
}

export function cannotCarry(command: Command, profile: FixProfile): string | null {
  if (!isCarried(command)) return NO_SERVICES;
  if ('quoteId' in command && isCopied(command.quoteId)) {
    return 'Another system sent this quote, and a FIX session can change only its own';
  }
  if (command.kind !== 'enterQuote') return null;
  if (command.bid?.hiddenSize || command.ask?.hiddenSize) return 'A FIX 4.4 quote has no hidden size';
  if (command.bid?.strikerLimit || command.ask?.strikerLimit) return 'A FIX 4.4 quote cannot be a striker';
  return command.marketMaking ? null : whyNoUnflagged(profile);
}

interface RequestsOptions {
  profile: FixProfile;
  senderCompId: string;
  clock: Clock;
  day: TradingDay;
  quotes: KnownQuotes;
  /** Returns the message's number, or null where there is no logon. */
  write(message: Outgoing): number | null;
  /** Shows the tracker a message that was written. */
  track(message: FixMessage): void;
  /** For a command that needs nothing from the venue. */
  answerLocally(request: Request): void;
}

export class Requests {
  /** By name. */
  readonly open = new Map<string, Request>();
  private batch: { request: Request; quote: NamedQuote }[] = [];

  constructor(private readonly options: RequestsOptions) {}

  /** The sender is part of the name, so that a drop copy can tell this terminal's quotes from the rest. */
  nameOf(requestId: string): string {
    return `${this.options.senderCompId}.${requestId}`;
  }

  /** Commands that an earlier run left unanswered. Their answers may be in the resend. */
  restore(desk: Desk): void {
    for (const { command } of desk.state.pending.values()) {
      if (isCarried(command)) this.dispatch(this.add(command), (message) => this.track(message));
    }
  }

  send(command: Carried): void {
    const request = this.add(command);
    if (command.kind === 'enterQuote' && this.options.profile.massQuotes) {
      if (this.batch.length === 0) queueMicrotask(() => this.flush());
      this.batch.push({ request, quote: this.named(request, command) });
      if (this.batch.length === MAX_MASS_ENTRIES) this.flush();
    } else {
      // Whatever follows a quote, a pull above all, must also follow it on the wire.
      this.flush();
      this.dispatch(request, (message) => this.write(message, [request]));
    }
  }

  private add(command: Carried): Request {
    const request: Request = { command, name: this.nameOf(command.requestId), seq: null, count: 0 };
    this.open.set(request.name, request);
    return request;
  }

  private dispatch(request: Request, write: (message: Outgoing) => void): void {
    const message = this.messageFor(request);
    if (message) write(message);
    else queueMicrotask(() => this.options.answerLocally(request));
  }

  /** FIX cannot suspend a quote, so it is cancelled, and its sides are kept here to be entered again. */
  private messageFor(request: Request): Outgoing | null {
    const { command, name } = request;
    const { profile, clock, quotes } = this.options;
    const { tags } = profile;
    if (command.kind === 'pull') {
      request.isins = this.scopeOf(command);
      return request.isins?.length === 0 ? null : cancelMessage(name, request.isins, command, tags);
    }
    if (command.kind === 'enterQuote')
      return quoteMessage(this.named(request, command), tags, clock.wallUs());
    if (command.kind === 'sendOrder') {
      return orderMessage({ ...command, name, quotedIn: this.quotedIn(command.isin) }, tags, clock.wallUs());
    }
    const quote = quotes.get(command.isin)?.state;
    const suspended = quote?.quoteId === command.quoteId && quote.state === 'suspended';
    if (command.kind === 'resumeQuote') {
      const { trader, algorithm } = command;
      return suspended
        ? quoteMessage(this.named(request, { ...quote, trader, algorithm }), tags, clock.wallUs())
        : null;
    }
    const inFlight = this.entering().some((it) => it.isin === command.isin && it.quoteId === command.quoteId);
    const live = quote?.quoteId === command.quoteId && !suspended;
    return live || inFlight ? cancelMessage(name, [command.isin], command, tags) : null;
  }

  private entering(): CommandOf<'enterQuote' | 'resumeQuote'>[] {
    return [...this.open.values()].flatMap(({ command }) =>
      command.kind === 'enterQuote' || command.kind === 'resumeQuote' ? [command] : [],
    );
  }

  /** While the quotes are in doubt it is not known whose they are, and pulling too many is the safe mistake. */
  private scopeOf({ isins, ofTrader }: CommandOf<'pull'>): string[] | undefined {
    const { quotes, day } = this.options;
    if (!ofTrader || day.inGap) return isins;
    const theirs = [...quotes.all().map(({ state }) => state), ...this.entering()].filter(
      ({ isin, trader }) => trader === ofTrader && (!isins || isins.includes(isin)),
    );
    return [...new Set(theirs.map(({ isin }) => isin))];
  }

  private quotedIn(isin: string): NamedQuote['quotedIn'] {
    return this.options.day.listings.get(isin)?.quotedIn ?? 'price';
  }

  private named({ name }: Request, quote: Omit<NamedQuote, 'name' | 'quotedIn'>): NamedQuote {
    return { ...quote, name, quotedIn: this.quotedIn(quote.isin) };
  }

  private flush(): void {
    const byAuthor = ({ quote }: Requests['batch'][0]): string =>
      [quote.trader, quote.algorithm, quote.marketMaking].join();
    const { profile, clock } = this.options;
    const batch = this.batch.splice(0);
    // Two quotes on one instrument must keep their order, which grouping could change.
    const mixed = new Set(batch.map(({ quote }) => quote.isin)).size < batch.length;
    for (const [first, ...rest] of groupBy(batch, (it) =>
      mixed ? it.request.name : byAuthor(it),
    ).values()) {
      if (rest.length === 0) {
        this.write(quoteMessage(first.quote, profile.tags, clock.wallUs()), [first.request]);
        continue;
      }
      const name = `${first.request.name}.M`;
      const requests = [first, ...rest].map(({ request }) => Object.assign(request, { batch: name }));
      this.write(
        massQuoteMessage(name, [first.quote, ...rest.map(({ quote }) => quote)], profile.tags),
        requests,
      );
    }
  }

  private write(message: Outgoing, requests: Request[]): void {
    const seq = this.options.write(message);
    for (const request of requests) request.seq = seq;
    this.track(message);
  }

  private track({ type, fields }: Outgoing): void {
    const given = fields.flatMap(([tag, value]): Field[] =>
      value === null || value === undefined ? [] : [[tag, String(value)]],
    );
    this.options.track(new FixMessage([[35, type], ...given]));
  }
}
