// Where an automatic quote's two prices should stand.
import type { Desk } from '../../desk/desk';
import { priceDirection, widthOf, type BookSide, type QuoteSides } from '../../market/quote';
import type { Micros } from '../../market/units';
import { pricesFor } from '../../obligations/forecast/prices';
import type { Listing } from '../../rulebook/listing';
import type { Shape } from './aim';
import type { Level } from './reference';
import type { Run } from './slice';
import type { Stance } from './stance';

export const NO_SIDES: QuoteSides = { bid: null, ask: null };

export interface Pricing {
  desk: Desk;
  listing: Listing;
  run: Run;
  stance: Stance;
  /** False right after the plan or the stance changed, which then takes effect however small the change. */
  settled: boolean;
}

type Prices = Record<BookSide, Micros>;

export function restingSides(desk: Desk, { isin, quoteId }: Run): QuoteSides {
  const quote = desk.instrument(isin).quotes.get(quoteId);
  return quote?.state === 'live' ? quote : NO_SIDES;
}

/** One price step towards dearer, as quoted. */
export function dearer({ lots, quotedIn }: Listing): Micros {
  return lots.priceStep * priceDirection(quotedIn);
}

/** The skew moves the mid before the spread is measured, since in bp the same prices are wider lower down. */
function plannedPrices({ listing, run, stance }: Pricing, { mid, sides }: Level, { spreads }: Shape): Prices {
  const step = dearer(listing);
  if (run.plan.width.kind === 'firm' && sides) {
    // Rounded outwards, so that neither side is better than the firm's own.
    const bid = (Math.floor(sides.bid / step) + stance.skewSteps) * step;
    const ask = (Math.ceil(sides.ask / step) + stance.skewSteps) * step;
    return { bid, ask };
  }
  const centre = mid + stance.skewSteps * step;
  const tightestBid = Math.round(centre / step - 0.5) * step;
  return pricesFor(listing, centre, spreads) ?? { bid: tightestBid, ask: tightestBid + step };
}

function targetPrices(now: Pricing, level: Level, shape: Shape): Prices {
  const { listing, run, stance } = now;
  const step = dearer(listing);
  const planned = plannedPrices(now, level, shape);
  const bid = planned.bid + run.plan.bidSteps * step;
  const steps = Math.max(
    1,
    widthOf(listing.quotedIn, bid, planned.ask + run.plan.askSteps * step) / listing.lots.priceStep,
  );
  const widening = Math.ceil((steps * (stance.event?.widenPct ?? 0)) / 200);
  return { bid: bid - widening * step, ask: bid + (steps + widening) * step };
}

/** The hysteresis: resting prices stay while they are near enough to the target. */
export function steadyPrices(now: Pricing, level: Level, shape: Shape): Prices {
  const { desk, listing, run, stance, settled } = now;
  const { plan } = run;
  const target = targetPrices(now, level, shape);
  const resting = restingSides(desk, run);
  if (!settled || !run.holdsQuote || (!resting.bid && !resting.ask)) return target;

  // A missing side is taken to stand at the target's width from the other.
  const span = target.ask - target.bid;
  const bid = resting.bid?.price ?? (resting.ask?.price ?? 0) - span;
  const ask = resting.ask?.price ?? bid + span;
  const step = dearer(listing);
  if (plan.width.kind === 'firm' && ((bid - target.bid) / step > 0 || (ask - target.ask) / step < 0))
    return target;
  const tolerance = (Math.abs(span) * plan.hysteresisPct) / 100;
  const centre = level.mid + ((plan.bidSteps + plan.askSteps) / 2 + stance.skewSteps) * step;
  const centred = Math.abs((bid + ask) / 2 - centre) <= listing.lots.priceStep / 2 + tolerance;
  const wider = Math.abs(ask - bid) - Math.abs(span);
  // A spread that was promised, to the trader or to the cap, is never exceeded for the sake of fewer edits.
  const mayBeWider = plan.width.kind === 'median' || plan.width.kind === 'firm' ? tolerance / 2 : 0;
  return centred && wider <= mayBeWider && -wider <= tolerance / 2 ? { bid, ask } : target;
}
