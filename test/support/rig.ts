import { onTestFinished } from 'vitest';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { Rig, type RigOptions } from '../../src/main/hosts/practice/rig';
import { libraryOf } from './library';
import type { OnEnd } from './shared';
import { tempDir } from './temp-dir';

/** Makers quote a tenth as often. For a long stretch of a day, where the market's traffic is not what is checked. */
export const CALM = { activity: 0.1 };

/** A terminal on a practice market of these instruments, closed when the test ends. */
export async function rigFor(
  isins: readonly string[],
  options: Partial<RigOptions> = {},
  onEnd: OnEnd = onTestFinished,
) {
  const dataDir = options.dataDir ?? tempDir(onEnd);
  const rig = await Rig.open({
    journalPort: inThreadPort(),
    ...options,
    dataDir,
    venue: { library: libraryOf(isins), ...options.venue },
  });
  onEnd(() => rig.close());
  return rig;
}
