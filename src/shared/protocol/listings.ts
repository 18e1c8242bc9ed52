import { z } from 'zod';
import { instrumentSchema } from '../market/instrument';
import { rulebookSchema } from '../rulebook/schema';

export const LISTING_PRACTICE_CONTROLS = [
  // The venue lists at once those that it lacks, for the rest of the day.
  z.object({
    action: z.literal('listInstruments'),
    instruments: z.array(instrumentSchema).max(200),
    /** Their markets, other than the built-in one. */
    markets: z.array(rulebookSchema).max(50).optional(),
  }),
] as const;
