// A report from sealed days against folding them again, and a day's size. Alone: npx tsx test/bench/records.ts [DIR]
// Without a folder of records it simulates some days. Both costs grow with the days, so a few stand for a quarter.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ManualClock } from '../../src/main/clock';
import { dayPath } from '../../src/main/journal/folder';
import { Journal } from '../../src/main/journal/journal';
import { inThreadPort } from '../../src/main/journal/port';
import { Rig } from '../../src/main/practice/rig';
import { simulateDay } from '../../src/main/practice/simulation';
import { evaluateRecords } from '../../src/main/records/evaluate-records';
import { withDay } from '../../src/main/records/reading';
import { RecordSet, type RecordedFile } from '../../src/main/records/record-set';
import type { BenchRow } from './evaluate';

const SUMMARY_ROUNDS = 20;

function timed<T>(work: () => T, rounds = 1) {
  const result = work();
  const start = process.cpuUsage();
  for (let round = 0; round < rounds; round++) work();
  const { user, system } = process.cpuUsage(start);
  return { result, ms: (user + system) / 1000 / rounds };
}

function reportRow(folder: string): BenchRow {
  const report = (refold?: 'all') => evaluateRecords(new RecordSet([folder], 'practice'), { refold });
  const [kept, folded] = [timed(report, SUMMARY_ROUNDS), timed(() => report('all'))];
  if (!isDeepStrictEqual(kept.result, folded.result)) throw new Error('the summaries and the fold disagree');
  const times = {
    figure: `${kept.ms.toFixed(0)} ms`,
    baseline: `${folded.ms.toFixed(0)} ms to fold them again`,
  };
  return { work: 'A report from sealed days', ...times, ratio: folded.ms / kept.ms, target: '≥ 100× faster' };
}

/** A simulation fills its blocks. This writes the day again at the market's own pace, which makes smaller ones. */
async function sizeRow({ path, date }: RecordedFile, dataDir: string): Promise<BenchRow> {
  const entries = withDay(path, (reader) => [...reader.events()]);
  const attachments = withDay(path, (reader) => reader.attachments());
  const clock = new ManualClock();
  const listeners = { onHealth: console.error, onWarning: console.error };
  const journal = await Journal.open({
    dataDir,
    mode: 'practice',
    clock,
    port: inThreadPort(),
    ...listeners,
  });
  await journal.useDay(date);
  let [asLines, nowUs] = [0, entries[0].event.venueUs];
  for (const { event } of entries) {
    for (; nowUs + 1e6 <= event.venueUs; nowUs += 1e6) clock.advance(1000);
    if (journal.append(event) % 5000 === 0) await journal.durable();
    asLines += Buffer.byteLength(JSON.stringify(event)) + 1;
  }
  for (const attachment of attachments) journal.attach(attachment);
  await journal.seal({ late: false });
  await journal.close();
  const { size } = statSync(dayPath(dataDir, 'practice', date));
  const sizes = {
    figure: `${(size / 1e6).toFixed(1)} MB`,
    baseline: `${(asLines / 1e6).toFixed(1)} MB as JSON lines`,
  };
  return { work: 'A sealed day on disk', ...sizes, ratio: size / asLines, target: '≤ 0.25×' };
}

async function simulated(dataDir: string, days: number, edits: number) {
  const rig = await Rig.open({ dataDir, journalPort: inThreadPort() });
  for (let day = 0; day < days; day++) {
    if (day > 0) await rig.nextDay();
    await simulateDay(rig, 1, edits);
  }
  await rig.close();
  return dataDir;
}

export async function benchRecords(given?: string, { days = 2, edits = 50_000 } = {}): Promise<BenchRow[]> {
  const scratch = mkdtempSync(join(tmpdir(), 'bestfive-bench-'));
  try {
    const folder = given ?? (await simulated(join(scratch, 'days'), days, edits));
    const [file] = new RecordSet([folder], 'practice').files;
    return [reportRow(folder), await sizeRow(file, join(scratch, 'paced'))];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

if (require.main === module) void benchRecords(process.argv[2]).then(console.table);
