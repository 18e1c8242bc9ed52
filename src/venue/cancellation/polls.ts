// Polls of banks that are not party to a disputed trade.
import { cancellationRulesOf } from '../../shared/trading/post-trade/cancellation/rules';
import { priceDirection } from '../../shared/market/quote';
import { MINUTE_US, type EpochUs } from '../../shared/market/time';
import { formatMicros, toMicros, type Micros } from '../../shared/market/units';
import type { TwoWay } from '../../shared/protocol/cancellation';
import type { CommandOf } from '../../shared/protocol/commands';
import type { Listing } from '../../shared/rulebook/listing';
import { quoteFault } from '../../shared/rulebook/lots';
import { onStep } from '../drills/staging';
import type { Random } from '../random';
import type { Trade, VenueContext } from '../service';

/** Where the rules say only "as soon as possible". */
const USUAL_ANSWER_MINUTES = 10;
const SIMULATED_ANSWER_US = MINUTE_US;

/** A trade, and the composite when it was made, as quoted. */
export interface Disputed {
  trade: Trade;
  listing: Listing;
  composite: { bid: Micros; ask: Micros };
}

interface Poll {
  disputed: Disputed;
  dueUs: EpochUs;
  awaited: Set<string>;
  answers: TwoWay[];
  done(quotes: TwoWay[]): void;
}

export class Polls {
  private readonly open = new Map<string, Poll>();
  private readonly random: Random;
  private count = 0;

  constructor(private readonly venue: VenueContext) {
    this.random = venue.random('polls');
  }

  /** Simulated banks fill the places that `firms` do not, so a poll always has enough quotes. */
  start(disputed: Disputed, firms: readonly string[], latestUs: EpochUs, done: Poll['done']): void {
    const { venue } = this;
    const rules = cancellationRulesOf(disputed.listing).poll;
    const pollId = `P${++this.count}`;
    const awaited = new Set(firms.slice(0, rules.maxBanks));
    const waitUs =
      awaited.size > 0
        ? (rules.answerWithinMinutes ?? USUAL_ANSWER_MINUTES) * MINUTE_US
        : SIMULATED_ANSWER_US;
    const poll = { disputed, dueUs: Math.min(venue.nowUs + waitUs, latestUs), awaited, answers: [], done };
    this.open.set(pollId, poll);
    for (const firm of awaited) venue.report(firm, { ...this.about(pollId, poll), state: 'open' });
    // An answer at the very deadline still counts.
    venue.at(poll.dueUs + 1, () => this.finish(pollId));
  }

  answer(firm: string, { pollId, requestId, bid, ask }: CommandOf<'answerPoll'>): string | null {
    const poll = this.open.get(pollId);
    if (!poll?.awaited.has(firm)) return `Poll ${pollId} is not waiting for an answer from the firm`;
    const { listing } = poll.disputed;
    const size = listing.lots.minQuote;
    const fault = quoteFault(listing, {
      bid: { price: toMicros(bid), size },
      ask: { price: toMicros(ask), size },
    });
    if (fault) return fault;
    poll.awaited.delete(firm);
    poll.answers.push({ bid, ask });
    this.venue.report(firm, {
      ...this.about(pollId, poll),
      requestId,
      state: 'answered',
      answer: { bid, ask },
    });
    if (poll.awaited.size === 0) this.finish(pollId);
    return null;
  }

  private about(
    pollId: string,
    { disputed: { trade }, dueUs }: Poll,
  ): { kind: 'poll'; pollId: string; isin: string; tradeUs: EpochUs; dueUs: EpochUs } {
    return { kind: 'poll', pollId, isin: trade.isin, tradeUs: trade.atUs, dueUs };
  }

  private finish(pollId: string): void {
    const poll = this.open.get(pollId);
    if (!poll) return;
    this.open.delete(pollId);
    for (const firm of poll.awaited)
      this.venue.report(firm, { ...this.about(pollId, poll), state: 'expired' });
    const places = cancellationRulesOf(poll.disputed.listing).poll.maxBanks - poll.answers.length;
    poll.done([
      ...poll.answers,
      ...Array.from({ length: places }, () => this.simulatedAnswer(poll.disputed)),
    ]);
  }

  private simulatedAnswer({ listing, composite: { bid, ask } }: Disputed): TwoWay {
    const width = Math.abs(ask - bid);
    const mid = (bid + ask) / 2 + width * this.random.between(-0.2, 0.2);
    const half = Math.max(listing.lots.priceStep, width * this.random.between(0.5, 0.9));
    const towardsAsk = priceDirection(listing.quotedIn) * half;
    return {
      bid: formatMicros(onStep(listing, mid - towardsAsk)),
      ask: formatMicros(onStep(listing, mid + towardsAsk)),
    };
  }
}
