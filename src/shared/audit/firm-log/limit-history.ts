import { DEFAULT_LIMITS, limitsAfter } from '../../trading/risk/limit-changes';
import type { Limits } from '../../trading/risk/limits';
import type { Fact } from './fact';
import type { Facts } from './facts';

export interface LimitStep {
  fact: Fact<'limits'>;
  before: Limits;
  after: Limits;
}

/** The limits before and after each change, in the order in which the changes took effect. */
export function limitHistory(facts: Facts): LimitStep[] {
  return [facts.formerLimitSteps, facts.limitSteps].flatMap((steps) => {
    const values = {};
    let after = DEFAULT_LIMITS;
    return steps.map(({ fact, changes }) => {
      const before = after;
      after = limitsAfter([Object.assign(values, changes)]);
      return { fact, before, after };
    });
  });
}
