import { z } from 'zod';
import { setting } from '../../protocol/setting';

/** What becomes of this trader's quotes when nobody can see them. */
export const attendanceSetting = setting(
  'attendance',
  z.object({
    /** How long the terminal may be without a working window before it pulls them. */
    graceSeconds: z.int().min(5).max(600).default(30),
    lockedScreen: z.enum(['keepQuoting', 'pull']).default('keepQuoting'),
  }),
);
