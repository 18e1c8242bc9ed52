// Whose a quote is, and which quotes a cancel or a withdrawal reaches.
import { codeAt, isMarketMaking, type Reading } from './fields';
import type { LiveQuote, TrackedQuote } from './live-quotes';
import type { FixMessage } from './message';
import type { Reach } from './quote-status';

export interface OwnerOptions {
  /** The system that a message comes from or is for. By default its header says. */
  systemOf?(message: FixMessage): string;
  /** Respells a trader's or an algorithm's code. */
  idOf?(code: string): string;
  /** Each trader of a system has a quote of their own, rather than replacing a colleague's. */
  quotePerTrader?: boolean;
  /** One session may reach several venues, each of which holds a quote of its own. */
  quotePerVenue?: boolean;
}

type Author = Pick<TrackedQuote, 'quoteId' | 'venue' | 'marketMaking' | 'trader' | 'algorithm'>;

export class QuoteOwners {
  constructor(private readonly options: OwnerOptions & Pick<Reading, 'tags'>) {}

  sender(message: FixMessage): string {
    return this.options.systemOf?.(message) ?? message.get(115) ?? message.get(49) ?? '';
  }

  addressee(message: FixMessage): string {
    return this.options.systemOf?.(message) ?? message.get(128) ?? message.get(56) ?? '';
  }

  /** ExDestination (100), or SecurityExchange (207). */
  venue(fields: FixMessage): string | undefined {
    return this.options.quotePerVenue ? (fields.get(100) ?? fields.get(207)) : undefined;
  }

  author(fields: FixMessage, system: string): Author {
    const { tags, quotePerTrader } = this.options;
    const trader = this.code(fields, tags.trader);
    const venue = this.venue(fields);
    const part = quotePerTrader ? trader : venue;
    return {
      quoteId: part ? `${system}/${part}` : system,
      venue,
      marketMaking: isMarketMaking(fields, tags),
      trader,
      algorithm: this.code(fields, tags.algorithm),
    };
  }

  /** Where several owners share the session, only the one concerned loses its quotes. */
  reached(
    quotes: LiveQuote[],
    named: LiveQuote[],
    reach: Reach,
    fields: FixMessage,
    system: string,
  ): LiveQuote[] {
    const trader = this.options.quotePerTrader ? this.code(fields, this.options.tags.trader) : null;
    if (reach === 'quote' && named.length > 0) return named;
    const ofSystem = quotes.filter(({ state }) => state.quoteId.split('/')[0] === system);
    const own = ofSystem.length > 0 ? ofSystem : quotes;
    if (trader) return own.filter(({ state }) => state.trader === trader);
    const isOneInstrument = quotes.every(({ state }) => state.isin === quotes[0]?.state.isin);
    return reach === 'instruments' && isOneInstrument && named.length > 0 ? named : own;
  }

  private code(fields: FixMessage, place: string): string | null {
    const code = codeAt(fields, place);
    return code === undefined ? null : (this.options.idOf?.(code) ?? code);
  }
}
