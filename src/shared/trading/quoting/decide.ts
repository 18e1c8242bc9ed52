// The quote that automatic quoting wants in one instrument now. Pure: the driver sends the difference.
import { phaseOf } from '../../desk/phases';
import { breachesOf, selfCross } from '../risk/breaches';
import { legOfSide } from '../risk/legs';
import type { Limits } from '../risk/limits';
import { othersBest } from '../../desk/others-book';
import { haltOf } from '../halts/slice';
import { acceptsQuotes } from '../../market/phases';
import { BOOK_SIDES, type BookSide, type QuoteSides } from '../../market/quote';
import { formatClock, type EpochUs } from '../../market/time';
import { formatMicros, type Micros } from '../../market/units';
import { isSuspended } from '../halts/notices-slice';
import { quoteFault } from '../../rulebook/lots';
import type { Aim, Shape } from './aim';
import type { Status } from './events';
import { held, levelOf } from './reference';
import { collarFault } from './firm-prices';
import { dearer, NO_SIDES, restingSides, steadyPrices, type Pricing } from './quote-prices';
import { refillUsOf } from './slice';
import { eventWords, stanceWords, type Stance } from './stance';
import { largestMinSize } from '../../obligations/obligation';

const SIDE_NAMES = { bid: 'Bid', ask: 'Ask' };

interface Circumstances extends Pricing {
  limits: Limits;
  aim: Aim;
}

interface Decision {
  sides: QuoteSides;
  status: Status;
  /** It holds until then, unless the desk changes. */
  untilUs: EpochUs;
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
  const refillUs = refillUsOf(run, side);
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

function quoting({ size }: Shape, stance: Stance): Status {
  const words = [`Quoting ${formatMicros(size)} a side`, ...stanceWords(stance)].join(', ');
  if (stance.doubt)
    return limited('No skew', `${words}, with no skew for the position. ${stance.doubt.slice(0, -1)}`);
  return { state: 'quoting', label: stance.event ? 'Widened' : 'Quoting', words };
}

export function decide(now: Circumstances): Decision {
  const { desk, listing, run, stance } = now;
  const { shape } = now.aim;
  const untilUs = Math.min(now.aim.untilUs, stance.untilUs);
  if (!acceptsQuotes(phaseOf(desk, listing.isin)))
    return withdrawn({ state: 'idle', label: 'Closed', words: 'The market is closed' }, untilUs);
  if (isSuspended(desk))
    return withdrawn(held('Firm suspended', 'The venue has suspended the firm'), untilUs);
  if (haltOf(desk, run.isin)) return withdrawn(held('Halted', 'Trading is halted'), untilUs);
  if (stance.event?.widenPct === null)
    return withdrawn(
      { state: 'idle', label: 'Paused', words: `Paused ${eventWords(stance.event)}` },
      untilUs,
    );
  if ('state' in shape && shape.state === 'idle') return withdrawn(shape, untilUs);
  const level = levelOf(desk, listing, run);
  if ('state' in level) return withdrawn(level, untilUs);
  const outside = run.plan.reference.kind !== 'market' && collarFault(desk, now.limits, listing, level);
  if (outside) {
    const words = `The reference is more than the collar of ${outside.collar} ${outside.apart ? 'wide' : "from the market's mid"}`;
    return withdrawn(held('Outside the collar', words), Math.min(untilUs, level.expiresUs));
  }
  if ('state' in shape) return withdrawn(shape, untilUs);
  if (run.plan.width.kind === 'firm' && !level.sides)
    return withdrawn(
      held('Mid only', "The firm's price has no bid and ask"),
      Math.min(untilUs, level.expiresUs),
    );

  const prices = steadyPrices(now, level, shape);
  const parts = BOOK_SIDES.map((side) => decideSide(now, side, prices[side], shape));
  const sides = { bid: parts[0]?.quoted ?? null, ask: parts[1]?.quoted ?? null };
  const soonestUs = Math.min(untilUs, level.expiresUs, ...parts.map((part) => part.untilUs ?? Infinity));
  const hindrance = parts.find((part) => part.status)?.status;
  if (!sides.bid && !sides.ask && hindrance) return withdrawn({ ...hindrance, state: 'held' }, soonestUs);
  const fault = quoteFault(listing, sides);
  if (fault) return withdrawn(held('Cannot quote', fault), soonestUs);
  return { sides, status: hindrance ?? quoting(shape, stance), untilUs: soonestUs };
}
