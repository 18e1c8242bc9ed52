// Whether five years of days, sealed under an older fold, slow the start or a pull.
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { addDays } from '../../src/shared/market/dates';
import { nextTradingDay } from '../../src/shared/rulebook/trading-days';
import { writeOldDays } from '../support/old-days';
import { UPDATES_A_SECOND, type Feed } from './feed';
import { PULL, samplesFor } from './load';
import { Market } from './market';
import { FIRST_DAY } from './quote-logs';
import { atMost, duration, percentile, type Row } from './row';
import type { Subject } from './subject';
import { copyToDisk, withTerminal, type UsualDay } from './usual-day';

const DAYS = 1260;
const STARTS = 7;
const PULLS_A_START = 40;

function datesBefore(last: string, count: number) {
  const dates: string[] = [];
  for (let date = nextTradingDay(addDays(last, -2 * count)); date < last; date = nextTradingDay(date))
    dates.push(date);
  return dates.slice(-count);
}

/** The pulls begin at once, so that they meet whatever the terminal still does about the past. */
function startAndPull(dataDir: string, market = new Market()) {
  const measure = async (terminal: Subject, feed: Feed) => {
    feed.run(market, UPDATES_A_SECOND);
    const pullsMs: number[] = [];
    while (pullsMs.length < PULLS_A_START) {
      await sleep(market.random.integer(10, 60));
      // From this process, so that the time includes any wait for the terminal's thread.
      const askedMs = performance.now();
      await terminal.sendCommand(PULL);
      pullsMs.push(performance.now() - askedMs);
    }
    return { ...(await terminal.readyAfter()), pullsMs };
  };
  return withTerminal(dataDir, market.state, measure, false);
}

export async function benchHistory(usual: UsualDay): Promise<Row[]> {
  // Warms the file cache for all alike, and fails before the days are written if the terminal cannot start.
  await startAndPull(usual.newFolder());
  const old = usual.newFolder();
  await writeOldDays(old, datesBefore(FIRST_DAY, DAYS), FIRST_DAY);
  const runs: Record<string, Awaited<ReturnType<typeof startAndPull>>[]> = {};
  // In turns, so that all meet the same disk and the same load.
  for (let count = samplesFor(STARTS, usual.scale); count > 0; count--) {
    for (const name of ['empty', 'old']) {
      const dataDir = usual.newFolder();
      if (name === 'old') copyToDisk(old, dataDir);
      // The second start goes on from the reports that the first one took.
      const market = new Market();
      (runs[`${name} first`] ??= []).push(await startAndPull(dataDir, market));
      (runs[`${name} next`] ??= []).push(await startAndPull(dataDir, new Market(market.state)));
      rmSync(dataDir, { recursive: true });
    }
  }
  const row = (work: string, start: string, figure: 'pullMs' | 'quoteMs' | 'pullsMs'): Row => {
    const [ms, emptyMs] = ['old', 'empty'].map((name) =>
      percentile(
        runs[`${name} ${start}`].flatMap((run) => run[figure]),
        50,
      ),
    );
    return {
      work: `${work}, ${DAYS.toLocaleString('en')} older days`,
      figure: duration(ms),
      baseline: `none, ${duration(emptyMs)}`,
      ...atMost(1.2, ms / emptyMs),
    };
  };
  return [
    row('First start until a pull can go', 'first', 'pullMs'),
    row('First start until a quote can go', 'first', 'quoteMs'),
    row('Pull after the first start, median', 'first', 'pullsMs'),
    row('Next start until a quote can go', 'next', 'quoteMs'),
    row('Pull after the next start, median', 'next', 'pullsMs'),
  ];
}
