import { readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { SUMMARIES } from '../../../src/main/compliance/history/summaries';
import { DayIndex } from '../../../src/main/storage/index/day-index';
import { fromJson, toJson } from '../../../src/main/storage/index/json';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { DayReader } from '../../../src/main/storage/journal/reader';
import { DayFiles } from '../../../src/main/storage/records/day-files';
import { Desk } from '../../../src/shared/desk/desk';
import { writeOldDays } from '../../support/old-days';
import { recordsJob } from '../../../src/main/audit/records/job';
import type { RecordsTask } from '../../../src/shared/audit/records/api';
import { tempDir } from '../../support/temp-dir';

const DATES = ['2022-03-10', '2022-03-11', '2022-03-14'];

afterEach(() => void vi.restoreAllMocks());

async function oldFolder() {
  const dataDir = tempDir();
  await writeOldDays(dataDir, DATES);
  const index = new DayIndex(dataDir, 'practice');
  const entries = () => readdirSync(index.folder).map((name) => join(index.folder, name));
  return { dataDir, index, entries };
}

function everything(dataDir: string, index?: DayIndex) {
  const days = new DayFiles([dataDir], 'practice', { index, summaries: SUMMARIES });
  const summaries = days.files.map((file) => SUMMARIES.map((part) => days.summaryOf(file, part)));
  return { files: days.files, summaries, warnings: [...days.warnings] };
}

it('folds a day of an older version once, and then opens no file and changes none', async () => {
  const { dataDir, index } = await oldFolder();
  const bytes = () => DATES.map((date) => readFileSync(dayPath(dataDir, 'practice', date)).toString('hex'));
  const [before, expected] = [bytes(), everything(dataDir)];
  const folds = vi.spyOn(Desk, 'open');
  expect(everything(dataDir, index)).toEqual(expected);
  const opened = vi.spyOn(DayReader, 'open');
  expect(everything(dataDir, index)).toEqual(expected);
  expect([folds.mock.calls.length, opened.mock.calls.length]).toEqual([DATES.length, 0]);
  expect(bytes()).toEqual(before);
});

it.each<[string, (path: string) => void]>([
  ['missing', (path) => rmSync(path)],
  ['cut short', (path) => truncateSync(path, statSync(path).size >> 1)],
  ['edited', (path) => writeFileSync(path, readFileSync(path, 'utf8').replace(/\d(\D*)$/, '77$1'))],
])('an entry that is %s is worked out again', async (_, damage) => {
  const { dataDir, index, entries } = await oldFolder();
  const expected = everything(dataDir, index);
  const contents = () => entries().map((path) => readFileSync(path, 'utf8'));
  const before = contents();
  entries().forEach(damage);
  expect(everything(dataDir, index)).toEqual(expected);
  expect(contents()).toEqual(before);
});

it('does without an index that cannot be written', async () => {
  const { dataDir, index } = await oldFolder();
  writeFileSync(index.folder, 'not a folder');
  expect(everything(dataDir, index)).toEqual(everything(dataDir));
});

it('does not hide a day that was damaged after it was indexed', async () => {
  const { dataDir, index } = await oldFolder();
  everything(dataDir, index);
  writeFileSync(dayPath(dataDir, 'practice', DATES[1]), 'not a database '.repeat(500));
  const { files, warnings } = everything(dataDir, index);
  expect([files.length, warnings]).toEqual([2, [expect.stringContaining(`${DATES[1]}.sqlite is damaged`)]]);
});

it('is never read for a report, an export or a verification', async () => {
  const { dataDir, index } = await oldFolder();
  everything(dataDir, index);
  const read = vi.spyOn(DayIndex.prototype, 'get');
  const scope = { folders: [dataDir], mode: 'practice', dataDir, outputDir: tempDir(), nowUs: 0 } as const;
  const range = { from: DATES[0], to: DATES[2] };
  for (const task of [
    { type: 'report', format: 'csv', ...range },
    { type: 'export', name: 'trades', ...range },
    { type: 'evidence', date: DATES[0] },
    { type: 'verify', keys: [], heads: [] },
  ] satisfies RecordsTask[])
    await recordsJob.run({ name: 'task', scope, params: task }, () => {});
  expect(readdirSync(scope.outputDir)).toHaveLength(3);
  expect(read).not.toHaveBeenCalled();
});

it('keeps maps and infinities, and refuses what JSON would change', () => {
  const value = { spans: new Map([['a', [{ fromUs: 0, toUs: Infinity }]]]), seen: new Set([1]), none: null };
  expect(fromJson(toJson(value))).toEqual(value);
  expect(() => toJson({ at: new Date(0) })).toThrow('a Date cannot be kept in the index');
});
