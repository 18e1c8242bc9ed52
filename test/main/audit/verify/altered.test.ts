// Whatever is done to stored records, either verification fails or nothing that they tell has changed.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { DAY_JOBS } from '../../../../src/main/audit/replay/day-jobs';
import { complianceReport } from '../../../../src/main/audit/reports/compliance';
import { csvChunks } from '../../../../src/main/audit/reports/csv';
import { exportTable } from '../../../../src/main/audit/reports/exports';
import { verifyRecords } from '../../../../src/main/audit/verify/verify-records';
import { DayIndex } from '../../../../src/main/storage/index/day-index';
import type { Anchors } from '../../../../src/main/storage/journal/verify';
import { DayFiles } from '../../../../src/main/storage/records/day-files';
import { withDay } from '../../../../src/main/storage/records/reading';
import { deskStateOf } from '../../../../src/main/storage/records/snapshot-format';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { obligationsSummary } from '../../../../src/main/storage/records/summary';
import { EXPORT_NAMES } from '../../../../src/shared/audit/records/exports';
import { finish } from '../../../../src/shared/base/steps';
import { InputError } from '../../../../src/shared/base/errors';
import { terminalInstant } from '../../../../src/shared/market/time';
import { Random } from '../../../../src/venue/random';
import { START_US } from '../../storage/journal/support';
import { alter } from './alterations';
import { ask, writeFolder } from './folder';

/** A longer search: ALTERATIONS=5000 npx vitest run altered --testTimeout=0 */
const SEEDS = Number(process.env.ALTERATIONS ?? 120);

const STORES = {
  days: /^practice.journal/,
  review: /^review.*sqlite$/,
  firmLog: /firm-log|last-head/,
  index: /^practice.index/,
};
const DRAWS = [
  'days',
  'days',
  'days',
  'days',
  'days',
  'days',
  'review',
  'firmLog',
  'firmLog',
  'index',
] as const;

function filesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return names.map((name) => join(folder, name)).filter((path) => statSync(path).isFile());
}

/** Each report, export and replay. */
async function allThatIsTold(folder: string) {
  const records = new RecordSet([folder], 'practice');
  const report = await complianceReport(records, { nowUs: START_US, officerDirs: [folder] });
  // No report prints the remarks.
  for (const day of [...report.records, ...report.supporting]) day.remarks = [];
  const exports = EXPORT_NAMES.map((name) => [...csvChunks(exportTable(name, records))].join(''));
  const replays = records.files.map(({ path, date }) =>
    withDay(path, (reader) => ({
      events: [...reader.events()],
      fills: reader.search({ kinds: ['fill'] }),
      seeks: ['09:20', '23:00'].map((time) => {
        const { rest, gains, position } = DAY_JOBS.seek(
          reader,
          reader.positionAt(terminalInstant(date, time)),
        );
        return { position, state: finish(deskStateOf(rest, [gains])) };
      }),
    })),
  );
  const contents = records.files.map(({ kinds, traders, info }) => ({ kinds, traders, info }));
  return { report, exports, replays, contents };
}

async function verifies(folder: string, anchors: Anchors) {
  try {
    return (await verifyRecords([folder], ['practice'], anchors)).ok;
  } catch (error) {
    // Such as a file that claims a newer format. Any other error would reach the user as a crash.
    if (error instanceof InputError) return false;
    throw error;
  }
}

it('altered records either fail verification or tell what they told before', async () => {
  const folder = await writeFolder();
  const indexed = new DayFiles([folder], 'practice', { index: new DayIndex(folder, 'practice') });
  for (const file of indexed.files) indexed.summaryOf(file, obligationsSummary);
  await ask(folder, 'overview', undefined);

  // What a report prints, to be kept elsewhere.
  const { days, logs } = await verifyRecords([folder], ['practice']);
  const anchors = {
    keys: [`${days[0].fingerprint}`],
    heads: [days[3], ...logs].map(({ head }) => `${head}`),
  };
  expect(await verifies(folder, anchors)).toBe(true);
  const told = await allThatIsTold(folder);
  const originals = new Map(filesIn(folder).map((path) => [path, readFileSync(path)]));
  const outcomes = new Set<string>();

  for (let seed = 1; seed <= SEEDS; seed++) {
    const random = new Random('alteration', seed);
    const store = random.pick(DRAWS);
    const path = random.pick([...originals.keys()].filter((it) => STORES[store].test(relative(folder, it))));
    const what = `seed ${seed}, ${relative(folder, path)}: ${alter(path, random)}`;
    const passed = await verifies(folder, anchors).catch((error) => expect.fail(`${what}: ${error}`));
    // Vitest's own comparison takes several times as long as the reports do.
    if (passed) assert.deepStrictEqual(await allThatIsTold(folder), told, what);
    outcomes.add(`${store} ${passed ? 'passed' : 'failed'}`);
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    writeFileSync(path, originals.get(path) as Buffer);
  }
  expect([...outcomes]).toEqual(
    expect.arrayContaining(['days failed', 'days passed', 'review failed', 'firmLog failed', 'index passed']),
  );
  expect(outcomes).not.toContain('index failed');
});
