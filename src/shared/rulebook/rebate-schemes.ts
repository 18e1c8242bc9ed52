// Which schemes a market's rebate depends on.
import type { Rulebook } from './schema';

const VENUES_OWN: readonly string[] = ['strategy', 'commitments'];

/** The venue pays for the Strategy and the Commitments, whatever the law or a debt office asks beside them. */
export function countsForRebate({ schemes }: Rulebook, schemeId: string): boolean {
  return VENUES_OWN.includes(schemeId) || !schemes.some(({ id }) => VENUES_OWN.includes(id));
}
