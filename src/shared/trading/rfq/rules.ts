// What the venue refuses in a request, whatever its state. The terminal applies the same rules before sending.
import { formatClock, MINUTE_US, type EpochUs } from '../../market/time';
import { formatMicros, toMicros, type Micros } from '../../market/units';
import { roleFault, type Roles } from '../../protocol/roles';
import type { Command, CommandOf } from '../../protocol/commands';
import type { TradeSide } from '../../protocol/fields';
import { REGISTRATION_COMMANDS } from '../../protocol/registration';
import { RFQ_COMMANDS, type Deal, type RfqLeg, type RfqType } from '../../protocol/rfq';
import type { Listing } from '../../rulebook/listing';
import { orderFault, priceFault } from '../../rulebook/lots';
import { DEFAULT_TERMS, type RequestRules } from '../../rulebook/terms';

/** A request follows the terms of its first instrument's market. */
export function requestRulesOf(listing: Listing | undefined): RequestRules {
  return listing?.rulebook.requests ?? DEFAULT_TERMS.requests;
}

export function registrationWindowUs(listing: Listing | undefined): number {
  return requestRulesOf(listing).registration.minutes * MINUTE_US;
}

export function rfqLegs({ mostListLegs }: RequestRules, rfqType: RfqType): { fewest: number; most: number } {
  if (rfqType === 'list') return { fewest: 2, most: mostListLegs };
  const count = { outright: 1, switch: 2, butterfly: 3 }[rfqType];
  return { fewest: count, most: count };
}

const REQUEST_COMMANDS = [...RFQ_COMMANDS, ...REGISTRATION_COMMANDS];
export type RequestCommand = CommandOf<(typeof REQUEST_COMMANDS)[number]['shape']['kind']['value']>;
export const REQUEST_KINDS: ReadonlySet<string> = new Set(
  REQUEST_COMMANDS.map(({ shape }) => shape.kind.value),
);

export function isRequestCommand<Event extends { kind: string }>(
  event: Event | Command,
): event is Event & RequestCommand {
  return REQUEST_KINDS.has(event.kind);
}

export function opposite(side: TradeSide): TradeSide {
  return side === 'buy' ? 'sell' : 'buy';
}

/** A list's legs trade one by one. Those of any other request trade together or not at all. */
export function tradesByLeg(rfqType: RfqType): boolean {
  return rfqType === 'list';
}

export function registrationSizes(listing: Listing): { min: Micros; max: Micros } {
  const { fewest, most } = requestRulesOf(listing).registration.sizeInMinimumOrders;
  return { min: fewest * listing.lots.minOrder, max: most * listing.lots.minOrder };
}

/** Close to maturity one price step is many basis points, hence the floor. */
export function priceLimitFault(listing: Listing, price: Micros, mid: Micros): string | null {
  const { basisPoints, floorSteps } = requestRulesOf(listing).registration.priceLimit;
  if (Math.abs(price - mid) <= floorSteps * listing.lots.priceStep) return null;
  const distanceBp = Number(Math.abs((listing.yieldOf(price) - listing.yieldOf(mid)) * 100).toFixed(3));
  if (distanceBp <= basisPoints) return null;
  return `${listing.formatPrice(price)} is more than ${basisPoints} bp from the BondVision mid, the limit for a registration`;
}

/** The market, as the sender of a command stands in it. */
export interface Standing {
  nowUs: EpochUs;
  roles: Roles;
  listingOf(isin: string): Listing | undefined;
  tradingFault(isin: string): string | null;
}

function legFault(standing: Standing, leg: RfqLeg | Deal, action: 'quotes' | 'orders'): string | null {
  const listing = standing.listingOf(leg.isin);
  if (!listing) return `${leg.isin} does not trade today`;
  // A leg that has no price yet is judged on its size alone.
  const price = 'price' in leg ? toMicros(leg.price) : listing.lots.priceStep;
  return (
    roleFault(standing.roles, listing.instrument.class, action) ??
    standing.tradingFault(leg.isin) ??
    priceFault(listing, listing.quotedIn === 'price' ? 'Price' : 'Yield', price) ??
    orderFault(listing, price, toMicros(leg.size))
  );
}

