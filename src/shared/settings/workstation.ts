import { z } from 'zod';
import { setting } from './setting';

export const appearanceSetting = setting(
  'appearance',
  z.object({
    theme: z.enum(['dark', 'light', 'system']).default('dark'),
    guideSeen: z.boolean().default(false),
  }),
  { recorded: false },
);

/** The desk's panels in the first window and in any other, as the docking library wrote them. */
export const layoutSetting = setting(
  'layout',
  z.object({
    first: z.string().max(100_000).nullable().default(null),
    second: z.string().max(100_000).nullable().default(null),
  }),
  { recorded: false },
);
