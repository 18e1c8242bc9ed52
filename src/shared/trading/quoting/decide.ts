// The quote that automatic quoting wants in one instrument now. Pure: the driver sends the difference.
import { phaseOf } from '../../desk/phases';
import { breachesOf, selfCross } from '../risk/breaches';
import { legOfSide } from '../risk/legs';
import type { Limits } from '../risk/limits';
import type { Desk } from '../../desk/desk';
import { othersBest } from '../../desk/others-book';
import { pricesFor } from '../../obligations/forecast/prices';
import { haltOf } from '../halts/slice';
import { acceptsQuotes } from '../../market/phases';
import { BOOK_SIDES, priceDirection, widthOf, type BookSide, type QuoteSides } from '../../market/quote';
import { formatClock, SECOND_US, type EpochUs } from '../../market/time';
import { formatMicros, type Micros } from '../../market/units';
import { isSuspended } from '../halts/notices-slice';
import type { Listing } from '../../rulebook/listing';
import { quoteFault } from '../../rulebook/lots';
import { outsideCollar } from '../risk/collar';
import type { Aim, Shape } from './aim';
import type { Status } from './events';
import { held, levelOf } from './reference';
import type { Run } from './slice';
import { largestMinSize } from '../../obligations/obligation';

export const NO_SIDES: QuoteSides = { bid: null, ask: null };
const SIDE_NAMES = { bid: 'Bid', ask: 'Ask' };

export interface Circumstances {
  desk: Desk;
  listing: Listing;
  run: Run;
  limits: Limits;
  aim: Aim;
  /** False right after a person changed the plan, which then takes effect however small the change. */
  settled: boolean;
}

export interface Decision {
  sides: QuoteSides;
  status: Status;
  /** It holds until then, unless the desk changes. */
  untilUs: EpochUs;
}

type Prices = Record<BookSide, Micros>;

export function restingSides(desk: Desk, { isin, quoteId }: Run): QuoteSides {
  const quote = desk.instrument(isin).quotes.get(quoteId);
  return quote?.state === 'live' ? quote : NO_SIDES;
}

/** One price step towards dearer, as quoted. */
function dearer({ lots, quotedIn }: Listing): Micros {
  return lots.priceStep * priceDirection(quotedIn);
}

function targetPrices(
  { listing, run: { plan } }: Circumstances,
  mid: Micros,
  spreads: Shape['spreads'],
): Prices {
  const step = dearer(listing);
  const tightestBid = Math.round(mid / step - 0.5) * step;
  const widest = pricesFor(listing, mid, spreads) ?? { bid: tightestBid, ask: tightestBid + step };
  const bid = widest.bid + plan.bidSteps * step;
  const ask = widest.ask + plan.askSteps * step;
  return { bid, ask: widthOf(listing.quotedIn, bid, ask) > 0 ? ask : bid + step };
}

/** The hysteresis: resting prices stay while they are near enough to the target. */
function steadyPrices(now: Circumstances, mid: Micros, spreads: Shape['spreads']): Prices {
  const { desk, listing, run, settled } = now;
  const { plan } = run;
  const target = targetPrices(now, mid, spreads);
  const resting = restingSides(desk, run);
  if (!settled || !run.holdsQuote || (!resting.bid && !resting.ask)) return target;

  // A missing side is taken to stand at the target's width from the other.
  const span = target.ask - target.bid;
  const bid = resting.bid?.price ?? (resting.ask?.price ?? 0) - span;
  const ask = resting.ask?.price ?? bid + span;
  const tolerance = (Math.abs(span) * plan.hysteresisPct) / 100;
  const centre = mid + ((plan.bidSteps + plan.askSteps) * dearer(listing)) / 2;
  const centred = Math.abs((bid + ask) / 2 - centre) <= listing.lots.priceStep / 2 + tolerance;
  const wider = Math.abs(ask - bid) - Math.abs(span);
  // A spread that was promised, to the trader or to the cap, is never exceeded for the sake of fewer edits.
  const mayBeWider = plan.width.kind === 'median' ? tolerance / 2 : 0;
  return centred && wider <= mayBeWider && -wider <= tolerance / 2 ? { bid, ask } : target;
}

/** A side that would trade at once stands one step short of the other makers instead. */
function behindMarket({ desk, listing }: Circumstances, side: BookSide, price: Micros): Micros {
  const theirs = othersBest(desk, listing.isin, side === 'bid' ? 'ask' : 'bid');
  if (theirs === null) return price;
  const towardsThem = dearer(listing) * (side === 'bid' ? 1 : -1);
  return (theirs - price) / towardsThem > 0 ? price : theirs - towardsThem;
}

