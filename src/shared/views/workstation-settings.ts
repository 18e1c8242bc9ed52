import { z } from 'zod';
import { isinSchema } from '../market/instrument';
import { setting } from '../protocol/setting';

export const appearanceSetting = setting(
  'appearance',
  z.object({
    theme: z.enum(['dark', 'light', 'system']).default('dark'),
    guideSeen: z.boolean().default(false),
  }),
  { recorded: false },
);

/** The desk's panels as the docking library wrote them, for each window and size of screen. */
export const layoutSetting = setting(
  'layout',
  z.object({ saved: z.record(z.string().max(40), z.string().max(100_000)).default({}) }),
  { recorded: false },
);

export const sheetSetting = setting(
  'sheet',
  z.object({
    /** Only the columns that the trader has shown or hidden, so that the others follow the standard. */
    columns: z.record(z.string().max(40), z.boolean()).default({}),
    /** For each bond, the one that its yield is set against. */
    benchmarks: z.record(isinSchema, isinSchema).default({}),
    onlyMine: z.boolean().default(false),
  }),
  { recorded: false },
);
