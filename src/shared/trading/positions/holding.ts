// One instrument's position by the average-cost method, on clean prices.
import Decimal from 'decimal.js';
import { PAR, type Micros } from '../../market/units';

/** The library's twenty digits would round a large cost within the cent. */
export const Money = Decimal.clone({ precision: 40, rounding: Decimal.ROUND_HALF_UP });

/** Amounts are decimal strings in the instrument's currency. */
export interface Holding {
  /** Whole units of currency; negative where short. */
  nominal: Micros;
  /** What the open position cost; negative where short. */
  cost: string;
  /** Since the records began. */
  realised: string;
}

export const FLAT: Holding = { nominal: 0, cost: '0', realised: '0' };

export interface Deal {
  /** Negative for a sale. */
  nominal: Micros;
  /** Clean, per 100, even where the instrument is quoted in yield. */
  price: Micros;
}

export function valueOf({ nominal, price }: Deal): Decimal {
  return new Money(nominal).mul(price).div(PAR);
}

export function afterDeal(holding: Holding, { nominal, price }: Deal): Holding {
  const reduces = holding.nominal * nominal < 0;
  const closed = reduces
    ? Math.sign(holding.nominal) * Math.min(Math.abs(nominal), Math.abs(holding.nominal))
    : 0;
  const closedCost = reduces
    ? new Money(holding.cost).mul(closed).div(holding.nominal).toDecimalPlaces(12)
    : 0;
  const opened = valueOf({ nominal: nominal + closed, price });
  return {
    nominal: holding.nominal + nominal,
    cost: new Money(holding.cost).sub(closedCost).add(opened).toFixed(),
    realised: valueOf({ nominal: closed, price }).sub(closedCost).add(holding.realised).toFixed(),
  };
}

export function averagePrice({ nominal, cost }: Holding): Decimal | null {
  return nominal === 0 ? null : new Money(cost).mul(100).div(nominal);
}

export function unrealised({ nominal, cost }: Holding, price: Micros): Decimal {
  return valueOf({ nominal, price }).sub(cost);
}
