// Who may take part in a request, and how two parties come to a trade outside the book.
import { toMicros } from '../../shared/market/units';
import { roleFault, type Roles } from '../../shared/protocol/roles';
import type { CommandOf } from '../../shared/protocol/commands';
import type { Facility } from '../../shared/protocol/reports';
import type { Deal } from '../../shared/protocol/rfq';
import { classNames } from '../../shared/rulebook/classes';
import type { Listing } from '../../shared/rulebook/listing';
import { rolesOfFirms } from '../orders/roles-service';
import type { Author, ProposedTrade, VenueContext } from '../service';

/** Keeps one participant from flooding the others. */
export const MOST_OPEN_REQUESTS = 20;

/** The command that a report answers. */
export interface Answering {
  participant: string;
  requestId: string;
}

export type PullScope = Pick<CommandOf<'pull'>, 'isins' | 'ofTrader'>;

export function inScope({ isins, ofTrader }: PullScope, isin: string, trader: string): boolean {
  return (!isins || isins.includes(isin)) && (!ofTrader || trader === ofTrader);
}

export function requestIdFor(participant: string, answering?: Answering): string | undefined {
  return answering?.participant === participant ? answering.requestId : undefined;
}

export function authorOf(participant: string, { trader, algorithm }: Omit<Author, 'participant'>): Author {
  return { participant, trader, algorithm };
}

/** For an ISIN that has been checked. */
export function listed(venue: VenueContext, isin: string): Listing {
  const listing = venue.listings.get(isin);
  if (!listing) throw new RangeError(`${isin} is not listed`);
  return listing;
}

export function rolesOf(venue: VenueContext, participant: string): Roles {
  const role = venue.simulatedRoles.get(participant);
  if (role) return Object.fromEntries(classNames(venue.rules.rulebooks).map((name) => [name, role]));
  return rolesOfFirms(venue).get(participant) ?? {};
}

export function may(
  venue: VenueContext,
  participant: string,
  action: 'quotes' | 'orders',
  isin: string,
): boolean {
  const known = venue.firms.includes(participant) || venue.simulatedRoles.has(participant);
  return known && !roleFault(rolesOf(venue, participant), listed(venue, isin).instrument.class, action);
}

export function sameTerms(one: Deal, other: Deal): boolean {
  return (
    one.isin === other.isin &&
    one.side === other.side &&
    toMicros(one.size) === toMicros(other.size) &&
    toMicros(one.price) === toMicros(other.price)
  );
}

interface Meeting {
  facility: Facility;
  orderId: string;
  /** Whose terms they were. */
  maker: Author;
  /** Who accepted them. The deal's side is theirs. */
  taker: Author;
}

/** No such trade is market making, whoever makes it. */
export function tradeOf({ isin, side, size, price }: Deal, meeting: Meeting): ProposedTrade {
  const { facility, orderId } = meeting;
  const taker = { ...meeting.taker, orderId, passive: false, marketMaking: false };
  const maker = { ...meeting.maker, orderId, passive: true, marketMaking: false };
  const [buyer, seller] = side === 'buy' ? [taker, maker] : [maker, taker];
  return { isin, size: toMicros(size), price: toMicros(price), buyer, seller, origin: facility, facility };
}
