import { limitMoves, limitsAfter, type LimitMove } from '../../trading/risk/limit-changes';
import type { EpochUs } from '../../market/time';
import type { Fact } from './fact';
import type { Facts } from './facts';

export interface LimitStep {
  fact: Fact<'limits'>;
  /** When it took effect. */
  atUs: EpochUs;
  changes: LimitMove[];
}

/** Each change of the limits with its old and new values, oldest first. One that moved nothing is left out. */
export function limitHistory(facts: Facts): LimitStep[] {
  // What a workstation chose before it connected held until then, so it is history too.
  return [facts.formerLimitSteps, facts.limitSteps].flatMap((steps) => {
    let values = {};
    return steps.flatMap(({ fact, changes }) => {
      const before = limitsAfter([values]);
      values = { ...values, ...changes };
      const moves = limitMoves(limitsAfter([values]), before);
      return moves.length > 0 ? { fact, atUs: facts.provenanceOf(fact).atUs, changes: moves } : [];
    });
  });
}