function legsFault(standing: Standing, legs: RfqLeg[], action: 'quotes' | 'orders'): string | null {
  if (new Set(legs.map((leg) => leg.isin)).size < legs.length) return 'The instruments must all differ';
  return legs.map((leg) => legFault(standing, leg, action)).find(Boolean) ?? null;
}

function rulesOfLegs(standing: Standing, [first]: readonly RfqLeg[]): RequestRules {
  return requestRulesOf(first && standing.listingOf(first.isin));
}

function shapeFault(standing: Standing, { rfqType, legs }: CommandOf<'sendRfq'>): string | null {
  const { fewest, most } = rfqLegs(rulesOfLegs(standing, legs), rfqType);
  if (legs.length < fewest || legs.length > most) {
    const count = fewest === most ? `exactly ${most}` : `${fewest} to ${most}`;
    return `The number of legs must be ${count} in this ${rfqType} request`;
  }
  if (tradesByLeg(rfqType)) return null;
  if (legs.some((leg, index) => leg.side === legs[index - 1]?.side)) {
    return rfqType === 'switch'
      ? 'A switch buys one instrument and sells the other'
      : "A butterfly's two wings go one way, and its body the other";
  }
  const currencies = new Set(legs.map((leg) => standing.listingOf(leg.isin)?.instrument.currency));
  return currencies.size > 1 ? `The legs of a ${rfqType} must be in one currency` : null;
}

function dealersFault({ mostDealers }: RequestRules, dealers: string[]): string | null {
  if (new Set(dealers).size < dealers.length) return 'A dealer is named twice';
  return dealers.length < 1 || dealers.length > mostDealers
    ? `A request goes to between 1 and ${mostDealers} dealers`
    : null;
}

function registrationFault(standing: Standing, deal: Deal): string | null {
  const listing = standing.listingOf(deal.isin);
  const fault = legFault(standing, deal, 'orders');
  if (fault || !listing) return fault;
  const { min, max } = registrationSizes(listing);
  const size = toMicros(deal.size);
  if (size >= min && size <= max) return null;
  return `A registration's size must be from ${formatMicros(min)} to ${formatMicros(max)}`;
}

function agreementFault(
  standing: Standing,
  { isin, agreedUs }: CommandOf<'registerFromScratch'>,
): string | null {
  const { nowUs } = standing;
  const windowUs = registrationWindowUs(standing.listingOf(isin));
  if (agreedUs > nowUs) return `The time of agreement, ${formatClock(agreedUs)}, has not come yet`;
  if (nowUs - agreedUs <= windowUs) return null;
  return `A trade agreed at ${formatClock(agreedUs)} had to be reported within ${windowUs / MINUTE_US} minutes`;
}

/** Leaving a request is always allowed. */
export function requestFault(standing: Standing, command: RequestCommand): string | null {
  switch (command.kind) {
    case 'sendRfq':
      return (
        legsFault(standing, command.legs, 'orders') ??
        shapeFault(standing, command) ??
        dealersFault(rulesOfLegs(standing, command.legs), command.dealers)
      );
    case 'answerRfq':
      return legsFault(standing, command.legs, 'quotes');
    case 'acceptRfq':
      return legsFault(standing, command.legs, 'orders');
    case 'watchDealerPrices': {
      const size = formatMicros(standing.listingOf(command.isin)?.lots.minOrder ?? 0);
      return legFault(standing, { isin: command.isin, side: 'buy', size }, 'orders');
    }
    case 'clickToTrade':
      return legFault(standing, command, 'orders');
    case 'registerFromScratch':
      return registrationFault(standing, command) ?? agreementFault(standing, command);
    case 'registerFromBest':
    case 'counterRegistration':
    case 'acceptRegistration':
      return registrationFault(standing, command);
    default:
      return null;
  }
}
