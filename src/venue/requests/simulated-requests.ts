// The requests that simulated participants send to a firm.
import { MINUTE_US } from '../../shared/market/time';
import { formatMicros } from '../../shared/market/units';
import type { TradeSide } from '../../shared/protocol/fields';
import type { Incoming, RfqType } from '../../shared/protocol/rfq';
import { opposite, registrationSizes, requestRulesOf, rfqLegs } from '../../shared/trading/rfq/rules';
import type { Listing } from '../../shared/rulebook/listing';
import type { Random } from '../random';
import type { VenueContext } from '../service';
import { may } from './parties';
import { priceWithMargin } from './pricing';
import { bestQuoteFor } from './registrations';
import type { Send } from './simulated-answers';

const REQUEST_EVERY_US = 50 * MINUTE_US;
/** Nobody registers from scratch unasked: it would claim an agreement that the trader never made. */
const UNPROVOKED: Incoming[] = [
  'outright',
  'outright',
  'outright',
  'switch',
  'butterfly',
  'list',
  'fromBest',
];
const SIDES: TradeSide[] = ['buy', 'sell'];
const LOTS_ASKED = [2, 4, 4, 6, 10];
const LIST_LEGS = 4;
const RIVAL_DEALERS = 2;
const AGREED_AGO_US = 2 * MINUTE_US;

export class SimulatedRequests {
  private readonly random: Random;

  constructor(
    private readonly venue: VenueContext,
    private readonly send: Send,
  ) {
    this.random = venue.random('requests');
  }

  /** One that cannot be sent just then, as from best to a firm that is nowhere best, is left out. */
  sendAtRandom(): void {
    const { venue, random } = this;
    venue.at(venue.nowUs + random.waitUs(REQUEST_EVERY_US), () => {
      if (venue.phase !== 'open') return;
      for (const firm of venue.firms) this.provoke(firm, random.pick(UNPROVOKED));
      this.sendAtRandom();
    });
  }

  provoke(firm: string, request: Incoming): string | null {
    const { venue } = this;
    const action = request === 'fromScratch' ? 'orders' : 'quotes';
    const open = [...venue.listings.values()].filter(
      ({ isin }) => !venue.tradingFault(isin) && may(venue, firm, action, isin),
    );
    if (open.length === 0) return "No instrument is trading in which the firm's role takes such a request";
    if (request === 'fromScratch') return this.fromScratch(firm, this.random.pick(open));
    return request === 'fromBest' ? this.fromBest(firm, open) : this.rfq(firm, request, open);
  }

  private rfq(firm: string, rfqType: RfqType, open: Listing[]): string | null {
    const { venue, random } = this;
    const { fewest, most } = rfqLegs(requestRulesOf(open[0]), rfqType);
    const peersOf = ({ instrument }: Listing): Listing[] =>
      open.filter((it) => it.instrument.currency === instrument.currency);
    const fit = open.filter((listing) => peersOf(listing).length >= fewest);
    if (fit.length === 0) return `A ${rfqType} needs ${fewest} instruments that trade in one currency`;
    const listings = this.some(peersOf(random.pick(fit)), Math.min(most, LIST_LEGS));
    const first = random.pick(SIDES);
    const legs = listings
      .sort((a, b) => a.residualYears - b.residualYears)
      .map(({ isin, lots }, index) => ({
        isin,
        side: index % 2 === 0 ? first : opposite(first),
        size: formatMicros(random.pick(LOTS_ASKED) * lots.minOrder),
      }));
    const dealers = [firm, ...this.some(venue.dealers, RIVAL_DEALERS)];
    return this.send(random.pick(venue.takers), { kind: 'sendRfq', rfqType, legs, dealers });
  }

  private fromScratch(firm: string, listing: Listing): string | null {
    const { venue, random } = this;
    const own = { isin: listing.isin, side: random.pick(SIDES) };
    return this.send(random.pick(venue.dealers), {
      kind: 'registerFromScratch',
      ...own,
      size: this.registrationSize(listing),
      price: priceWithMargin(venue, own, 0),
      counterparty: firm,
      agreedUs: venue.nowUs - AGREED_AGO_US,
    });
  }

  private fromBest(firm: string, open: Listing[]): string | null {
    const { venue, random } = this;
    const sender = random.pick(venue.takers);
    const best = open
      .flatMap((listing) => SIDES.map((side) => ({ listing, isin: listing.isin, side })))
      .filter((it) => bestQuoteFor(venue, sender, it)?.participant === firm);
    if (best.length === 0)
      return 'A request from best goes to the best quote, and the firm has none that is first';
    const { listing, ...own } = random.pick(best);
    const terms = { size: this.registrationSize(listing), price: priceWithMargin(venue, own, 0) };
    return this.send(sender, { kind: 'registerFromBest', ...own, ...terms });
  }

  private registrationSize(listing: Listing): string {
    return formatMicros(this.random.pick(LOTS_ASKED) * registrationSizes(listing).min);
  }

  private some<Item>(items: readonly Item[], count: number): Item[] {
    const left = [...items];
    const draw = (): Item[] => left.splice(this.random.integer(0, left.length - 1), 1);
    return Array.from({ length: Math.min(count, items.length) }, draw).flat();
  }
}
