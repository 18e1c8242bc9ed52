// Ties the venue's messages on a trading session to the commands that they answer.
import type { EpochUs } from '../../../shared/market/time';
import { formatMicros, toMicros } from '../../../shared/market/units';
import type { Dialect } from '../../../shared/protocol/fix/dialect';
import { textOf } from '../../../shared/protocol/fix/fields';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { fixSize } from '../../../shared/protocol/fix/numbers';
import {
  ANSWER_TYPES,
  answerOf,
  isWithdrawal,
  refusalOf,
  type QuoteAnswer,
} from '../../../shared/protocol/fix/quote-status';
import {
  mayRest,
  quoteDraft,
  removed,
  type KnownChange,
  type KnownQuote,
  type KnownQuotes,
} from './known-quotes';
import type { Request, Requests } from './requests';
import type { Draft } from './trading-day';

/** OrdStatus (39): filled, done for the day, cancelled, expired. */
const ORDER_ENDS = new Set(['2', '3', '4', 'C']);
/** For a quote that the venue reports and no command explains. */
const UNEXPLAINED_QUOTE_ID = 'Q1';

/** Stands for the request of a pull that came from elsewhere. */
const OTHERS_PULL = 'ELSEWHERE';

function isCancel({ command }: Request): boolean {
  return command.kind === 'pull' || command.kind === 'suspendQuote' || command.kind === 'withdrawQuote';
}

export class Answers {
  /** A venue may confirm a pull again after its last quote has gone. */
  private lastPullName: string | null = null;

  constructor(
    private readonly requests: Requests,
    private readonly quotes: KnownQuotes,
    private readonly dialect: Dialect,
  ) {}

  /** The quote under the id, author and flag that the terminal gave it. */
  attributed(quote: KnownQuote): KnownQuote {
    const before = this.quotes.get(quote.state.isin)?.state;
    const command = this.entering(quote)?.command;
    const { quoteId, trader, algorithm, marketMaking } = {
      ...quote.state,
      quoteId: UNEXPLAINED_QUOTE_ID,
      ...before,
      ...command,
    };
    return { ...quote, state: { ...quote.state, quoteId, trader, algorithm, marketMaking } };
  }

  /** `message` is absent where a quote's own time ran out. */
  change({ quote: changed, cause }: KnownChange, message?: FixMessage): Draft[] {
    const before = this.quotes.get(changed.state.isin);
    const quote = this.attributed(changed);
    if (cause === 'entered') return this.entered(quote, before);
    // A suspended quote is not at the venue, which therefore cannot change it.
    if (!before || !mayRest(before)) return [];
    if (cause === 'filled') return [this.kept(quote, 'filled')];
    if (mayRest(quote)) return [this.kept(quote, 'amended')];

    // Some venues confirm a cancel under the ids of the quotes, and never under its own.
    const asking = message ? this.matching((it) => isCancel(it) && this.covered(it).includes(before)) : [];
    const request = asking.find(({ name }) => name === message?.get(117)) ?? asking[0];
    if (request?.command.kind === 'pull') {
      request.count++;
      return [this.kept(quote, 'pulled')];
    }
    if (request?.command.kind === 'suspendQuote' && before.state.state === 'live') {
      const { doubt, validUntilUs, ...state } = before.state;
      return [this.kept({ ...quote, state: { ...state, state: 'suspended' } }, 'suspended', request)];
    }
    const pulled = !request && message && this.isOthersPull(this.answerIn(message));
    return [this.kept(quote, pulled ? 'pulled' : 'withdrawn', request)];
  }

  /** What the message ends, once its `changes` to quotes have been taken. */
  endings(message: FixMessage, atUs: EpochUs, changes: number): Draft[] {
    if (message.type === '3' || message.type === 'j') {
      const refused = this.matching(
        ({ seq, name, batch }) =>
          String(seq) === message.get(45) || [name, batch ?? name].includes(message.get(379) ?? ''),
      );
      return refused.map((it) =>
        this.rejection(it, textOf(message, 'The gateway refused the message'), atUs),
      );
    }
    const answer = this.answerIn(message);
    const others: Draft[] = this.isOthersPull(answer)
      ? [{ kind: 'pulled', venueUs: atUs, requestId: OTHERS_PULL, count: changes }]
      : [];
    const ended = answer
      ? this.answeredBy(answer).flatMap((request) => this.answerEnding(request, answer, atUs))
      : message.type === '8'
        ? this.orderEnding(message, atUs)
        : [];
    const underWay = this.matching(({ command, count }) => command.kind === 'pull' && count > 0);
    return [...others, ...ended, ...underWay.flatMap((pull) => this.cancelEnding(pull, atUs))];
  }

  /** Ends a command for which the venue has nothing more to remove. */
  cancelEnding(request: Request, atUs: EpochUs): Draft[] {
    const { command } = request;
    if (command.kind === 'enterQuote' || command.kind === 'sendOrder') return [];
    const left = this.covered(request);
    if (command.kind === 'pull') {
      if (left.some(({ state }) => state.state === 'live')) return [];
      this.requests.open.delete(request.name);
      this.lastPullName = request.name;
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

  private answerIn(message: FixMessage): QuoteAnswer | null {
    return ANSWER_TYPES.has(message.type) ? answerOf(message, this.dialect) : null;
  }

  /** A pull by the venue, or by another of the firm's systems. */
  private isOthersPull(answer: QuoteAnswer | null): boolean {
    if (!answer) return false;
    const { status, reach, ids } = answer;
    if (status !== 'cancelled' || reach !== 'all' || ids.includes(this.lastPullName ?? '')) return false;
    return this.matching((it) => it.command.kind === 'pull' || ids.includes(it.name)).length === 0;
  }

  private answeredBy({ ids, entryId, entries }: QuoteAnswer): Request[] {
    const names = [...ids, entryId, ...entries.map((entry) => entry.entryId)].filter(
      (it) => it !== undefined,
    );
    return this.matching(({ name, batch }) => names.includes(name) || names.includes(batch ?? name));
  }

  private answerEnding(request: Request, answer: QuoteAnswer, atUs: EpochUs): Draft[] {
    const { command, name } = request;
    const isin = 'isin' in command ? command.isin : undefined;
    const entry = answer.entries.find((it) => (it.entryId ? it.entryId === name : isin && it.isin === isin));
    const isOfAnother =
      request.batch && ((answer.isin ?? isin) !== isin || (answer.entryId ?? name) !== name);
    const statement = entry ?? answer;
    const { status } = statement;
    if ((!entry && isOfAnother) || status === 'pending') return [];
    const refusal = (): Draft[] => [this.rejection(request, refusalOf(statement), atUs)];
    if (status === 'rejected') return refusal();
    if (isCancel(request)) return this.cancelEnding(request, atUs);
    const isUnlisted = !entry && answer.entries.length > 0;
    return !isUnlisted && (isWithdrawal(status) || status === 'notFound') ? refusal() : [];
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

  private entering({ names }: KnownQuote): Request | undefined {
    return names.flatMap((name) => this.requests.open.get(name) ?? [])[0];
  }

  private entered(quote: KnownQuote, before: KnownQuote | undefined): Draft[] {
    const request = this.entering(quote);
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
    const filled = fixSize(message, 14, this.dialect) ?? 0;
    const killed = formatMicros(Math.max(toMicros(size) - filled, 0));
    this.requests.open.delete(request.name);
    return [{ kind: 'orderDone', venueUs: atUs, requestId, isin, filled: formatMicros(filled), killed }];
  }
}
