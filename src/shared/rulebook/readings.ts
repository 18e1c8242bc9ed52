import { z } from 'zod';

/** The readings that the venue's documents leave open and that a user can switch. */
export const readingsSchema = z.strictObject({
  oloSpreadUnit: z.enum(['bp', 'cents']).default('bp'),
  sizeDifferenceBase: z.enum(['smaller', 'larger']).default('smaller'),
  commitmentsMethod: z.enum(['bestFiveHours', 'momentByMoment']).default('bestFiveHours'),
  standardDeviation: z.enum(['population', 'sample']).default('population'),
  hiddenSize: z.enum(['ignored', 'counts']).default('ignored'),
  partDayExemption: z.enum(['shrinksDay', 'keepsDay']).default('shrinksDay'),
});
export type Readings = z.infer<typeof readingsSchema>;

export const DEFAULT_READINGS: Readings = readingsSchema.parse({});

export const READING_WORDS: { [Name in keyof Readings]: Record<Readings[Name], string> } = {
  oloSpreadUnit: {
    bp: 'OLO spreads are measured in basis points of yield',
    cents: 'OLO spreads are measured in cents of price',
  },
  sizeDifferenceBase: {
    smaller: 'the size difference is a share of the smaller side',
    larger: 'the size difference is a share of the larger side',
  },
  commitmentsMethod: {
    bestFiveHours: 'the Commitments test the average of the best five hours',
    momentByMoment: 'the Commitments test each moment',
  },
  standardDeviation: {
    population: 'the Finnish cap uses the population standard deviation',
    sample: 'the Finnish cap uses the sample standard deviation',
  },
  hiddenSize: { ignored: 'only visible size counts', counts: 'hidden size counts too' },
  partDayExemption: {
    shrinksDay: 'a part-day exemption shrinks the hours required',
    keepsDay: 'a part-day exemption leaves the hours required',
  },
};
