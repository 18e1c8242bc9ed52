// Turns what the messages of a trading or drop-copy session mean into reports of quotes, orders and trades.
import type { Desk } from '../../../shared/desk/desk';
import type { ListedTrade } from '../../../shared/desk/events';
import type { EpochUs } from '../../../shared/market/time';
import type { TagMap } from '../../../shared/protocol/fix/dialect';
import { isMarketMaking, valuesOf } from '../../../shared/protocol/fix/fields';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { ANSWER_TYPES } from '../../../shared/protocol/fix/quote-status';
import { QUOTE_NAME_TAGS, tradeReportOf, type TradeReport } from '../../../shared/protocol/fix/trade-reports';
import { announcementOf } from './announcements';
import type { Answers } from './answers';
import { authorOf } from './fields';
import {
  mayRest,
  quoteDraft,
  removed,
  type KnownChange,
  type KnownQuote,
  type KnownQuotes,
} from './known-quotes';
import type { Reconciliation } from './reconciliation';
import { Trades } from './trades';
import type { Draft, TradingDay } from './trading-day';

interface ReaderOptions {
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
  readonly trades: Trades;
  reconciliation: Reconciliation | null = null;

  constructor(private readonly options: ReaderOptions) {
    this.trades = new Trades(options.day, options.tags);
  }

  /** `sequencePrefix` leaves out the fills of other sessions, which have not yet reduced this one's quotes. */
  restore(desk: Desk, sequencePrefix: string): void {
    for (const fill of desk.state.fills.values()) {
      if (fill.origin?.sequence.startsWith(sequencePrefix)) this.trades.restore(fill, fill.venueUs);
    }
  }

  read(message: FixMessage, atUs: EpochUs): Draft[] {
    const { day, answers, tags } = this.options;
    const listed = this.reconciliation?.take(message) ?? false;
    if (['f', 'h', 'B'].includes(message.type)) return announcementOf(message, atUs, day, tags);
    // The answer to an earlier request for a list is no news.
    if (ANSWER_TYPES.has(message.type) && (listed || message.get(649) !== undefined))
      return listed ? this.listedQuotes(message, atUs) : [];
    const trade = tradeReportOf(message, tags);
    const drafts = trade ? this.trade(message, trade, atUs) : this.quoteChanges(message);
    return [...drafts, ...(answers?.endings(message, atUs, drafts.length) ?? [])];
  }

  /** The reports of quotes whose own time has run out. */
  expire(untilUs: EpochUs): Draft[] {
    return this.options.quotes.expire(untilUs).flatMap((change) => this.change(change));
  }

  /** Once the venue's list is complete, a quote that it did not mention is gone. */
  dropUnmentioned({ mentioned }: Reconciliation): void {
    const { quotes } = this.options;
    for (const quote of quotes.all()) {
      if (quote.state.state === 'live' && !mentioned.has(placeOf(quote))) quotes.overrule(removed(quote, 0));
    }
  }

  private quoteChanges(message: FixMessage): Draft[] {
    return this.options.quotes.read(message).flatMap((change) => {
      this.reconciliation?.mentioned.add(placeOf(change.quote));
      return this.change(change, message);
    });
  }

  private change(change: KnownChange, message?: FixMessage): Draft[] {
    const { quotes, answers } = this.options;
    if (answers) return answers.change(change, message);
    const { quote, cause } = change;
    const before = quotes.get(quote.state.isin, quote.owner);
    quotes.keep(quote);
    if (!before) return cause === 'entered' || mayRest(quote) ? [quoteDraft(quote, 'entered')] : [];
    return [quoteDraft(quote, cause === 'filled' ? cause : mayRest(quote) ? 'amended' : 'withdrawn')];
  }

  /** It makes no report: the snapshot that follows shows any difference, and takes the doubtful time out. */
  private listedQuotes(message: FixMessage, atUs: EpochUs): Draft[] {
    const { quotes, answers } = this.options;
    for (const stated of quotes.listed(message, atUs)) {
      const same = quotes.named(stated.state.isin, stated.names);
      // A list may leave out the author and the flag, which are known where the quote is.
      const { quoteId, trader, algorithm, marketMaking } = (same ?? answers?.attributed(stated) ?? stated)
        .state;
      const validUntilUs = stated.state.validUntilUs ?? same?.state.validUntilUs;
      const state = {
        ...stated.state,
        quoteId,
        trader,
        algorithm,
        marketMaking,
        ...(validUntilUs && { validUntilUs }),
      };
      this.reconciliation?.mentioned.add(placeOf(same ?? stated));
      quotes.overrule({ ...(same ?? stated), state });
    }
    return [];
  }

  private trade(message: FixMessage, report: TradeReport, atUs: EpochUs): Draft[] {
    const { reconciliation } = this;
    const listed = message.get(568) !== undefined;
    const { trade, isNew, cancellation } = this.trades.take(report, atUs, listed);
    if (trade && (isNew || listed)) reconciliation?.trades.set(trade.tradeId, trade);
    const fill =
      trade && isNew
        ? { ...this.fill(report.fields, trade, atUs), ...(listed && { recovered: true }) }
        : null;
    const drafts = [cancellation, fill].filter((draft) => !!draft);
    // The venue's list of quotes already allows for a listed trade. Without one, the quote must shrink by it here.
    const isAllowedFor = listed && reconciliation?.progress.quotes !== 'unasked';
    return drafts.length === 0 || isAllowedFor ? drafts : [...drafts, ...this.quoteChanges(message)];
  }

  private fill(fields: FixMessage, trade: ListedTrade, venueUs: EpochUs): Draft {
    const { quotes, answers, tags } = this.options;
    const names = valuesOf(fields, QUOTE_NAME_TAGS);
    const command = answers?.matching(({ name }) => names.includes(name))[0]?.command;
    const orderId = command?.kind === 'sendOrder' ? command.requestId : undefined;
    const resting = orderId ? undefined : quotes.named(trade.isin, names)?.state;
    const quote = command && 'quoteId' in command ? command : resting;
    const { trader, algorithm } = command ?? quote ?? authorOf(fields, tags);
    const liquidity = fields.get(851);
    // On a trading session, what is no order of ours is a quote of ours, even one since replaced.
    const rested = quote !== undefined || (answers !== null && !orderId);
    const passive = liquidity === '1' || (liquidity !== '2' && liquidity !== '3' && rested);
    const marketMaking =
      quote && 'marketMaking' in quote ? quote.marketMaking : passive && isMarketMaking(fields, tags);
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
