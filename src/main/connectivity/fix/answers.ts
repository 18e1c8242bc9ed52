// Ties the venue's messages on a trading session to the commands that they answer.
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { fixSize } from '../../../shared/protocol/fix/numbers';
import { massEntries } from '../../../shared/protocol/fix/quote-entries';
import type { TrackedChange } from '../../../shared/protocol/fix/quote-tracker';
import type { EpochUs } from '../../../shared/market/time';
import { formatMicros, toMicros } from '../../../shared/market/units';
import { textOf } from './fields';
import { quoteDraft, removed, type KnownQuote, type KnownQuotes } from './known-quotes';
import type { Request, Requests } from './requests';
import type { Draft } from './trading-day';

const [REJECTED, NOT_FOUND] = ['5', '9'];
/** QuoteStatus (297) that ends a cancellation: accepted, or cancelled in any of its four ways. */
const CANCEL_ANSWERS = new Set(['0', '1', '2', '3', '4', NOT_FOUND]);
/** OrdStatus (39): filled, done for the day, cancelled, expired. */
const ORDER_ENDS = new Set(['2', '3', '4', 'C']);
/** For a quote that the venue reports and no command explains. */
const UNEXPLAINED_QUOTE_ID = 'Q1';

export class Answers {
  constructor(
    private readonly requests: Requests,
    private readonly quotes: KnownQuotes,
  ) {}

  /** The quote under the id, author and flag that the terminal gave it. */
  attributed(quote: KnownQuote): KnownQuote {
    const before = this.quotes.get(quote.state.isin)?.state;
    const command = this.requests.open.get(quote.names.at(-1) ?? '')?.command;
    const { quoteId, trader, algorithm, marketMaking } = {
      ...quote.state,
      quoteId: UNEXPLAINED_QUOTE_ID,
      ...before,
      ...command,
    };
    return { ...quote, state: { ...quote.state, quoteId, trader, algorithm, marketMaking } };
  }

  change(changed: KnownQuote, cause: TrackedChange['cause'], message: FixMessage): Draft[] {
    const before = this.quotes.get(changed.state.isin);
    const quote = this.attributed(changed);
    if (cause === 'entered') return this.entered(quote, before);
    // A suspended quote is not at the venue, which therefore cannot change it.
    if (before?.state.state !== 'live') return [];
    if (cause === 'filled') return [this.kept(quote, 'filled')];

    const request = this.requests.open.get(message.get(117) ?? '');
    if (request?.command.kind === 'pull') {
      request.count++;
      return [this.kept(quote, 'pulled')];
    }
    if (request?.command.kind === 'suspendQuote') {
      const suspended: KnownQuote = { ...quote, state: { ...before.state, state: 'suspended' } };
      return [this.kept(suspended, 'suspended', request)];
    }
    const asked = request?.command.kind === 'withdrawQuote' ? request : undefined;
    return [this.kept(quote, 'withdrawn', asked)];
  }

  /** What the message ends, once its changes to quotes have been taken. */
  endings(message: FixMessage, atUs: EpochUs): Draft[] {
    if (message.type === '8') return this.orderEnding(message, atUs);
    if (message.type === '3' || message.type === 'j') {
      const refused = this.matching(
        ({ seq, name }) => String(seq) === message.get(45) || name === message.get(379),
      );
      return refused.map((it) =>
        this.rejection(it, textOf(message, 'The gateway refused the message'), atUs),
      );
    }
    const status = message.get(297) ?? '';
    const entries = massEntries(message).filter((entry) => entry.get(368) !== undefined);
    return this.answeredBy(message).flatMap((request) => {
      const entry = entries.find((it) => it.get(299) === request.name);
      if (entry)
        return [this.rejection(request, `The venue refused the quote (368=${entry.get(368)})`, atUs)];
      if (status === REJECTED)
        return [this.rejection(request, textOf(message, 'The venue gave no reason'), atUs)];
      return CANCEL_ANSWERS.has(status) ? this.cancelEnding(request, atUs) : [];
    });
  }

