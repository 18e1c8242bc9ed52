// A position valued at the market.
import type { Desk } from '../../desk/desk';
import { othersMid } from '../../desk/others-book';
import type { IsoDate } from '../../market/dates';
import type { Instrument } from '../../market/instrument';
import { MINUTE_US } from '../../market/time';
import { MICROS, PAR, toMicros, type Micros } from '../../market/units';
import type { CarriedPosition } from './events';
import { afterDeal, averagePrice, FLAT, Money, unrealised, type Holding } from './holding';
import { cleanPriceOf, instrumentOf, positionsSlice, idlePricer } from './slice';

export type Currency = Instrument['currency'];

export interface Mark {
  quoted: Micros;
  /** The other makers' mid now, the last mid of the book or last trade today, or an earlier day's. */
  basis: 'live' | 'last' | 'carried';
}

export function markOf(desk: Desk, isin: string): Mark | null {
  const live = othersMid(desk, isin);
  if (live !== null) return { quoted: live, basis: desk.synchronised ? 'live' : 'last' };
  const { lastMids, carried } = desk.slice(positionsSlice);
  const last = lastMids.get(isin);
  if (last !== undefined) return { quoted: last, basis: 'last' };
  const { lastTrade } = desk.instrument(isin);
  if (lastTrade) return { quoted: toMicros(lastTrade.price), basis: 'last' };
  const earlier = carried?.get(isin)?.mark ?? null;
  return earlier === null ? null : { quoted: earlier, basis: 'carried' };
}

export function holdingOf(desk: Desk, isin: string): Holding {
  return desk.slice(positionsSlice).accounts.get(isin)?.holding ?? FLAT;
}

/** What one unit of nominal gains when its yield falls by a basis point: at the mark, else at cost, else at par. */
export function unitDv01(desk: Desk, isin: string): number {
  const instrument = instrumentOf(desk, isin);
  if (!instrument || instrument.maturity <= desk.date) return 0;
  const listing = desk.terms.get(isin)?.listing;
  const pricer = listing?.pricer ?? idlePricer(desk, instrument);
  const mark = markOf(desk, isin);
  const price = mark
    ? cleanPriceOf(desk, isin, mark.quoted) / MICROS
    : (averagePrice(holdingOf(desk, isin))?.toNumber() ?? 100);
  // The listing remembers the yields that it has solved for.
  const yieldPct =
    mark && listing?.quotedIn === 'price' ? listing.yieldOf(mark.quoted) : pricer.yieldAt(price);
  return (((price + pricer.accruedPer100) / 100) * pricer.modifiedDuration(yieldPct)) / 10_000;
}

interface Risk {
  units: Map<string, number>;
  /** Only for the currencies in which there is a position. */
  totals: Record<Currency, number>;
}

const risks = new WeakMap<Desk, Risk & { revision: number; minute: number }>();

/** Every order asks for these, so they are worked out again only when a position changes, and once a minute. */
export function riskOf(desk: Desk): Risk {
  const { revision, accounts } = desk.slice(positionsSlice);
  const minute = Math.floor(desk.state.nowUs / MINUTE_US);
  const cached = risks.get(desk);
  if (cached?.revision === revision && cached.minute === minute) return cached;
  const held = [...accounts].filter(([, { holding }]) => holding.nominal !== 0);
  const units = new Map(held.map(([isin]) => [isin, unitDv01(desk, isin)]));
  const totals: Risk['totals'] = {};
  for (const [isin, { holding }] of held) {
    const currency = instrumentOf(desk, isin)?.currency;
    if (currency) totals[currency] = (totals[currency] ?? 0) + holding.nominal * (units.get(isin) ?? 0);
  }
  const risk = { units, totals, revision, minute };
  risks.set(desk, risk);
  return risk;
}

/** Amounts are decimal strings in the instrument's currency, to the cent. */
interface Position {
  /** Whole units of currency, which are `Micros` of millions; negative where short. */
  nominal: Micros;
  averagePrice: string | null;
  mark: (Mark & { price: Micros }) | null;
  realisedToday: string;
  realised: string;
  /** Null where a position has no mark. */
  unrealised: string | null;
  dv01: number;
}

export function positionOf(desk: Desk, isin: string): Position {
  const holding = holdingOf(desk, isin);
  const quoted = markOf(desk, isin);
  const mark = quoted && { ...quoted, price: cleanPriceOf(desk, isin, quoted.quoted) };
  const realisedBefore = desk.slice(positionsSlice).carried?.get(isin)?.holding.realised ?? 0;
  const flat = holding.nominal === 0;
  return {
    nominal: holding.nominal,
    averagePrice: averagePrice(holding)?.toFixed(4) ?? null,
    mark,
    realisedToday: new Money(holding.realised).sub(realisedBefore).toFixed(2),
    realised: new Money(holding.realised).toFixed(2),
    unrealised: flat ? '0.00' : mark && unrealised(holding, mark.price).toFixed(2),
    dv01: flat ? 0 : holding.nominal * unitDv01(desk, isin),
  };
}

/** What `previous` hands to the day `date`. A bond that has matured by then is redeemed at par. */
export function carriedFrom(previous: Desk, date: IsoDate): CarriedPosition[] {
  const isins = new Set([...previous.slice(positionsSlice).accounts.keys(), ...previous.terms.keys()]);
  return [...isins].flatMap((isin) => {
    const instrument = instrumentOf(previous, isin);
    if (!instrument) return [];
    const held = holdingOf(previous, isin);
    const holding =
      instrument.maturity <= date ? afterDeal(held, { nominal: -held.nominal, price: PAR }) : held;
    return { instrument, holding, mark: markOf(previous, isin)?.quoted ?? null };
  });
}
