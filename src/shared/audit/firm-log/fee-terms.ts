import type { DatedFeeTerms } from '../../trading/costs/fees';
import type { Facts } from './facts';

/** Those that stand, in the order entered. */
export function feeTermsIn(facts: Facts): DatedFeeTerms[] {
  return facts.of('fees').map(({ from, body }) => ({ ...body, from }));
}
