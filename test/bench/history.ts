// Whether five years of days, sealed under an older fold, slow the start or a pull.
import { cpSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { addDays } from '../../src/shared/market/dates';
import { nextTradingDay } from '../../src/shared/market/trading-days';
import { writeOldDays } from '../support/old-days';
import { UPDATES_A_SECOND } from './feed';
import { samplesFor } from './load';
import { Market } from './market';
import { FIRST_DAY } from './quote-logs';
import { atMost, duration, percentile, type Row } from './row';
import { withTerminal, type UsualDay } from './usual-day';

const DAYS = 1260;
const STARTS = 7;
const PULLS_A_START = 40;
const PULL = JSON.stringify({ type: 'call', id: 1, method: 'pullQuotes', params: {} });

function datesBefore(last: string, count: number) {
  const dates: string[] = [];
  for (let date = nextTradingDay(addDays(last, -2 * count)); date < last; date = nextTradingDay(date))
    dates.push(date);
  return dates.slice(-count);
}

/** The pulls begin at once, so that they meet whatever the terminal still does about the past. */
function startAndPull(dataDir: string, market = new Market()) {
  return withTerminal(dataDir, market.state, async (terminal, feed, startMs) => {
    feed.run(market, UPDATES_A_SECOND);
    const pullsMs: number[] = [];
    while (pullsMs.length < PULLS_A_START) {
      await sleep(market.random.integer(10, 60));
      // From this process, so that the time includes any wait for the terminal's thread.
      const askedMs = performance.now();
      await terminal.sendCommand(PULL);
      pullsMs.push(performance.now() - askedMs);
    }
    return { startMs, pullsMs };
  });
}

export async function benchHistory(usual: UsualDay): Promise<Row[]> {
  // Warms the file cache for all alike, and fails before the days are written if the terminal cannot start.
  await startAndPull(usual.newFolder());
  const old = usual.newFolder();
  await writeOldDays(old, datesBefore(FIRST_DAY, DAYS), FIRST_DAY);
  const runs = { empty: [], first: [], later: [] } as Record<
    string,
    { startMs: number; pullsMs: number[] }[]
  >;
  // In turns, so that all meet the same disk and the same load.
  for (let count = samplesFor(STARTS, usual.scale); count > 0; count--) {
    runs.empty.push(await startAndPull(usual.newFolder()));
    const dataDir = usual.newFolder();
    cpSync(old, dataDir, { recursive: true });
    // The second start goes on from the reports that the first one took.
    const market = new Market();
    runs.first.push(await startAndPull(dataDir, market));
    runs.later.push(await startAndPull(dataDir, new Market(market.state)));
    rmSync(dataDir, { recursive: true });
  }

  const start = (name: string) =>
    percentile(
      runs[name].map(({ startMs }) => startMs),
      50,
    );
  const pull = (name: string, percent: number) =>
    percentile(
      runs[name].flatMap(({ pullsMs }) => pullsMs),
      percent,
    );
  const row = (work: string, ms: number, emptyMs: number): Row => ({
    work: `${work}, ${DAYS.toLocaleString('en')} older days`,
    figure: duration(ms),
    baseline: `an empty folder, ${duration(emptyMs)}`,
    ...atMost(1.2, ms / emptyMs),
  });
  return [
    row('First start', start('first'), start('empty')),
    row('Next start', start('later'), start('empty')),
    row('Pull after the first start, median', pull('first', 50), pull('empty', 50)),
    { ...row('Pull after the first start, p99', pull('first', 99), pull('empty', 99)), target: undefined },
  ];
}
