// Trade registration: terms that one side proposes and the other accepts, rejects or, from best, counters.
import { midBetween } from '../../shared/market/quote';
import type { EpochUs } from '../../shared/market/time';
import { toMicros } from '../../shared/market/units';
import type { CommandOf } from '../../shared/protocol/commands';
import type { ReportOf } from '../../shared/protocol/reports';
import type { Deal } from '../../shared/protocol/rfq';
import { opposite, priceLimitFault, registrationWindowUs } from '../../shared/trading/rfq/rules';
import type { Author, QuoteView, VenueContext } from '../service';
import {
  authorOf,
  inScope,
  listed,
  may,
  MOST_OPEN_REQUESTS,
  requestIdFor,
  sameTerms,
  tradeOf,
  type Answering,
  type PullScope,
} from './parties';

export interface Registration extends Pick<
  ReportOf<'registration'>,
  'orderId' | 'basis' | 'counters' | 'agreedUs' | 'state' | 'tradeId'
> {
  dueUs: EpochUs;
  /** The latest terms, with the side of the one who is to answer them. */
  deal: Deal;
  /** What the one who is to answer had proposed before it was countered. */
  earlierPrice?: string;
  proposer: Author;
  answerer: string;
}

type Reply = CommandOf<'acceptRegistration' | 'counterRegistration' | 'rejectRegistration'>;

function mirrored({ isin, side, size, price }: Deal): Deal {
  return { isin, side: opposite(side), size, price };
}

/** The quote that would trade first with this side, the sender's own aside. */
export function bestQuoteFor(
  venue: VenueContext,
  sender: string,
  { isin, side }: Pick<Deal, 'isin' | 'side'>,
): QuoteView | undefined {
  return venue.quotesInBook(isin, side === 'buy' ? 'ask' : 'bid').find((it) => it.participant !== sender);
}

export class Registrations {
  private readonly open = new Map<string, Registration>();
  private count = 0;

  constructor(
    private readonly venue: VenueContext,
    private readonly onProposed: (registration: Registration) => void,
  ) {}

  start(sender: string, command: CommandOf<'registerFromScratch' | 'registerFromBest'>): string | null {
    const { venue } = this;
    const scratch = command.kind === 'registerFromScratch' ? command : null;
    const answerer = scratch?.counterparty ?? bestQuoteFor(venue, sender, command)?.participant;
    if (!answerer)
      return `No other participant has ${command.side === 'buy' ? 'an ask' : 'a bid'} in the book`;
    if (scratch && (answerer === sender || !may(venue, answerer, 'orders', command.isin)))
      return `The firm cannot register this trade with ${answerer}`;
    const own = [...this.open.values()].filter(({ proposer }) => proposer.participant === sender);
    if (own.length >= MOST_OPEN_REQUESTS) return `The firm already has ${own.length} registrations open`;
    const fault = this.priceFault(command);
    if (fault) return fault;

    const registration: Registration = {
      orderId: `REG${++this.count}`,
      basis: scratch ? 'fromScratch' : 'fromBest',
      deal: mirrored(command),
      proposer: authorOf(sender, command),
      answerer,
      counters: 0,
      agreedUs: scratch?.agreedUs ?? null,
      dueUs: (scratch?.agreedUs ?? venue.nowUs) + registrationWindowUs(venue.listings.get(command.isin)),
      state: 'open',
    };
    this.open.set(registration.orderId, registration);
    // What comes at the very limit still counts.
    venue.at(registration.dueUs + 1, () => this.end(registration, 'expired'));
    this.tell(registration, { participant: sender, requestId: command.requestId });
    this.onProposed(registration);
    return null;
  }

  reply(participant: string, command: Reply): string | null {
    const registration = this.open.get(command.orderId);
    if (registration?.answerer !== participant)
      return `Registration ${command.orderId} is not waiting for an answer from the firm`;
    if (command.kind === 'acceptRegistration') return this.accept(registration, command);
    if (command.kind === 'counterRegistration') return this.counter(registration, command);
    this.end(registration, 'rejected', { participant, requestId: command.requestId });
    return null;
  }

  withdraw(participant: string, { orderId, requestId }: CommandOf<'withdrawRegistration'>): string | null {
    const registration = this.open.get(orderId);
    if (registration?.proposer.participant !== participant)
      return `The firm has no terms open in registration ${orderId}`;
    this.end(registration, 'withdrawn', { participant, requestId });
    return null;
  }

  pull(participant: string, scope: PullScope): void {
    for (const registration of this.open.values()) {
      const { proposer, deal } = registration;
      if (proposer.participant === participant && inScope(scope, deal.isin, proposer.trader))
        this.end(registration, 'withdrawn');
    }
  }

  /** All of them, or those in one instrument. */
  close(isin?: string): void {
    for (const it of this.open.values()) if (!isin || it.deal.isin === isin) this.end(it, 'closed');
  }

  private accept(registration: Registration, command: CommandOf<'acceptRegistration'>): string | null {
    const { venue } = this;
    const { orderId, deal, proposer: maker, answerer } = registration;
    if (!sameTerms(deal, command)) return 'These are not the terms that are proposed';
    if (!may(venue, maker.participant, 'orders', deal.isin)) return 'The other side may no longer trade this';
    const trade = tradeOf(deal, {
      facility: 'registration',
      orderId,
      maker,
      taker: authorOf(answerer, command),
    });
    const fault = this.priceFault(deal) ?? venue.vetoOf(trade);
    if (fault) return fault;
    registration.tradeId = venue.bookTrade(trade).tradeId;
    registration.agreedUs ??= venue.nowUs;
    this.end(registration, 'registered', { participant: answerer, requestId: command.requestId });
    return null;
  }

  private counter(registration: Registration, command: CommandOf<'counterRegistration'>): string | null {
    const { basis, deal, proposer, answerer } = registration;
    if (basis === 'fromScratch') return 'A trade from scratch is agreed already: accept it or reject it';
    if (command.isin !== deal.isin || command.side !== deal.side)
      return 'A counter changes only the size and the price';
    if (sameTerms(deal, command)) return 'A counter must change the size or the price';
    const fault = this.priceFault(command);
    if (fault) return fault;
    registration.earlierPrice = deal.price;
    registration.deal = mirrored(command);
    registration.proposer = authorOf(answerer, command);
    registration.answerer = proposer.participant;
    registration.counters++;
    this.tell(registration, { participant: answerer, requestId: command.requestId });
    this.onProposed(registration);
    return null;
  }

  private priceFault({ isin, price }: Deal): string | null {
    const { bid, ask } = this.venue.composite(isin);
    return priceLimitFault(listed(this.venue, isin), toMicros(price), midBetween(bid, ask));
  }

  private end(registration: Registration, state: Registration['state'], answering?: Answering): void {
    if (!this.open.delete(registration.orderId)) return;
    registration.state = state;
    this.tell(registration, answering);
  }

  private tell({ deal, proposer, answerer, ...about }: Registration, answering?: Answering): void {
    for (const participant of [proposer.participant, answerer]) {
      const proposes = participant !== answerer;
      const other = proposes ? answerer : proposer.participant;
      this.venue.report(participant, {
        kind: 'registration',
        requestId: requestIdFor(participant, answering),
        ...about,
        ...(proposes ? mirrored(deal) : deal),
        counterparty: about.basis === 'fromScratch' ? other : null,
        proposedBy: proposes ? 'us' : 'counterparty',
      });
    }
  }
}
