import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { systemClock } from '../../src/main/base/clock';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { ViewServer } from '../../src/main/core/view-server';
import { openReview } from '../../src/main/hosts/workstation/review-station';
import { jobThreads } from '../../src/main/base/job';
import { expect, show, test } from './terminal';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { terminalInstant } from '../../src/shared/market/time';

const RECORDS = join(__dirname, '../fixtures/records/format-1');
const NOTE = '<img src=x onerror=alert(1)> Проверено';
// Each job reads the whole day, which can take a while on a busy machine.
const SLOW = { timeout: 60_000 };

// The browser tests run on a fresh build, so the jobs can have their real threads.
test.beforeEach(() => void (jobThreads.used = true));
test.afterEach(() => void (jobThreads.used = false));

test('an officer opens a case, signs the day off, verifies it, follows a quote and saves a report', async ({
  page,
  dataDir,
}, info) => {
  const { head } = JSON.parse(readFileSync(join(RECORDS, 'expected.json'), 'utf8'));
  const folder = info.outputPath('records');
  cpSync(RECORDS, folder, { recursive: true });
  new FirmLog(folder, 'practice').append(
    { author: 'TRD1', recordedUs: 1, venueUs: terminalInstant('2022-03-15', '10:00') },
    { kind: 'limits', from: '2022-03-15', body: { changes: { 'EUR.maxSize': '5000' }, reason: 'x' } },
  );
  const station = await openReview({ dataDir, clock: systemClock, settings: new SettingsStore(dataDir) }, [
    folder,
  ]);
  const close = await show(page, new ViewServer(systemClock, station.registry));
  const press = (name: string) => page.getByRole('button', { name }).click();

  await expect(page.getByRole('row', { name: /^Limits/ })).toContainText(
    /100 → 5,?000.*No second approval/,
    SLOW,
  );
  await page.getByLabel('Your name').fill('Officer');
  await page.getByLabel('Owner of the case').fill('Head of desk');
  await page.getByRole('button', { name: 'Open a case' }).dblclick();
  await expect(page.getByRole('list', { name: 'Steps of the case' }).getByRole('listitem')).toHaveCount(
    1,
    SLOW,
  );
  await press('Sign off…');
  await expect(page.getByRole('list', { name: 'Open cases' })).toContainText('Head of desk');
  await page.getByLabel('Note', { exact: true }).fill(NOTE);
  await press('Sign the day off');
  await expect(page.getByRole('listitem').filter({ hasText: 'With 1 open case' })).toContainText(NOTE, SLOW);

  await page.getByRole('tab', { name: 'Days' }).click();
  await page.getByLabel('Head kept elsewhere').fill(head);
  await press('Verify all days');
  await expect(page.getByText('The records are intact')).toBeVisible(SLOW);

  await press('Search it');
  await page.getByLabel('Flow').selectOption('Market making');
  await page.getByRole('row').filter({ hasText: 'Quote confirmed' }).nth(3).click();
  await expect(page.getByRole('list', { name: /^Quote / })).toContainText('Quote sent', SLOW);
  await press('Replay from here');
  await page.getByRole('button', { name: 'Leave replay' }).click(SLOW);
  await page.getByRole('navigation').getByRole('button', { name: 'Records' }).click();
  await page.getByRole('tab', { name: 'Search' }).click();
  await expect(page.getByLabel('Flow')).toHaveValue('true');
  await page.getByRole('tab', { name: 'Days' }).click();
  await press('Search it');
  await expect(page.getByLabel('Flow')).toHaveValue('');

  await page.getByRole('tab', { name: 'Reports and exports' }).click();
  await page.getByRole('button', { name: 'PDF', exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent('download', SLOW), press('Save a copy')]);
  expect(download.suggestedFilename()).toBe('practice-compliance-2022-03-15.pdf');
  expect(readFileSync(await download.path(), 'latin1')).toMatch(/^%PDF/);

  await close();
  await station.close();
});
