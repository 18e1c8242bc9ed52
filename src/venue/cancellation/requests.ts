// A request to cancel a trade: the counterparty is asked, and failing its agreement the venue tests the price.
import { appraise, cleanPrice } from '../../shared/trading/post-trade/cancellation/appraisal';
import {
  decideByUs,
  METHOD_NAMES,
  requestFault,
  cancellationRulesOf,
} from '../../shared/trading/post-trade/cancellation/rules';
import { midBetween, priceDirection } from '../../shared/market/quote';
import { MINUTE_US, SECOND_US, type EpochUs } from '../../shared/market/time';
import { formatMicros } from '../../shared/market/units';
import type { CancellationMethod, Evidence } from '../../shared/protocol/cancellation';
import type { CommandOf } from '../../shared/protocol/commands';
import type { TradeSide } from '../../shared/protocol/fields';
import type { ReportOf } from '../../shared/protocol/reports';
import type { Trade, VenueContext } from '../service';
import type { BestSpreads } from './best-spreads';
import type { Disputed, Polls } from './polls';

/** Where the rules say only "promptly". */
const USUAL_ANSWER_MINUTES = 5;
const SIMULATED_ANSWER_US = 20 * SECOND_US;
const MID_DECISION_US = 30 * SECOND_US;
/** A simulated bank agrees out of courtesy, unless the trade won it more than so many spreads. */
const COURTESY_SPREADS = 2;

interface Ask {
  asker: string;
  method: CancellationMethod;
  /** The firms to ask in a poll. */
  polled: readonly string[];
  requestId?: string;
}

interface Request extends Disputed, Ask {
  side: TradeSide;
  other: string;
  askedUs: EpochUs;
  state: ReportOf<'cancellation'>['state'];
}

type Step = Pick<ReportOf<'cancellation'>, 'state' | 'text' | 'evidence'> & { dueUs?: EpochUs };
/** The command that a step answers. */
type Answering = { participant: string; requestId?: string };

function simulatedBankAgrees({ trade, listing, composite: { bid, ask }, side }: Request): boolean {
  const buyersGain = priceDirection(listing.quotedIn) * ((bid + ask) / 2 - trade.price);
  return (side === 'sell' ? buyersGain : -buyersGain) <= COURTESY_SPREADS * Math.abs(ask - bid);
}

export class Requests {
  private readonly composites = new Map<string, Disputed['composite']>();
  private readonly open = new Map<string, Request>();

  constructor(
    private readonly venue: VenueContext,
    private readonly polls: Polls,
    private readonly spreads: BestSpreads | null,
  ) {}

  /** Fair value is judged as it was at the trade. */
  remember({ tradeId, isin }: Trade): void {
    this.composites.set(tradeId, this.venue.composite(isin));
  }

  /** Returns why the request is not taken, or null. */
  ask(tradeId: string, ask: Ask): string | null {
    const { venue } = this;
    const trade = venue.trades.get(tradeId);
    const listing = trade && venue.listings.get(trade.isin);
    if (!listing || ![trade.buyer.participant, trade.seller.participant].includes(ask.asker)) {
      return `The firm has no trade ${tradeId} today`;
    }
    if (venue.isCancelled(tradeId)) return `Trade ${tradeId} is already cancelled`;
    if (this.open.has(tradeId)) return `A request to cancel trade ${tradeId} is already open`;
    const fault = requestFault(cancellationRulesOf(listing), ask.method, trade.atUs, venue.nowUs);
    if (fault) return fault;

    const side = trade.buyer.participant === ask.asker ? 'buy' : 'sell';
    const other = (side === 'buy' ? trade.seller : trade.buyer).participant;
    const composite = this.composites.get(tradeId) ?? venue.composite(trade.isin);
    const disputed = { trade, listing, composite };
    this.askCounterparty({
      ...disputed,
      ...ask,
      side,
      other,
      askedUs: venue.nowUs,
      state: 'awaitingCounterparty',
    });
    return null;
  }

  answer(participant: string, { tradeId, agree, requestId }: CommandOf<'answerCancellation'>): string | null {
    const request = this.open.get(tradeId);
    if (request?.other !== participant || request.state !== 'awaitingCounterparty') {
      return `No request about trade ${tradeId} is waiting for an answer from the firm`;
    }
    this.takeAnswer(request, agree, { participant, requestId });
    return null;
  }

  /** The trade was cancelled, perhaps for another cause. */
  drop({ tradeId }: Trade): void {
    this.open.delete(tradeId);
  }

