// Requests for quote. A dealer learns nothing of another dealer: not its name, its prices, or that it has answered.
import { type EpochUs, SECOND_US } from '../../shared/market/time';
import { toMicros } from '../../shared/market/units';
import type { CommandOf } from '../../shared/protocol/commands';
import type { ReportOf } from '../../shared/protocol/reports';
import type { Deal, RfqLeg, RfqType } from '../../shared/protocol/rfq';
import { opposite, tradesByLeg, requestRulesOf } from '../../shared/trading/rfq/rules';
import type { Author, VenueContext } from '../service';
import {
  authorOf,
  inScope,
  may,
  MOST_OPEN_REQUESTS,
  requestIdFor,
  tradeOf,
  type Answering,
  type PullScope,
} from './parties';

type RfqReport = ReportOf<'rfq'>;

interface Answer {
  state: RfqReport['answers'][number]['state'];
  author: Author | null;
  /** By ISIN. */
  prices: Map<string, string>;
}

export interface Rfq {
  orderId: string;
  rfqType: RfqType;
  requester: string;
  askedUs: EpochUs;
  dueUs: EpochUs;
  state: RfqReport['state'];
  /** With the requester's sides. */
  legs: (RfqLeg & Pick<RfqReport['legs'][number], 'trade'>)[];
  answers: Map<string, Answer>;
}

export interface RfqListener {
  asked(rfq: Rfq): void;
  answered(rfq: Rfq, dealer: string): void;
}

/** The same words whether it never was, has ended or is another's. */
function notOpen(orderId: string): string {
  return `Request ${orderId} is not open to the firm`;
}

/** `deals` have the requester's sides. */
function legsFault(rfq: Rfq, deals: Deal[]): string | null {
  const open = rfq.legs.filter((leg) => !leg.trade);
  const stray = deals.find(
    ({ isin, side, size }) =>
      !open.some((leg) => leg.isin === isin && leg.side === side && toMicros(leg.size) === toMicros(size)),
  );
  if (stray) return `The request has no open leg in ${stray.isin} of that side and size`;
  const whole = tradesByLeg(rfq.rfqType) || deals.length === open.length;
  return whole ? null : `The legs of a ${rfq.rfqType} go together`;
}

export class Rfqs {
  private readonly open = new Map<string, Rfq>();
  private count = 0;

  constructor(
    private readonly venue: VenueContext,
    private readonly listener: RfqListener,
  ) {}

  ask(requester: string, { rfqType, legs, dealers, requestId }: CommandOf<'sendRfq'>): string | null {
    const { venue } = this;
    const unfit = dealers.find(
      (dealer) => dealer === requester || legs.some(({ isin }) => !may(venue, dealer, 'quotes', isin)),
    );
    if (unfit) return `${unfit} is not a dealer whom the firm can ask for this`;
    const own = [...this.open.values()].filter((rfq) => rfq.requester === requester);
    if (own.length >= MOST_OPEN_REQUESTS) return `The firm already has ${own.length} requests open`;
    const rfq: Rfq = {
      orderId: `RFQ${++this.count}`,
      rfqType,
      requester,
      askedUs: venue.nowUs,
      dueUs:
        venue.nowUs + requestRulesOf(venue.listings.get(legs[0]?.isin ?? '')).rfqSeconds[rfqType] * SECOND_US,
      state: 'open',
      legs: legs.map((leg) => ({ ...leg, trade: null })),
      answers: new Map(dealers.map((it) => [it, { state: 'awaited', author: null, prices: new Map() }])),
    };
    this.open.set(rfq.orderId, rfq);
    this.tellAll(rfq, { participant: requester, requestId });
    // What comes at the very limit still counts.
    venue.at(rfq.dueUs + 1, () => this.end(rfq, 'expired'));
    this.listener.asked(rfq);
    return null;
  }

  answer(dealer: string, command: CommandOf<'answerRfq' | 'withdrawRfqAnswer' | 'passRfq'>): string | null {
    const rfq = this.open.get(command.orderId);
    const before = rfq?.answers.get(dealer);
    if (!rfq || !before || before.state === 'passed') return notOpen(command.orderId);
    const legs = command.kind === 'answerRfq' ? command.legs : [];
    const mirrored = legs.map((leg) => ({ ...leg, side: opposite(leg.side) }));
    const fault = command.kind === 'answerRfq' ? legsFault(rfq, mirrored) : null;
    if (fault) return fault;
    const states = { answerRfq: 'quoted', withdrawRfqAnswer: 'withdrawn', passRfq: 'passed' } as const;
    const prices = new Map(legs.map(({ isin, price }) => [isin, price]));
    const answer = { state: states[command.kind], author: authorOf(dealer, command), prices };
    this.setAnswer(rfq, dealer, answer, { participant: dealer, requestId: command.requestId });
    this.listener.answered(rfq, dealer);
    return null;
  }