  /** True where the venue cannot find a quote that is believed live: it left at a time that nobody knows. */
  contradicts(message: FixMessage): boolean {
    if (message.get(297) !== NOT_FOUND) return false;
    return this.answeredBy(message).some((it) =>
      this.covered(it).some(({ state }) => state.state === 'live'),
    );
  }

  /** Ends a command for which the venue has nothing more to remove. */
  cancelEnding(request: Request, atUs: EpochUs): Draft[] {
    const { command } = request;
    if (command.kind === 'enterQuote' || command.kind === 'sendOrder') return [];
    const left = this.covered(request);
    if (command.kind === 'pull') {
      if (left.some(({ state }) => state.state === 'live')) return [];
      this.requests.open.delete(request.name);
      const count = request.count + left.length;
      const pulled: Draft = { kind: 'pulled', venueUs: atUs, requestId: command.requestId, count };
      return [...left.map((quote) => this.kept(removed(quote, atUs), 'pulled')), pulled];
    }
    const [quote] = left;
    if (!quote) return [this.rejection(request, 'There is no such quote', atUs)];
    if (command.kind === 'withdrawQuote' && quote.state.state === 'suspended') {
      return [this.kept(removed(quote, atUs), 'withdrawn', request)];
    }
    return [this.rejection(request, `The quote is still ${quote.state.state}`, atUs)];
  }

  rejection(request: Request, reason: string, atUs: EpochUs): Draft {
    const { command } = request;
    const isin = 'isin' in command ? command.isin : undefined;
    const quoteId = 'quoteId' in command ? command.quoteId : undefined;
    this.requests.open.delete(request.name);
    return { kind: 'rejected', venueUs: atUs, requestId: command.requestId, isin, quoteId, reason };
  }

  matching(matches: (request: Request) => boolean): Request[] {
    return [...this.requests.open.values()].filter(matches);
  }

  private answeredBy(message: FixMessage): Request[] {
    const name = message.get(117);
    return name ? this.matching((it) => it.name === name || it.batch === name) : [];
  }

  private covered({ command, isins }: Request): KnownQuote[] {
    return this.quotes.all().filter(({ state }) => {
      if (command.kind === 'pull') return !isins || isins.includes(state.isin);
      return state.isin === command.isin && 'quoteId' in command && state.quoteId === command.quoteId;
    });
  }

  private kept(quote: KnownQuote, cause: Parameters<typeof quoteDraft>[1], answered?: Request): Draft {
    this.quotes.keep(quote);
    if (answered) this.requests.open.delete(answered.name);
    return quoteDraft(quote, cause, answered?.command.requestId);
  }

  private entered(quote: KnownQuote, before: KnownQuote | undefined): Draft[] {
    const request = this.requests.open.get(quote.names.at(-1) ?? '');
    const same = before?.state.quoteId === quote.state.quoteId;
    // The venue keeps one quote of a session on an instrument, whatever the terminal calls them.
    const replaced = before && !same ? [quoteDraft(removed(before, quote.sinceUs), 'withdrawn')] : [];
    const cause = request?.command.kind === 'resumeQuote' ? 'resumed' : same ? 'amended' : 'entered';
    return [...replaced, this.kept(quote, cause, request)];
  }

  private orderEnding(message: FixMessage, atUs: EpochUs): Draft[] {
    const request = this.requests.open.get(message.get(41) ?? message.get(11) ?? '');
    if (request?.command.kind !== 'sendOrder') return [];
    const status = message.get(39) ?? '';
    if (status === '8') return [this.rejection(request, textOf(message, 'The venue gave no reason'), atUs)];
    if (!ORDER_ENDS.has(status)) return [];
    const { requestId, isin, size } = request.command;
    const filled = fixSize(message, 14) ?? 0;
    const killed = formatMicros(Math.max(toMicros(size) - filled, 0));
    this.requests.open.delete(request.name);
    return [{ kind: 'orderDone', venueUs: atUs, requestId, isin, filled: formatMicros(filled), killed }];
  }
}
