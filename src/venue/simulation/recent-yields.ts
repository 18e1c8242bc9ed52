// Each country's curve, drawn through the yields that its bonds had on one day of 2026.
import data from '../../../resources/practice/bonds.json';
import terms from '../../../resources/practice/simulated-terms.json';
import { groupBy } from '../../shared/base/collections';
import { daysBetween } from '../../shared/market/dates';

const POINTS = groupBy(
  data.bonds.flatMap(({ isin, maturity, yieldPct }) =>
    yieldPct === undefined ? [] : { isin, years: daysBetween(data.date, maturity) / 365.25, yieldPct },
  ),
  ({ isin }) => isin.slice(0, 2),
);

/** In percent. Straight between two bonds, and flat beyond the longest. */
export function recentYield(country: string, years: number): number {
  const points = POINTS.get(country);
  if (!points) {
    const { of, plusPct, otherwisePlusPct } = terms.curveWithoutYields;
    return recentYield(of, years) + ((plusPct as Record<string, number>)[country] ?? otherwisePlusPct);
  }
  const below = points.findLast((it) => it.years <= years) ?? { years: 0, yieldPct: terms.overnightYieldPct };
  const above = points.find((it) => it.years > years);
  if (!above) return below.yieldPct;
  const along = (years - below.years) / (above.years - below.years);
  return below.yieldPct + along * (above.yieldPct - below.yieldPct);
}
