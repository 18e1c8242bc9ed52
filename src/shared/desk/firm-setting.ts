import { z } from 'zod';
import { COUNTRIES } from '../market/calendars';
import { idSchema } from '../protocol/fields';
import { setting } from '../protocol/setting';
import { leiSchema, micsSchema } from '../market/identifiers';

export const firmSetting = setting(
  'firm',
  z
    .object({
      name: z.string().max(100).default(''),
      /** These two go into the exports of orders and trades. */
      lei: leiSchema.default(''),
      mics: micsSchema.default([]),
      /** The country registered with the venue, whose bank holidays are exempt. */
      country: z.enum(COUNTRIES).nullable().default(null),
      /** The short codes registered with the venue, and the trader at this workstation. */
      traders: z.array(idSchema).min(1).default(['TRD1']),
      algorithms: z.array(idSchema).default(['AUTO1']),
      trader: idSchema.default('TRD1'),
    })
    .refine(({ traders, trader }) => traders.includes(trader), {
      path: ['trader'],
      message: 'this code is not among the registered traders',
    }),
);
