// Reads the application messages of a trading or drop-copy session into reports of quotes, orders and trades.
import type { Desk } from '../../../shared/desk/desk';
import type { ListedTrade } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { FixMessage } from '../../../shared/protocol/fix/message';
import type { TagMap } from '../../../shared/protocol/profile';
import { brusselsDate, MINUTE_US, type EpochUs } from '../../../shared/market/time';
import type { Answers } from './answers';
import { authorOf, quoteTagsOf, safeId, textOf } from './fields';
import { quoteDraft, removed, type KnownQuote, type KnownQuotes } from './known-quotes';
import type { Reconciliation } from './reconciliation';
import { announcementOf, tradeOf } from './trades';
import type { Draft, TradingDay } from './trading-day';

/** QuoteStatus (297) of a listed quote that is live: accepted, or an answer to a query. */
const LISTED_LIVE = new Set(['0', '8']);
const MAX_AHEAD_US = MINUTE_US;
const [TRADE, TRADE_CORRECT, TRADE_CANCEL] = ['F', 'G', 'H'];

export interface ReaderOptions {
  day: TradingDay;
  tags: TagMap;
  quotes: KnownQuotes;
  /** Null on a drop copy. */
  answers: Answers | null;
}

function placeOf({ state, owner }: KnownQuote): string {
  return `${state.isin} ${owner}`;
}

export class ReportReader {
  /** The day's trades, by id. */
  readonly trades = new Map<string, ListedTrade>();
  reconciliation: Reconciliation | null = null;

  constructor(private readonly options: ReaderOptions) {}

  /** `sequencePrefix` leaves out the fills of other sessions, which have not yet reduced this one's quotes. */
  restore(desk: Desk, sequencePrefix: string): void {
    for (const fill of desk.state.fills.values()) {
      if (fill.origin?.sequence.startsWith(sequencePrefix)) this.trades.set(fill.tradeId, fill);
    }
  }

  read(message: FixMessage, atUs: EpochUs): Draft[] {
    const { day, answers } = this.options;
    const listed = this.reconciliation?.take(message) ?? false;
    switch (message.type) {
      case 'f':
      case 'B':
        return announcementOf(message, atUs, day);
      case 'AE':
        return this.listedTrade(message, atUs);
      case '8':
        return [...this.execution(message, atUs), ...(answers?.endings(message, atUs) ?? [])];
      case '3':
      case 'j':
        return answers?.endings(message, atUs) ?? [];
      case 'AI':
      case 'b':
        // The answer to an earlier request for a list is no news.
        if (message.get(649) !== undefined) return listed ? this.listedQuote(message, atUs) : [];
        return [...this.quoteChanges(message), ...(answers?.endings(message, atUs) ?? [])];
      default:
        return this.quoteChanges(message);
    }
  }

  /** Once the venue's list is complete, a quote that it did not mention is gone. */
  dropUnmentioned({ mentioned }: Reconciliation): void {
    const { quotes } = this.options;
    for (const quote of quotes.all()) {
      if (quote.state.state === 'live' && !mentioned.has(placeOf(quote))) quotes.overrule(removed(quote, 0));
    }
  }

  private quoteChanges(message: FixMessage): Draft[] {
    const { quotes, answers } = this.options;
    return quotes.read(message).flatMap(({ quote: changed, cause }) => {
      // The tracker takes TransactTime as it stands, and a time still to come would outlast every later change.
      if (changed.sinceUs > (message.time(52) ?? Infinity) + MAX_AHEAD_US)
        throw new InputError('tag 60 is later than tag 52');
      this.reconciliation?.mentioned.add(placeOf(changed));
      if (answers) return answers.change(changed, cause, message);
      const before = quotes.get(changed.state.isin, changed.owner);
      quotes.keep(changed);
      if (cause === 'entered') return [quoteDraft(changed, before ? 'amended' : 'entered')];
      return before ? [quoteDraft(changed, cause === 'filled' ? cause : 'withdrawn')] : [];
    });
  }

