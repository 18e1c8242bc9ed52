import { z } from 'zod';
import { setting } from '../../protocol/setting';

/** On this or any other system, since a relative one would depend on where the terminal was started. */
const FULL_PATH = /^(\/|\\\\|[A-Za-z]:[\\/])/;

export const folderSchema = z
  .string()
  .trim()
  .max(1000)
  .refine((path) => path === '' || FULL_PATH.test(path), 'expected the full path of a folder');

/** Each sealed day is copied to `folder`. Empty: there is no archive. */
export const archiveSetting = setting('archive', z.object({ folder: folderSchema.default('') }));

/** `outputFolder` takes reports and exports. Empty: `reports` in the data folder. */
export const officerSetting = setting(
  'officer',
  z.object({ name: z.string().trim().max(100).default(''), outputFolder: folderSchema.default('') }),
  { recorded: false },
);
