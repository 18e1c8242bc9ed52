import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { reviewTitle } from '../../../../src/main/audit/reports/checked-words';
import { complianceReport } from '../../../../src/main/audit/reports/compliance';
import { recordsJob } from '../../../../src/main/audit/records/job';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { listDays } from '../../../../src/main/storage/journal/folder';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { DAY_US, HOUR_US } from '../../../../src/shared/market/time';
import { emptyMarket, setLimits } from '../../../support/quoting';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { ask, copyOf, THURSDAY, writeFolder } from './folder';

const [BEFORE, AFTER] = ['2022-03-15', '2022-03-16'];

it('proves the days after a lost firm log, and goes on saying that it was lost', async () => {
  const [rig, backup] = [await emptyMarket(), tempDir()];
  const { dataDir, firmLog } = rig.core;
  await setLimits(rig, { EUR: { maxSize: '10' } });
  await rig.finishDay(12 * HOUR_US);
  await runCommand('backup', dataDir, backup);
  await rig.nextDay();
  await rig.restart(() => rmSync(firmLog.path));
  await setLimits(rig, { EUR: { maxSize: '20' } });
  await rig.finishDay(12 * HOUR_US);
  for (const date of [BEFORE, AFTER]) await ask(dataDir, 'signOff', { officer: 'Officer', date, text: '' });

  const all = await runCommand('verify', dataDir);
  expect(all).toMatchObject({ status: 1, out: expect.stringContaining(`verify --from ${AFTER}`) });
  const since = await runCommand('verify', dataDir, '--from', AFTER);
  expect(since).toMatchObject({ status: 0, out: expect.stringMatching(/may\s+be\s+gone[^]*intact since/) });
  const { review } = await ask(dataDir, 'overview', undefined);
  expect(Object.fromEntries(review.map((it) => [it.date, it.verified]))).toEqual({
    [BEFORE]: false,
    [AFTER]: true,
  });
  const request = { from: BEFORE, to: AFTER, nowUs: 1, officerDirs: [dataDir] };
  const report = await complianceReport(new RecordSet([dataDir], 'practice'), request);
  expect(report.review.map(reviewTitle)).toEqual(['Signed off, but its record is broken', 'Signed off']);

  expect((await runCommand('backup', dataDir, backup)).status).toBe(0);
  expect(readdirSync(join(backup, 'practice')).filter((name) => name.startsWith('firm-log'))).toHaveLength(2);
  expect((await runCommand('verify', backup, '--from', AFTER)).status).toBe(0);

  const lostAgain = copyOf(backup);
  rmSync(new FirmLog(lostAgain, 'practice').path);
  expect((await runCommand('verify', lostAgain, '--from', AFTER)).status).toBe(1);
});

it('opens no day for a note that is written with the clock years ahead', async () => {
  const dataDir = await writeFolder();
  const reviewDays = () => listDays(join(dataDir, 'review'), 'practice');
  const before = reviewDays();
  const note = (text: string) => ({ officer: 'Officer', date: THURSDAY, text, entry: null });
  const scope = {
    folders: [dataDir],
    mode: 'practice',
    dataDir,
    outputDir: dataDir,
    nowUs: 36_500 * DAY_US,
  } as const;
  await recordsJob.run({ name: 'note', scope, params: note('ahead') }, () => {});
  await ask(dataDir, 'note', note('corrected'));
  const { review } = await ask(dataDir, 'overview', undefined);
  expect(
    review.filter(({ date }) => date === THURSDAY).map(({ text, verified }) => [text, verified]),
  ).toEqual([
    ['ahead', true],
    ['corrected', true],
  ]);
  expect([reviewDays(), (await runCommand('verify', dataDir)).status]).toEqual([before, 0]);
});
