// The rows about recording the usual day, and reading it back.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { SECOND_US } from '../../src/shared/market/time';
import { nextTradingDay } from '../../src/shared/rulebook/trading-days';
import { at } from './market';
import { FIRST_DAY } from './quote-logs';
import { atLeast, atMost, duration, megabytes, percentile, rate, rounded, type Row } from './row';
import { withSubject } from './subject';
import { withTerminal, type UsualDay } from './usual-day';

const DAYS_A_QUARTER = 63;
const DAYS_VERIFIED = 4;
const RESTARTS = 3;
const SEEKS = 15;
/** So that the seeks fall at all distances from a snapshot. */
const SEEK_STEP_US = 97 * SECOND_US;

export async function benchReceive(usual: UsualDay): Promise<Row[]> {
  const { morning, day } = usual.frames();
  const ours = await usual.untilFive();
  const path = join(usual.newFolder(), 'bare.sqlite');
  const bare = await withSubject((subject) => subject.bareInserts([morning.path, day.path], path));
  return [
    {
      work: 'Receive, validate, journal and fold',
      figure: `${rate(bare.messages, ours.ms)}, on ${rounded(ours.cpuMs / ours.ms)} cores`,
      baseline: `bare inserts, ${rate(bare.messages, bare.ms)}`,
      ...atLeast(0.3, bare.ms / ours.ms),
    },
  ];
}

export async function benchFold(usual: UsualDay): Promise<Row[]> {
  const [{ path }, lines] = [await usual.sealed(), await usual.jsonLines()];
  const ours = await withSubject((subject) => subject.foldFromStart(path));
  const bare = await withSubject((subject) => subject.parseJsonLines(lines));
  assert.equal(ours.result, bare.result, 'both must read every event');
  return [
    {
      work: 'Fold a sealed day from its start',
      figure: `${rate(ours.result, ours.ms)}, ${duration(ours.ms)}`,
      baseline: `JSON lines, ${rate(bare.result, bare.ms)}`,
      ...atLeast(0.5, bare.ms / ours.ms),
    },
  ];
}

export async function benchReport(usual: UsualDay): Promise<Row[]> {
  const { dataDir, path } = await usual.sealed();
  const [quarterDir, dates] = [usual.newFolder(), [FIRST_DAY]];
  while (dates.length < DAYS_A_QUARTER) dates.push(nextTradingDay(dates.at(-1)));
  await withSubject((subject) => subject.repeatSummary(path, quarterDir, dates));
  const quarter = await withSubject((subject) => subject.report(quarterDir));
  const refolded = await withSubject((subject) => subject.report(dataDir, 'all'));
  const summed = await withSubject((subject) => subject.report(dataDir));
  assert.deepEqual(summed.result, refolded.result, 'the summary must give the figures of the events');
  assert.ok(quarter.result.every((day) => day.coverage === 'complete' && day.quotedSeconds > 0));
  return [
    {
      work: `A quarter's report, ${DAYS_A_QUARTER} days`,
      figure: duration(quarter.ms),
      baseline: `folding again, ${DAYS_A_QUARTER} × ${duration(refolded.ms)}`,
      ...atLeast(100, (DAYS_A_QUARTER * refolded.ms) / quarter.ms),
    },
  ];
}

export async function benchVerify(usual: UsualDay): Promise<Row[]> {
  const { path } = await usual.sealed();
  // First, so that all find the file in memory.
  await withSubject((subject) => subject.hashFile(path));
  const file = await withSubject((subject) => subject.hashFile(path));
  const bare = await withSubject((subject) => subject.readAndHash(path));
  const many = (count: number, inTurn: boolean) =>
    withSubject((subject) => subject.verifyMany(path, FIRST_DAY, count, inTurn));
  const [one, inTurn, sideBySide] = [
    await many(1, false),
    await many(DAYS_VERIFIED, true),
    await many(DAYS_VERIFIED, false),
  ];
  assert.equal(one.result[0].state, 'sealed');
  assert.deepEqual(sideBySide.result, inTurn.result);
  return [
    {
      work: 'Verify a sealed day',
      figure: duration(one.ms),
      baseline: `reading and hashing its contents, ${duration(bare.ms)}`,
      ...atMost(2, one.ms / bare.ms),
    },
    {
      work: 'Verify a sealed day, against its bytes alone',
      figure: duration(one.ms),
      baseline: `one hash of the file, ${duration(file.ms)}`,
      ratio: one.ms / file.ms,
    },
    {
      work: `Verify ${DAYS_VERIFIED} days side by side`,
      figure: `${duration(sideBySide.ms)}, on ${rounded(sideBySide.cpuMs / sideBySide.ms)} cores`,
      baseline: `one after another, ${duration(inTurn.ms)}`,
      ratio: inTurn.ms / sideBySide.ms,
    },
  ];
}

export async function benchSeek(usual: UsualDay): Promise<Row[]> {
  const [{ path }, fold] = [await usual.sealed(), await usual.foldToFive()];
  // Backwards, since a short step forwards only folds the next few events.
  const instantsUs = Array.from({ length: SEEKS }, (_, index) => at('17:00') - index * SEEK_STEP_US);
  const seeks = await withSubject((subject) => subject.seek(path, instantsUs));
  const restarts: number[] = [];
  while (restarts.length < RESTARTS) {
    const { dataDir, state } = await usual.atFive();
    restarts.push(await withTerminal(dataDir, state, async (_terminal, _feed, openingMs) => openingMs));
  }
  const row = (work: string, times: number[]): Row => ({
    work,
    figure: `median ${duration(percentile(times, 50))}, longest ${duration(Math.max(...times))}`,
    baseline: `folding to 17:00, ${duration(fold.ms)}`,
    ...atLeast(30, fold.ms / percentile(times, 50)),
  });
  return [row('Seek in replay', seeks), row('Restart at 17:00', restarts)];
}

export async function benchDisk(usual: UsualDay): Promise<Row[]> {
  const [ours, lines] = [(await usual.sealed()).path, await usual.jsonLines()].map((it) => statSync(it).size);
  return [
    {
      work: 'A sealed day on disk',
      figure: megabytes(ours),
      baseline: `JSON lines, ${megabytes(lines)}`,
      ...atMost(0.25, ours / lines),
    },
  ];
}
