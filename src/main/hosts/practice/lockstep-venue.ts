// The practice venue as a lockstep sets it up.
import { BUILT_IN_RULES } from '../../../shared/rulebook/day-rules';
import { FIRST_DAY, PARTICIPANT } from './first-start';

export const SECRET = 'lockstep';
/** A second participant, for a test that needs someone to trade against the firm. */
export const COUNTERPARTY = { participant: 'OTHER', secret: SECRET };

/** Seed 1 on the first practice day, with no colleague. */
export const LOCKSTEP_VENUE = {
  seed: 1,
  date: FIRST_DAY,
  library: BUILT_IN_RULES,
  participants: [{ participant: PARTICIPANT, secret: SECRET }, COUNTERPARTY],
  colleague: false,
  paused: true,
};
