// `evaluate` against the same figures from SQLite, and its growth from one day to ten.
// Times are CPU time, since the machine may be shared. `evaluate` runs as a user runs it, start-up included.
import { execFileSync } from 'node:child_process';
import { createReadStream, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '../../src/main/storage/journal/driver';
import { entryPath } from '../../src/main/base/paths';
import { HOUR_US } from '../../src/shared/market/time';
import { toMicros } from '../../src/shared/market/units';
import { FIRST_DAY, OBLIGATIONS, writeQuoteLog } from './quote-logs';
import { atLeast, atMost, duration, megabytes, rate, type Row } from './row';
import type { UsualDay } from './usual-day';
import type { DayResult } from '../../src/shared/obligations/first-results';

const ROWS_A_DAY = 1_000_000;

type Figures = Pick<DayResult, 'isin' | 'quotedSeconds' | 'bestSpread' | 'bestSize'>;

// VmHWM where there is one: on Linux, maxRSS starts from that of the parent.
const MEASURED = `
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const fs = require('fs');
    const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    const kilobytes = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS);
    fs.writeFileSync(process.env.USAGE, JSON.stringify({
      ms: (userCPUTime + systemCPUTime) / 1000, bytes: kilobytes * 1024 }));
  });
  process.execArgv = [];
  require(process.argv[1]);`;

const BEST_FIVE_HOURS = `
  WITH lives AS (
    SELECT isin, spread, size,
      min(lead(at, 1, closes) OVER (PARTITION BY isin ORDER BY at), closes) - max(at, opens) AS us
    FROM quotes JOIN windows USING (isin)),
  tally AS (SELECT isin, spread, size, sum(us) AS us FROM lives WHERE spread NOT NULL AND us > 0 GROUP BY 1, 2, 3),
  best AS (
    SELECT *, max(0, min(us, ${5 * HOUR_US} - sum(us) OVER (PARTITION BY isin ORDER BY spread, size DESC) + us)) AS taken
    FROM tally)
  SELECT isin, sum(us) / 1e6 AS quotedSeconds, sum(taken * spread / 1e6) / sum(taken) AS bestSpread,
    sum(taken * size / 1e6) / sum(taken) AS bestSize
  FROM best GROUP BY isin`;

function runEvaluate(log: string) {
  const env = { ...process.env, USAGE: `${log}.usage` };
  const args = ['-e', MEASURED, entryPath('cli'), 'evaluate', log, '--json'];
  const output = execFileSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: 1e8 });
  const usage: { ms: number; bytes: number } = JSON.parse(readFileSync(env.USAGE, 'utf8'));
  return { ...usage, days: JSON.parse(output).days as DayResult[] };
}

async function timed<T>(work: () => T | Promise<T>) {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  return { result, ms: (user + system) / 1000 };
}

/** As fast as it fairly gets: in memory, in one transaction, with no checks, and with our cached yields. */
async function bySqlite(log: string) {
  const db = openDatabase(':memory:');
  db.exec(`PRAGMA temp_store = MEMORY; BEGIN;
    CREATE TABLE quotes (isin TEXT, at INTEGER, spread INTEGER, size INTEGER);
    CREATE TABLE windows (isin TEXT PRIMARY KEY, opens INTEGER, closes INTEGER)`);
  const listings = new Map(OBLIGATIONS.map(({ listing }) => [listing.isin, listing]));
  for (const { listing, window } of OBLIGATIONS) {
    db.prepare('INSERT INTO windows VALUES (?, ?, ?)').run(listing.isin, window.fromUs, window.toUs);
  }
  const insert = db.prepare('INSERT INTO quotes VALUES (?, ?, ?, ?)');
  let rest = '';
  for await (const chunk of createReadStream(log, 'latin1')) {
    const lines: string[] = (rest + chunk).split('\n');
    rest = lines.pop() ?? '';
    for (const line of lines) {
      const [time, isin, , bid, bidSize, ask, askSize] = line.split(',');
      const listing = listings.get(isin);
      if (!listing) continue;
      const spread = bid ? listing.spreadOf(toMicros(bid), toMicros(ask)) : null;
      const atUs = Date.parse(time) * 1000 + Number(time.slice(23, 26));
      insert.run(isin, atUs, spread, Math.min(toMicros(bidSize), toMicros(askSize)));
    }
  }
  db.exec('COMMIT');
  const figures = db.prepare(BEST_FIVE_HOURS).all() as Figures[];
  db.close();
  return figures;
}

function checkSame(days: DayResult[], expected: Figures[]) {
  if (expected.length !== OBLIGATIONS.length) throw new Error('the baseline left out an instrument');
  for (const figures of expected) {
    const day = days.find(({ isin, date }) => isin === figures.isin && date === FIRST_DAY);
    for (const name of ['quotedSeconds', 'bestSpread', 'bestSize'] as const) {
      const same = Math.abs(Number(day?.[name]) - Number(figures[name])) <= 1e-6;
      if (!same) throw new Error(`${figures.isin} ${name}: ${day?.[name]} here, ${figures[name]} by SQLite`);
    }
  }
}

export async function benchEvaluate(usual: UsualDay): Promise<Row[]> {
  const rowsADay = Math.round(ROWS_A_DAY * usual.scale);
  const log = join(usual.newFolder(), 'quotes.csv');
  const rows: Row[] = [];
  let expected: Figures[];
  for (const order of ['sorted', 'shuffled']) {
    writeQuoteLog(log, 1, rowsADay, order === 'shuffled');
    const one = runEvaluate(log);
    if (order === 'sorted') {
      const sqlite = await timed(() => bySqlite(log));
      expected = sqlite.result;
      rows.push({
        work: "Evaluate a day's log",
        figure: rate(rowsADay, one.ms),
        baseline: `SQLite import and window query, ${rate(rowsADay, sqlite.ms)}`,
        ...atLeast(2, sqlite.ms / one.ms),
      });
    }
    writeQuoteLog(log, 10, rowsADay, order === 'shuffled');
    const ten = runEvaluate(log);
    for (const { days } of [one, ten]) checkSame(days, expected);
    const growth = ten.bytes / one.bytes;
    rows.push(
      {
        work: `Evaluate ten days, ${order}: time`,
        figure: duration(ten.ms),
        baseline: `one day, ${duration(one.ms)}`,
        ...atMost(11, ten.ms / one.ms),
      },
      {
        work: `Evaluate ten days, ${order}: memory`,
        figure: megabytes(ten.bytes),
        baseline: `one day, ${megabytes(one.bytes)}`,
        ratio: growth,
        target: { words: '≤ 1.5, under 300 MB', held: growth <= 1.5 && ten.bytes < 300e6 },
      },
    );
  }
  rmSync(log);
  return rows;
}
