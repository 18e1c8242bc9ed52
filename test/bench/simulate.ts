// One practice day by `simulate`, against the release. Both run as a user runs them, and are timed by the clock.
import { execFileSync } from 'node:child_process';
import { entryPath } from '../../src/main/base/paths';
import { listDays } from '../../src/main/storage/journal/folder';
import { withDay } from '../../src/main/storage/records/reading';
import { buildRelease, RELEASE } from './release';
import { atLeast, duration, type Row } from './row';
import type { UsualDay } from './usual-day';

function simulateDay(cli: string, dataDir: string) {
  const startMs = performance.now();
  execFileSync(process.execPath, [cli, 'simulate', '--data-dir', dataDir, '--seed', '1']);
  const ms = performance.now() - startMs;
  const events = withDay(listDays(dataDir, 'practice')[0].path, (reader) => {
    if (!reader.info.seal) throw new Error(`${cli} left its day unsealed`);
    return [...reader.events({ bulk: true })].length;
  });
  return { ms, words: `${duration(ms)} for ${events.toLocaleString('en')} events` };
}

/** A day cannot be scaled: its length is the market's. */
export function benchSimulate(usual: UsualDay): Row[] {
  const release = simulateDay(buildRelease(usual.newFolder()), usual.newFolder());
  const ours = simulateDay(entryPath('cli'), usual.newFolder());
  return [
    {
      work: 'Simulate a day',
      figure: ours.words,
      baseline: `release ${RELEASE}, ${release.words}`,
      ...atLeast(5, release.ms / ours.ms),
    },
  ];
}