  private askCounterparty(request: Request): void {
    const { venue } = this;
    const { asker, other, side, method, requestId } = request;
    const dueUs =
      venue.nowUs +
      (cancellationRulesOf(request.listing).counterpartyWithinMinutes ?? USUAL_ANSWER_MINUTES) * MINUTE_US;
    const fallback = method === 'agreement' ? '' : `, or failing that ${METHOD_NAMES[method]}`;
    const text = `The ${side === 'buy' ? 'buyer' : 'seller'} asks to cancel by agreement${fallback}.`;
    this.open.set(request.trade.tradeId, request);
    this.step(request, { state: 'awaitingCounterparty', dueUs, text }, { participant: asker, requestId });

    const ifStillWaiting = (task: () => void) => (): void => {
      if (this.isOpen(request) && request.state === 'awaitingCounterparty') task();
    };
    if (venue.firms.includes(other)) {
      // An answer at the very deadline still counts.
      venue.at(
        dueUs + 1,
        ifStillWaiting(() => this.goOn(request, 'did not answer in time')),
      );
    } else {
      const answer = (): void => this.takeAnswer(request, simulatedBankAgrees(request));
      venue.at(venue.nowUs + SIMULATED_ANSWER_US, ifStillWaiting(answer));
    }
  }

  private takeAnswer(request: Request, agree: boolean, answering?: Answering): void {
    if (agree) this.uphold(request, 'agreement', { text: 'Both sides agreed.' }, answering);
    else this.goOn(request, 'does not agree', answering);
  }

  private goOn(request: Request, why: string, answering?: Answering): void {
    const { venue } = this;
    const { trade, method, side, askedUs } = request;
    const refusal = `The ${side === 'buy' ? 'seller' : 'buyer'} ${why}.`;
    if (method === 'agreement')
      return this.step(request, { state: 'refused', text: `${refusal} The trade stands.` }, answering);

    const dueUs = decideByUs(cancellationRulesOf(request.listing), trade.atUs, askedUs);
    const test = method === 'poll' ? 'polls other banks' : 'tests the price against the BondVision mid';
    this.step(request, { state: 'withVenue', dueUs, text: `${refusal} The venue ${test}.` }, answering);
    if (method === 'poll') {
      const polled = request.polled.filter((firm) => firm !== request.asker && firm !== request.other);
      this.polls.start(request, polled, dueUs - 1, (quotes) => this.decide(request, { method, quotes }));
    } else {
      venue.at(venue.nowUs + MID_DECISION_US, () => this.decide(request, this.midEvidence(request)));
    }
  }

  private midEvidence({ listing, composite: { bid, ask } }: Request): Evidence {
    const mid = formatMicros(cleanPrice(listing, midBetween(bid, ask)));
    return { method: 'mid', mid, spreads: this.spreads?.of(listing) ?? [] };
  }

  private decide(request: Request, evidence: Evidence): void {
    if (!this.isOpen(request)) return;
    const { side, trade, listing } = request;
    const { cancellable } = appraise(cancellationRulesOf(listing), evidence, {
      side,
      price: trade.price,
      listing,
    });
    const found = `The venue found the price ${cancellable ? 'outside' : 'within'} the limits ${METHOD_NAMES[evidence.method]}.`;
    if (cancellable) this.uphold(request, evidence.method, { text: found, evidence });
    else this.step(request, { state: 'refused', text: `${found} The trade stands.`, evidence });
  }

  private uphold(
    request: Request,
    cause: CancellationMethod,
    step: Omit<Step, 'state'>,
    answering?: Answering,
  ): void {
    this.step(request, { ...step, state: 'upheld', text: `${step.text} The trade is cancelled.` }, answering);
    this.venue.cancelTrade(request.trade.tradeId, cause, step.text);
  }

  private isOpen(request: Request): boolean {
    const { tradeId } = request.trade;
    return this.open.get(tradeId) === request && !this.venue.isCancelled(tradeId);
  }

  private step(request: Request, { dueUs, ...step }: Step, answering?: Answering): void {
    const { trade, asker, other, method, askedUs } = request;
    request.state = step.state;
    if (dueUs === undefined) this.open.delete(trade.tradeId);
    for (const participant of [asker, other]) {
      this.venue.report(participant, {
        kind: 'cancellation',
        requestId: participant === answering?.participant ? answering.requestId : undefined,
        tradeId: trade.tradeId,
        askedBy: participant === asker ? 'us' : 'counterparty',
        method,
        askedUs,
        dueUs: dueUs ?? null,
        ...step,
      });
    }
  }
}
