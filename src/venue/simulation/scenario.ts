import { z } from 'zod';

export const scenarioSchema = z.strictObject({
  /** The four widest makers quote twice as wide again, mostly outside the best five. */
  wideOutsiders: z.boolean().optional(),
  /** Between 12:30 and 14:00 each market's spreads move for the rest of the day, some wider and some tighter. */
  afternoonShift: z.boolean().optional(),
  /** Multiplies how often the makers quote. */
  activity: z.number().min(0.01).max(200).optional(),
  /** False leaves the book to the terminals: no makers and no takers. */
  populated: z.boolean().optional(),
  /** False: the makers quote, but no simulated participant sends an order. */
  takers: z.boolean().optional(),
  /** Yields are near those of 2026, where they would be near those of March 2022. */
  recentYields: z.boolean().optional(),
});
export type Scenario = z.infer<typeof scenarioSchema>;
