// `evaluate` against the best hours alone from DuckDB, and its growth from one day to ten.
// Each runs in a process of its own as a user would run it, start-up included.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryPath } from '../../src/main/base/paths';
import type { SchemeDay } from '../../src/shared/obligations/results';
import { firmOf, firmOfFiveMarkets, PRICES, writeQuoteLog, type Firm } from './quote-logs';
import { atMost, duration, megabytes, percentile, type Row } from './row';
import type { UsualDay } from './usual-day';

const ROWS_A_DAY = 1_000_000;
const TURNS = 3;
const FIGURES = ['quotedSeconds', 'bestSpread', 'bestSize'] as const;

type Figures = Pick<SchemeDay, 'date' | 'isin' | 'scheme' | (typeof FIGURES)[number]>;

// VmHWM where there is one: on Linux, maxRSS starts from that of the parent.
const MEASURED = `
  process.on('exit', () => {
    const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
    const fs = require('fs');
    const status = fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '';
    const kilobytes = Number(/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS);
    fs.writeFileSync(process.env.USAGE, JSON.stringify({
      cpuMs: (userCPUTime + systemCPUTime) / 1000, bytes: kilobytes * 1024 }));
  });
  process.execArgv = [];`;

const OURS = 'require(process.argv[1]);';

const DUCKDB = `
  require(process.argv[1]).DuckDBInstance.create(':memory:')
    .then((instance) => instance.connect())
    .then((connection) => connection.runAndReadAll(process.argv[2]))
    .then((result) => console.log(JSON.stringify({ schemeDays: result.getRowObjectsJS() })));`;

function measure(log: string, script: string, args: string[]) {
  const env = { ...process.env, USAGE: `${log}.usage` };
  const startMs = performance.now();
  const output = execFileSync(process.execPath, ['-e', MEASURED + script, ...args], { env, maxBuffer: 1e8 });
  const ms = performance.now() - startMs;
  const usage: { cpuMs: number; bytes: number } = JSON.parse(readFileSync(env.USAGE, 'utf8'));
  return { ms, ...usage, figures: JSON.parse(String(output)).schemeDays as Figures[] };
}

type Run = ReturnType<typeof measure>;

function byEvaluate(log: string, { flags }: Firm) {
  return measure(log, OURS, [entryPath('cli'), 'evaluate', log, ...flags, '--json']);
}

/** DuckDB is given each day's windows and yields ready made, checks nothing, and knows that there is one quote id. */
function bestHoursQuery(log: string, days: Firm['days']) {
  const terms = days.flat().map(({ listing, scheme, window, requiredUs, bestHoursUs }) => {
    const inBp = listing.quotedIn === 'price' && scheme.spreadUnit === 'bp';
    const bestUs = scheme.method === 'bestHours' ? requiredUs : bestHoursUs;
    const day = `${listing.isin},${listing.rules.date}`;
    return {
      window: `${day},${scheme.id},${window.fromUs},${window.toUs},${bestUs.valueOf()}\n`,
      yields: inBp ? PRICES.map((price) => `${day},${price / 1e6},${listing.yieldOf(price)}\n`) : [],
    };
  });
  writeFileSync(
    `${log}.windows`,
    `isin,date,scheme,opens,closes,best\n${terms.map((it) => it.window).join('')}`,
  );
  writeFileSync(`${log}.yields`, `isin,date,price,pct\n${terms.flatMap((it) => it.yields).join('')}`);
  return `
    CREATE TABLE windows AS SELECT row_number() OVER ()::INT AS id, * FROM read_csv('${log}.windows');
    CREATE TABLE yields AS SELECT id, price, pct FROM read_csv('${log}.yields') JOIN windows USING (isin, date);
    WITH quotes AS (
      SELECT id, epoch_us(time) AS us, bid, ask, least(bid_size, ask_size) AS size
      FROM read_csv('${log}', types = {time: 'TIMESTAMP', bid: 'DECIMAL(9, 6)', ask: 'DECIMAL(9, 6)'}) AS log
      JOIN windows ON log.isin = windows.isin AND time::DATE = date),
    lives AS (SELECT *, lead(us) OVER (PARTITION BY id ORDER BY us) AS next FROM quotes),
    held AS (
      SELECT id, bid, ask, size, sum(greatest(0, least(next, closes) - greatest(us, opens))) AS us
      FROM lives JOIN windows USING (id) WHERE bid NOT NULL GROUP BY ALL),
    tally AS (
      SELECT held.id, coalesce(round((bids.pct - asks.pct) * 1e5) / 1e3, abs(ask - bid) * 100) AS spread,
        size, sum(us) AS us
      FROM held
      LEFT JOIN yields AS bids ON bids.id = held.id AND bids.price = bid
      LEFT JOIN yields AS asks ON asks.id = held.id AND asks.price = ask
      GROUP BY ALL),
    ranked AS (
      SELECT *, greatest(0, least(us, best - sum(us) OVER (PARTITION BY id ORDER BY spread, size DESC) + us)) AS taken
      FROM tally JOIN windows USING (id))
    SELECT date::TEXT AS date, isin, scheme, sum(us) / 1e6 AS quotedSeconds,
      sum(taken * spread) / sum(taken) AS bestSpread, sum(taken * size) / sum(taken) AS bestSize
    FROM ranked GROUP BY ALL`;
}

