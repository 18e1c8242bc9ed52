// How simulated participants answer. They send the same commands as a firm, and are refused in the same way.
import { SECOND_US } from '../../shared/market/time';
import type { Deal } from '../../shared/protocol/rfq';
import { proceedsOf } from '../../shared/trading/rfq/proceeds';
import { opposite, tradesByLeg, type RequestCommand } from '../../shared/trading/rfq/rules';
import type { Random } from '../random';
import type { VenueContext } from '../service';
import { listed } from './parties';
import { marginOf, priceWithMargin } from './pricing';
import type { Registration } from './registrations';
import type { Rfq, RfqListener } from './rfqs';

type Unstamped<Command> = Command extends unknown
  ? Omit<Command, 'requestId' | 'trader' | 'algorithm' | 'capacity'>
  : never;
/** Returns why the venue refused, or null. */
export type Send = (participant: string, command: Unstamped<RequestCommand>) => string | null;

const PASS_CHANCE = 0.08;
const ANSWER_SECONDS = { soonest: 2, latest: 10 };
const DECISION_US = 10 * SECOND_US;
/** Margins, in composite spreads. A client pays up to a whole one; a quote's owner wants a little. */
const WORST_FOR_CLIENT = -1;
const FROM_BEST = { acceptsFrom: 0.2, countersAt: 0.3, rejectsUnder: -3, mostCounters: 4 };
const FROM_SCRATCH_DENIES_UNDER = -3;

export class SimulatedAnswers implements RfqListener {
  private readonly random: Random;

  constructor(
    private readonly venue: VenueContext,
    private readonly send: Send,
  ) {
    this.random = venue.random('answers to requests');
  }

  asked(rfq: Rfq): void {
    for (const dealer of rfq.answers.keys()) {
      if (this.isSimulated(dealer)) this.soon(() => this.quote(rfq, dealer));
    }
  }

  /** A client decides only once a firm has answered, so a request that nobody attends to changes no trading day. */
  answered(rfq: Rfq, dealer: string): void {
    const { venue } = this;
    if (!this.isSimulated(rfq.requester) || this.isSimulated(dealer)) return;
    venue.at(Math.min(venue.nowUs + DECISION_US, rfq.dueUs), () => {
      const packages = tradesByLeg(rfq.rfqType) ? rfq.legs.map((leg) => [leg]) : [rfq.legs];
      for (const legs of packages) this.takeBest(rfq, legs);
    });
  }

  proposed(registration: Registration): void {
    if (this.isSimulated(registration.answerer)) this.soon(() => this.reply(registration));
  }

  private quote({ orderId, legs }: Rfq, dealer: string): void {
    const { venue, random } = this;
    if (random.chance(PASS_CHANCE)) return void this.send(dealer, { kind: 'passRfq', orderId });
    const deals = legs
      .filter((leg) => !leg.trade)
      .map(({ isin, side, size }) => {
        const own = { isin, side: opposite(side), size };
        return { ...own, price: priceWithMargin(venue, own, random.between(0.25, 0.9)) };
      });
    this.send(dealer, { kind: 'answerRfq', orderId, legs: deals });
  }

  private takeBest({ orderId, requester, answers }: Rfq, legs: Rfq['legs']): void {
    const { venue } = this;
    const offers = [...answers].flatMap(([dealer, { prices }]) => {
      const deals = legs.flatMap(({ isin, side, size }): Deal[] => {
        const price = prices.get(isin);
        return price ? [{ isin, side, size, price }] : [];
      });
      const fit =
        deals.length === legs.length && deals.every((it) => marginOf(venue, it) >= WORST_FOR_CLIENT);
      return fit ? { dealer, deals, proceeds: proceedsOf(deals, (isin) => listed(venue, isin)) } : [];
    });
    const [best] = offers.sort((a, b) => b.proceeds.comparedTo(a.proceeds));
    if (best) this.send(requester, { kind: 'acceptRfq', orderId, dealer: best.dealer, legs: best.deals });
  }

  private reply({ orderId, basis, deal, answerer, counters, earlierPrice }: Registration): void {
    const margin = marginOf(this.venue, deal);
    const { acceptsFrom, countersAt, rejectsUnder, mostCounters } = FROM_BEST;
    // Nobody haggles backwards: it never asks for more than it has asked before.
    const asked = earlierPrice ? marginOf(this.venue, { ...deal, price: earlierPrice }) : Infinity;
    if (margin >= (basis === 'fromBest' ? Math.min(acceptsFrom, asked) : FROM_SCRATCH_DENIES_UNDER)) {
      this.send(answerer, { kind: 'acceptRegistration', orderId, ...deal });
    } else if (basis === 'fromBest' && margin >= rejectsUnder && counters < mostCounters) {
      const price =
        earlierPrice && asked < countersAt ? earlierPrice : priceWithMargin(this.venue, deal, countersAt);
      this.send(answerer, { kind: 'counterRegistration', orderId, ...deal, price });
    } else {
      this.send(answerer, { kind: 'rejectRegistration', orderId });
    }
  }

  private soon(task: () => void): void {
    const seconds = this.random.integer(ANSWER_SECONDS.soonest, ANSWER_SECONDS.latest);
    this.venue.at(this.venue.nowUs + seconds * SECOND_US, task);
  }

  private isSimulated(participant: string): boolean {
    return this.venue.simulatedRoles.has(participant);
  }
}