  /** It makes no report: the snapshot that follows shows any difference, and takes the doubtful time out. */
  private listedQuote(message: FixMessage, atUs: EpochUs): Draft[] {
    const { quotes, answers } = this.options;
    const stated = LISTED_LIVE.has(message.get(297) ?? '') ? quotes.stated(message, atUs) : null;
    if (!stated) return [];
    const same = quotes.named(stated.state.isin, stated.names[0]);
    const { bid, ask, state } = stated.state;
    // A list may leave out the author and the flag, which are known where the quote is.
    const quote = same
      ? { ...same, state: { ...same.state, bid, ask, state } }
      : (answers?.attributed(stated) ?? stated);
    this.reconciliation?.mentioned.add(placeOf(quote));
    quotes.overrule(quote);
    return [];
  }

  private listedTrade(message: FixMessage, atUs: EpochUs): Draft[] {
    const listing = this.options.day.listings.get(message.get(48) ?? '');
    if (!listing || message.get(568) === undefined || message.get(150) === TRADE_CANCEL) return [];
    const trade = tradeOf(message, listing);
    this.reconciliation?.trades.set(trade.tradeId, trade);
    if (this.trades.has(trade.tradeId)) return [];
    const fill = { ...this.fill(message, trade, atUs), recovered: true };
    // The venue's list of quotes already allows for the trade. Without one, the quote must shrink by it here.
    if (this.reconciliation?.progress.quotes !== 'unasked') return [fill];
    const fields = message.fields.filter(([tag]) => tag !== 34 && tag !== 43);
    return [fill, ...this.quoteChanges(new FixMessage([[35, '8'], [150, TRADE], ...fields]))];
  }

  private execution(message: FixMessage, atUs: EpochUs): Draft[] {
    const kind = message.get(150);
    if (kind !== TRADE && kind !== TRADE_CORRECT && kind !== TRADE_CANCEL) return [];
    const listing = this.options.day.listings.get(message.need(48));
    if (!listing) return [];
    const cancelled = kind === TRADE ? [] : [this.cancellation(message, atUs)];
    if (kind === TRADE_CANCEL) return cancelled;
    const trade = tradeOf(message, listing);
    if (this.trades.has(trade.tradeId)) return [];
    this.reconciliation?.trades.set(trade.tradeId, trade);
    return [...cancelled, this.fill(message, trade, atUs), ...this.quoteChanges(message)];
  }

  private cancellation(message: FixMessage, venueUs: EpochUs): Draft {
    const tradeId = safeId(message.need(19));
    const listing = this.options.day.listings.get(message.need(48));
    const known = this.trades.get(tradeId);
    const trade =
      known ?? (listing && message.get(150) === TRADE_CANCEL ? tradeOf(message, listing) : undefined);
    if (!trade) throw new InputError(`it corrects trade ${tradeId}, which is not one of today's`);
    const { isin, side, price, size } = trade;
    const date = (!known && message.get(75)?.replace(/^(\d{4})(\d\d)/, '$1-$2-')) || brusselsDate(venueUs);
    const reason = textOf(message, 'The venue gave no reason');
    return {
      kind: 'tradeCancelled',
      venueUs,
      tradeId,
      date,
      isin,
      side,
      price,
      size,
      cause: 'venue',
      reason,
    };
  }

  private fill(message: FixMessage, trade: ListedTrade, venueUs: EpochUs): Draft {
    const { quotes, answers, tags } = this.options;
    const name = message.get(11);
    const command = answers?.matching((it) => it.name === name)[0]?.command;
    const orderId = command?.kind === 'sendOrder' ? command.requestId : undefined;
    const quote = command && 'quoteId' in command ? command : quotes.named(trade.isin, name)?.state;
    const { trader, algorithm } = command ?? quote ?? authorOf(message);
    const liquidity = message.get(851);
    // On a trading session, what is no order of ours is a quote of ours, even one since replaced.
    const passive = liquidity ? liquidity === '1' : quote !== undefined || (answers !== null && !orderId);
    const flag = quoteTagsOf(tags).marketMaking;
    const flagged = passive && (!flag || message.get(flag.tag) === flag.value);
    const marketMaking = quote && 'marketMaking' in quote ? quote.marketMaking : flagged;
    this.trades.set(trade.tradeId, trade);
    return {
      kind: 'fill',
      venueUs,
      ...trade,
      passive,
      quoteId: quote?.quoteId,
      orderId,
      marketMaking,
      trader,
      algorithm,
    };
  }
}