/** What a fill left of a side. Under the obligation's size it would spoil the best hours, so it goes. */
function remainderOf({ desk, run }: Circumstances, side: BookSide): Micros {
  const size = restingSides(desk, run)[side]?.size ?? 0;
  return size >= largestMinSize(desk.obligations(run.isin)) ? size : 0;
}

function limited(label: string, words: string): Status {
  return { state: 'limited', label, words };
}

function decideSide(
  now: Circumstances,
  side: BookSide,
  wanted: Micros,
  shape: Shape,
): { quoted: QuoteSides[BookSide]; status?: Status; untilUs?: EpochUs } {
  const { desk, run, limits } = now;
  const name = SIDE_NAMES[side];
  const price = run.plan.mayCross ? wanted : behindMarket(now, side, wanted);
  const refillUs = run.filledUs[side] + run.plan.refillSeconds * SECOND_US;
  const refilling = desk.state.nowUs < refillUs;
  const size = refilling ? Math.min(shape.size, remainderOf(now, side)) : shape.size;
  const quoted = size > 0 ? { price, size } : null;

  if (quoted) {
    const leg = legOfSide(run.isin, run.quoteId, side, quoted);
    // The collar judges the price that was wanted: held back behind the market, any price would pass.
    const [breach] = breachesOf(desk, limits, { ...leg, price: wanted });
    if (breach) {
      const cause = breach.limit === 'fill stop' ? breach.words : `it would pass the ${breach.limit} limit`;
      return { quoted: null, status: limited(`${name} stopped: ${breach.limit}`, `No ${side}: ${cause}`) };
    }
    if (selfCross(desk, leg)) {
      const words = `No ${side}: it would reach another of the firm's quotes`;
      return { quoted: null, status: limited(`${name} stopped: own quote`, words) };
    }
  }
  if (refilling) {
    const status = limited('Refilling', `The ${side} was filled, and refills at ${formatClock(refillUs)}`);
    return { quoted, status, untilUs: refillUs };
  }
  if (price === wanted) return { quoted };
  return {
    quoted,
    status: limited(`${name} held back`, `The ${side} is held back so as not to cross the market`),
  };
}

function withdrawn(status: Status, untilUs: EpochUs): Decision {
  return { sides: NO_SIDES, status, untilUs };
}

export function decide(now: Circumstances): Decision {
  const { desk, listing, run } = now;
  const { shape, untilUs } = now.aim;
  if (!acceptsQuotes(phaseOf(desk, listing.isin)))
    return withdrawn({ state: 'idle', label: 'Closed', words: 'The market is closed' }, untilUs);
  if (isSuspended(desk))
    return withdrawn(held('Firm suspended', 'The venue has suspended the firm'), untilUs);
  if (haltOf(desk, run.isin)) return withdrawn(held('Halted', 'Trading is halted'), untilUs);
  if ('state' in shape && shape.state === 'idle') return withdrawn(shape, untilUs);
  const level = levelOf(desk, listing, run);
  if ('state' in level) return withdrawn(level, untilUs);
  const outside = run.plan.reference.kind !== 'market' && outsideCollar(desk, now.limits, listing, level.mid);
  if (outside) {
    const words = `The reference is more than the collar of ${outside.collar} from the market's mid`;
    return withdrawn(held('Outside the collar', words), Math.min(untilUs, level.expiresUs));
  }
  if ('state' in shape) return withdrawn(shape, untilUs);

  const prices = steadyPrices(now, level.mid, shape.spreads);
  const parts = BOOK_SIDES.map((side) => decideSide(now, side, prices[side], shape));
  const sides = { bid: parts[0]?.quoted ?? null, ask: parts[1]?.quoted ?? null };
  const soonestUs = Math.min(untilUs, level.expiresUs, ...parts.map((part) => part.untilUs ?? Infinity));
  const hindrance = parts.find((part) => part.status)?.status;
  if (!sides.bid && !sides.ask && hindrance) return withdrawn({ ...hindrance, state: 'held' }, soonestUs);
  const fault = quoteFault(listing, sides);
  if (fault) return withdrawn(held('Cannot quote', fault), soonestUs);
  const quoting: Status = {
    state: 'quoting',
    label: 'Quoting',
    words: `Quoting ${formatMicros(shape.size)} a side`,
  };
  return { sides, status: hindrance ?? quoting, untilUs: soonestUs };
}
