// Whether five years of ten workstations in the firm's database slow a quarter's report, and how much room they take.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { refreshWarehouse } from '../../src/main/audit/database/warehouse';
import { entryPath } from '../../src/main/base/paths';
import { parseAddress } from '../../src/main/storage/database/address';
import { Connection, type Sql } from '../../src/main/storage/database/connection';
import { takeDay } from '../../src/main/storage/database/days';
import { initDatabase } from '../../src/main/storage/database/schema';
import { FACT_VERSION } from '../../src/shared/audit/firm-log/fact';
import { addDays, datesBetween } from '../../src/shared/market/dates';
import { terminalInstant } from '../../src/shared/market/time';
import { isTradingDay } from '../../src/shared/rulebook/trading-days';
import { startServer } from '../database/server';
import { SimulatedFirm, WORKSTATIONS } from './firm-days';
import { atMost, duration, megabytes, percentile, type Row } from './row';
import type { UsualDay } from './usual-day';

/** The history ends with the quarter that is reported on. */
const QUARTER = { name: '2026-Q2', first: '2026-04-01', last: '2026-06-30' };
const FIVE_YEARS_DAYS = 1826;
const HOURLY_DAYS = 5;
const RUNS = 3;
const LIMIT_MS = 1_800_000;

/** Who traded, and the day's sign-off. */
function addFacts(sql: Sql, date: string, keys: string[]) {
  const signOff = { act: { kind: 'signOff', text: 'Simulated', heads: [], basis: 'simulated' }, keys };
  return sql.query(
    `INSERT INTO bestfive.facts (id, kind, version, author, recorded_us, venue_us, merge_order, holds_from, body)
     SELECT $1::date || '-' || n, CASE n WHEN 0 THEN 'review' ELSE 'traded' END, $2, 'T' || n, $3, $3, $3, $1,
       CASE n WHEN 0 THEN $4 ELSE '{}' END FROM generate_series(0, $5) n`,
    [date, FACT_VERSION, terminalInstant(date, '17:00'), JSON.stringify(signOff), WORKSTATIONS],
  );
}

async function sizeOf(sql: Sql) {
  const [{ bytes }] = await sql.query<{ bytes: number }>(
    'SELECT pg_database_size(current_database()) AS bytes',
  );
  return bytes;
}

/** Through the function that a push calls, with one transaction for each day of the whole firm. */
async function load(serverUrl: string, name: string, dates: string[], hourly = false) {
  const url = Object.assign(new URL(serverUrl), { pathname: name }).href;
  await initDatabase(parseAddress(url), 'practice');
  const connection = await Connection.open(parseAddress(url), { statementMs: LIMIT_MS });
  try {
    const [firm, emptyBytes] = [new SimulatedFirm(), await sizeOf(connection)];
    for (const [index, date] of dates.entries()) {
      await connection.transaction(async (sql) => {
        await addFacts(sql, date, firm.keys);
        for (const states of firm.extractsOn(date, hourly))
          for (const [state, extract] of states.entries())
            await takeDay(sql, extract, { held: states[state - 1]?.header.info });
      });
      if (index % 250 === 249) console.error(`${name}: ${index + 1} of ${dates.length} days loaded`);
    }
    await connection.query('ANALYZE');
    const [warning] = (await refreshWarehouse(connection)) ?? [];
    if (warning) throw new Error(warning);
    return { url, bytes: (await sizeOf(connection)) - emptyBytes };
  } finally {
    await connection.close();
  }
}

async function report(url: string, ...flags: string[]) {
  const command = [entryPath('cli'), 'report', '--database', url, '--period', QUARTER.name, ...flags];
  const startMs = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, command, {
    maxBuffer: 2 ** 30,
    timeout: LIMIT_MS,
  });
  return { stdout, ms: performance.now() - startMs };
}

export async function benchDatabase(usual: UsualDay): Promise<Row[]> {
  const tradingDays = (from: string) => datesBetween(from, QUARTER.last).filter((date) => isTradingDay(date));
  const quarter = tradingDays(QUARTER.first);
  const [first] = [
    QUARTER.first,
    addDays(QUARTER.last, 1 - Math.round(FIVE_YEARS_DAYS * usual.scale)),
  ].sort();
  const history = tradingDays(first);
  const server = await startServer();
  try {
    const alone = await load(server.url, 'alone', quarter);
    const all = await load(server.url, 'history', history);
    const hourly = await load(server.url, 'hourly', quarter.slice(0, HOURLY_DAYS), true);
    const among = `${history.length.toLocaleString('en')} days of ${WORKSTATIONS} workstations`;
    const folder = usual.newFolder();
    const forms = { JSON: ['--json'], PDF: ['--out', join(folder, 'report.pdf'), '--data-dir', folder] };
    const rows: Row[] = [];
    for (const [form, flags] of Object.entries(forms)) {
      const times: [number[], number[]] = [[], []];
      // In turns, so that both meet the same load.
      for (let run = 0; run < RUNS; run++) {
        const [ours, baseline] = [await report(all.url, ...flags), await report(alone.url, ...flags)];
        if (ours.stdout !== baseline.stdout) throw new Error('the two reports differ');
        times[0].push(ours.ms);
        times[1].push(baseline.ms);
      }
      const [ms, aloneMs] = times.map((it) => percentile(it, 50));
      const work = `A quarter's report as ${form}, among ${among}`;
      rows.push({
        work,
        figure: duration(ms),
        baseline: `alone, ${duration(aloneMs)}`,
        ...atMost(2, ms / aloneMs),
      });
    }
    const [sealedBytes, hourlyBytes] = [all.bytes / history.length, hourly.bytes / HOURLY_DAYS];
    return [
      ...rows,
      {
        work: `Size of ${among}`,
        figure: megabytes(all.bytes),
        baseline: `a quarter, ${megabytes(alone.bytes)}`,
        ratio: all.bytes / alone.bytes,
      },
      {
        work: "The firm's day, sent each hour",
        figure: megabytes(hourlyBytes),
        baseline: `sent sealed, ${megabytes(sealedBytes)}`,
        ratio: hourlyBytes / sealedBytes,
      },
    ];
  } finally {
    await server.stop();
  }
}