function checkSame(run: Run, expected: Figures[]) {
  const keyOf = ({ date, isin, scheme }: Figures) => `${date} ${isin} ${scheme}`;
  const ours = new Map(run.figures.map((day) => [keyOf(day), day]));
  for (const theirs of expected) {
    const day = ours.get(keyOf(theirs));
    for (const name of FIGURES) {
      const same = Math.abs(Number(day?.[name]) - Number(theirs[name])) <= 1e-6;
      if (!same) throw new Error(`${keyOf(theirs)} ${name}: ${day?.[name]} here, ${theirs[name]} by DuckDB`);
    }
  }
}

function medianOf(runs: Run[]): Run {
  const median = (name: 'ms' | 'cpuMs' | 'bytes') =>
    percentile(
      runs.map((run) => run[name]),
      50,
    );
  return { ...runs[0], ms: median('ms'), cpuMs: median('cpuMs'), bytes: median('bytes') };
}

function times({ ms, cpuMs }: Run) {
  return `${duration(ms)}, CPU ${duration(cpuMs)}`;
}

function againstDuckDb(what: string, log: string, firm: Firm, rowsADay: number) {
  const days = firm.days.slice(0, 3);
  writeQuoteLog(log, days, rowsADay);
  const query = [require.resolve('@duckdb/node-api'), bestHoursQuery(log, days)];
  const turns = Array.from({ length: TURNS }, () => [byEvaluate(log, firm), measure(log, DUCKDB, query)]);
  const [ours, theirs] = [0, 1].map((side) => medianOf(turns.map((turn) => turn[side])));
  if (theirs.figures.length !== days.flat().length) throw new Error('DuckDB left out an instrument');
  checkSame(ours, theirs.figures);
  const rows: Row[] = [
    {
      work: `Evaluate three days, ${what}: time`,
      figure: times(ours),
      baseline: `DuckDB, ${times(theirs)}`,
      ...atMost(1, ours.ms / theirs.ms),
    },
    {
      work: `Evaluate three days, ${what}: memory`,
      figure: megabytes(ours.bytes),
      baseline: `DuckDB, ${megabytes(theirs.bytes)}`,
      ...atMost(0.5, ours.bytes / theirs.bytes),
    },
  ];
  return { rows, figures: theirs.figures };
}

function growth(order: string, log: string, firm: Firm, rowsADay: number, expected: Figures[]): Row[] {
  const [one, ten] = [1, 10].map((length) => {
    const days = firm.days.slice(0, length);
    writeQuoteLog(log, days, rowsADay, order === 'shuffled');
    const run = byEvaluate(log, firm);
    const dates = days.map(([{ listing }]) => listing.rules.date);
    checkSame(
      run,
      expected.filter(({ date }) => dates.includes(date)),
    );
    return run;
  });
  const memory = ten.bytes / one.bytes;
  return [
    {
      work: `Evaluate ten days, ${order}: time`,
      figure: times(ten),
      baseline: `one day, ${times(one)}`,
      ...atMost(11, ten.ms / one.ms),
    },
    {
      work: `Evaluate ten days, ${order}: memory`,
      figure: megabytes(ten.bytes),
      baseline: `one day, ${megabytes(one.bytes)}`,
      ratio: memory,
      target: { words: '≤ 1.5, under 300 MB', held: memory <= 1.5 && ten.bytes < 300e6 },
    },
  ];
}

export function benchEvaluate(usual: UsualDay): Row[] {
  const rowsADay = Math.round(ROWS_A_DAY * usual.scale);
  const log = join(usual.newFolder(), 'quotes.csv');
  const large = firmOfFiveMarkets(`${log}.instruments`);
  const small = againstDuckDb('64 instruments', log, firmOf(), rowsADay);
  const { rows, figures } = againstDuckDb('500 in five markets', log, large, rowsADay);
  const grown = ['sorted', 'shuffled'].flatMap((order) => growth(order, log, large, rowsADay, figures));
  rmSync(log);
  return [...small.rows, ...rows, ...grown];
}
