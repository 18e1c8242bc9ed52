// npm run bench [-- NAME… --scale 0.1]. docs/performance.md gives the method of each row.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, InvalidArgumentError, program } from 'commander';
import { messageOf } from '../../src/shared/base/errors';
import { benchCommand } from './command';
import { benchDatabase } from './database';
import { benchEstimate } from './estimate';
import { benchEvaluate } from './evaluate';
import { benchHistory } from './history';
import { benchDisk, benchFold, benchReceive, benchReport, benchSeek, benchVerify } from './journal';
import { benchMatching } from './matching';
import { benchOdds } from './odds';
import { benchFrames, benchMemory, benchPull } from './page';
import { duration, rounded, tableOf, type Row } from './row';
import { benchSimulate } from './simulate';
import { benchStart } from './start';
import { bundleSubject } from './subject';
import { UsualDay } from './usual-day';

const SPEED: Record<string, (usual: UsualDay) => Row[] | Promise<Row[]>> = {
  command: benchCommand,
  pull: benchPull,
  receive: benchReceive,
  evaluate: benchEvaluate,
  fold: benchFold,
  report: benchReport,
  verify: benchVerify,
  seek: benchSeek,
  frames: benchFrames,
  memory: benchMemory,
  disk: benchDisk,
  history: benchHistory,
  start: benchStart,
  matching: benchMatching,
  simulate: benchSimulate,
  database: benchDatabase,
};

/** The database's needs PostgreSQL, and takes as long as all the others. */
const BY_DEFAULT = Object.keys(SPEED).filter((name) => name !== 'database');

function benchJustCompliant() {
  execFileSync(process.execPath, [...process.execArgv, join(__dirname, 'just-compliant.ts')], {
    stdio: 'inherit',
  });
}

/** These judge the advice, print their own tables and take long, so they run only when named. */
const QUALITY = { estimate: benchEstimate, odds: benchOdds, 'just-compliant': benchJustCompliant };

function parseScale(text: string) {
  if (Number(text) >= 0.01 && Number(text) <= 10) return Number(text);
  throw new InvalidArgumentError('Expected a number from 0.01 to 10.');
}

/** One that fails is reported, and the rest still run. */
async function rowsOf(name: string, usual: UsualDay) {
  const startMs = performance.now();
  try {
    const rows = await SPEED[name](usual);
    console.error(`${name} took ${duration(performance.now() - startMs)}`);
    return rows;
  } catch (error) {
    console.error(error);
    const target = { words: '', held: false };
    return [
      { work: name, figure: `failed: ${messageOf(error).split('\n')[0]}`, baseline: '', ratio: NaN, target },
    ];
  }
}

async function benchSpeed(names: string[], scale: number) {
  const [loadBefore] = loadavg();
  const folder = mkdtempSync(join(tmpdir(), 'bestfive-bench-'));
  const removeBundle = await bundleSubject();
  const cleanUp = () => {
    rmSync(folder, { recursive: true, force: true });
    removeBundle();
  };
  process.on('exit', cleanUp);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

  const usual = new UsualDay(folder, scale);
  const rows: Row[] = [];
  for (const name of names) rows.push(...(await rowsOf(name, usual)));
  console.log(`\n${tableOf(rows)}\n`);
  console.log(
    `Scale ${scale}; ${cpus().length} cores of ${cpus()[0].model}; Node ${process.versions.node}; ` +
      `load average ${rounded(loadBefore)} at the start; ${duration(performance.now())} in all.`,
  );
  if (rows.some(({ target }) => target?.held === false)) process.exitCode = 1;
}

void program
  .name('npm run bench --')
  .addArgument(
    new Argument('[names...]', 'by default, all but the last four').choices(
      Object.keys({ ...SPEED, ...QUALITY }),
    ),
  )
  .option('--scale <share>', 'of a usual day, or of five years; the targets are for the whole', parseScale, 1)
  .action(async (names: string[], { scale }) => {
    const speed = names.length > 0 ? names.filter((name) => name in SPEED) : BY_DEFAULT;
    if (speed.length > 0) await benchSpeed(speed, scale);
    for (const name of names.filter((each) => each in QUALITY)) await QUALITY[name]();
  })
  .parseAsync();