  accept(requester: string, command: CommandOf<'acceptRfq'>): string | null {
    const { venue } = this;
    const { orderId, dealer, legs, requestId } = command;
    const rfq = this.open.get(orderId);
    if (rfq?.requester !== requester) return notOpen(orderId);
    const fault = legsFault(rfq, legs);
    if (fault) return fault;
    const answer = rfq.answers.get(dealer);
    const stands = ({ isin, price }: Deal): boolean => {
      const quoted = answer?.prices.get(isin);
      return (
        quoted !== undefined && toMicros(quoted) === toMicros(price) && may(venue, dealer, 'quotes', isin)
      );
    };
    if (!answer?.author || !legs.every(stands)) return 'The dealer does not quote that price now';

    const parties = { maker: answer.author, taker: authorOf(requester, command) };
    const deals = legs.map((leg) => ({
      ...leg,
      trade: tradeOf(leg, { facility: 'rfq', orderId, ...parties }),
    }));
    const veto = deals.map(({ trade }) => venue.vetoOf(trade)).find(Boolean);
    if (veto) return veto;
    for (const leg of rfq.legs) {
      const deal = deals.find(({ isin }) => isin === leg.isin);
      if (deal) leg.trade = { tradeId: venue.bookTrade(deal.trade).tradeId, dealer, price: deal.price };
    }
    const answering = { participant: requester, requestId };
    if (rfq.legs.every((leg) => leg.trade)) this.end(rfq, 'done', answering);
    else this.tellAll(rfq, answering);
    return null;
  }

  cancel(requester: string, { orderId, requestId }: CommandOf<'cancelRfq'>): string | null {
    const rfq = this.open.get(orderId);
    if (rfq?.requester !== requester) return notOpen(orderId);
    this.end(rfq, 'cancelled', { participant: requester, requestId });
    return null;
  }

  /** An answer that the scope touches goes whole. The dealer may answer again. */
  pull(dealer: string, scope: PullScope): void {
    for (const rfq of this.open.values()) {
      const { author, prices } = rfq.answers.get(dealer) ?? {};
      if (!author || !prices || ![...prices.keys()].some((isin) => inScope(scope, isin, author.trader)))
        continue;
      this.setAnswer(rfq, dealer, { state: 'withdrawn', author, prices: new Map() });
    }
  }

  /** All of them, or those with a leg in one instrument. */
  close(isin?: string): void {
    for (const rfq of this.open.values()) {
      if (!isin || rfq.legs.some((leg) => leg.isin === isin && !leg.trade)) this.end(rfq, 'closed');
    }
  }

  private setAnswer(rfq: Rfq, dealer: string, answer: Answer, answering?: Answering): void {
    rfq.answers.set(dealer, answer);
    this.tell(rfq, dealer, answering);
    if ([...rfq.answers.values()].every(({ state }) => state === 'passed')) this.end(rfq, 'passed');
    else this.tell(rfq, rfq.requester);
  }

  private end(rfq: Rfq, state: Rfq['state'], answering?: Answering): void {
    if (!this.open.delete(rfq.orderId)) return;
    rfq.state = state;
    this.tellAll(rfq, answering);
  }

  private tellAll(rfq: Rfq, answering?: Answering): void {
    this.tell(rfq, rfq.requester, answering);
    for (const [dealer, { state }] of rfq.answers) if (state !== 'passed') this.tell(rfq, dealer);
  }

  private tell(rfq: Rfq, participant: string, answering?: Answering): void {
    const { orderId, rfqType, requester, askedUs, dueUs } = rfq;
    const asks = participant === requester;
    const mayKnowOf = (dealer: string): boolean => asks || dealer === participant;
    this.venue.report(participant, {
      kind: 'rfq',
      requestId: requestIdFor(participant, answering),
      orderId,
      rfqType,
      role: asks ? 'requester' : 'dealer',
      requester,
      dealerCount: rfq.answers.size,
      askedUs,
      dueUs,
      state: rfq.answers.get(participant)?.state === 'passed' ? 'passed' : rfq.state,
      legs: rfq.legs.map(({ isin, side, size, trade }) => {
        const tradedAway = trade !== null && !mayKnowOf(trade.dealer);
        return {
          isin,
          side: asks ? side : opposite(side),
          size,
          trade: tradedAway ? null : trade,
          tradedAway,
        };
      }),
      answers: [...rfq.answers]
        .filter(([dealer]) => mayKnowOf(dealer))
        .map(([dealer, { state, prices }]) => ({
          dealer,
          state,
          prices: rfq.legs.map(({ isin }) => prices.get(isin) ?? null),
        })),
    });
  }
}
