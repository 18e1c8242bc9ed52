import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { changeQuote, enterQuote } from '../../../../src/shared/desk/api';
import { othersMid } from '../../../../src/shared/desk/others-book';
import { HOUR_US } from '../../../../src/shared/market/time';

export const BOND = 'FI4000278551';
export const STEP_US = HOUR_US;

/** Quotes 40 cents wide, which nobody crosses, between two times. */
export async function quoteBetween(rig: Rig, from: string, to: string, { isin = BOND, askSize = '10' } = {}) {
  await rig.runTo(from, STEP_US);
  const mid = (othersMid(rig.desk, isin) ?? NaN) / 1e6;
  const sides = { bid: (mid - 0.2).toFixed(2), ask: (mid + 0.2).toFixed(2), bidSize: '10', askSize };
  await rig.call(enterQuote, { isin, quoteId: 'q', ...sides, marketMaking: true });
  await rig.runTo(to, STEP_US);
  await rig.call(changeQuote, { isin, quoteId: 'q', kind: 'withdrawQuote' });
}
