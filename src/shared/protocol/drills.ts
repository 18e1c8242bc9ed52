// What a trader can provoke on the practice venue, to rehearse it.
import { z } from 'zod';
import { isinSchema } from '../market/instrument';

const DRILLS = [
  'fastMarket',
  'halt',
  'fatFinger',
  'lostLink',
  'incident',
  'counterpartyRequest',
  'poll',
  'suspension',
  'hours',
  'lots',
  'thresholds',
  'throttle',
  'exceptionalCircumstances',
] as const;
export const drillSchema = z.enum(DRILLS);
export type Drill = z.infer<typeof drillSchema>;

export const DRILL_PRACTICE_CONTROLS = [
  // Without an ISIN, a drill that needs an instrument chooses one.
  z.object({ action: z.literal('drill'), drill: drillSchema, isin: isinSchema.optional() }),
] as const;
