import { firmSetting } from '../../src/shared/desk/firm-setting';
import { MINUTE_US } from '../../src/shared/market/time';
import { BILL, deskOf, OLO_2027, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({
  practice: { time: '09:00', isins: [OLO_2027, OLO_2031, BILL] },
  viewport: { width: 1280, height: 720 },
});

test('a trader chooses columns and a benchmark, and hands over for lunch', async ({
  terminal: page,
  rig,
}) => {
  const { sheet, row } = deskOf(page);
  const heading = (name: string) => sheet.getByRole('columnheader', { name });
  const dialog = page.getByRole('dialog');
  await expect(heading('Next step')).toBeInViewport({ ratio: 1 });

  await page.getByRole('button', { name: 'Columns…' }).click();
  for (const name of [/^Yield/, /^Position/, /^Owner/]) await dialog.getByRole('checkbox', { name }).check();
  await dialog.getByRole('button', { name: 'Done' }).click();
  await row('22/10/31').click();
  await page.keyboard.press('b');
  await dialog.getByLabel('Benchmark').selectOption(OLO_2027);
  await dialog.getByRole('button', { name: 'Save' }).click();
  await expect(row('22/10/31').getByTitle(/Against BGB 0 22\/10\/27/)).toHaveText(/^\+\d+\.\d$/);
  await expect(heading('Next step')).toBeInViewport({ ratio: 1 });
  const [day, next] = await Promise.all(['The day', 'Next step'].map((name) => heading(name).boundingBox()));
  expect(day.x + day.width, 'the odds are not behind the next step').toBeLessThanOrEqual(next.x + 1);
  await row('22/10/31').getByRole('rowheader').click();
  for (let step = 0; step < 3; step++) await page.keyboard.press('ArrowRight');
  await expect
    .poll(async () => {
      const cursor = await sheet.locator('.sheet-cursor').boundingBox();
      return cursor.x + cursor.width;
    }, 'the cursor is not behind the odds')
    .toBeLessThanOrEqual(day.x + 1);

  rig.core.settings.set(firmSetting, { traders: ['TRD1', 'TRD2'] });
  await page.getByRole('button', { name: 'Owners…' }).click();
  await dialog.getByLabel('Owner of BE-OLO').selectOption('TRD1');
  await dialog.getByRole('button', { name: 'Close' }).click();
  await page.getByRole('checkbox', { name: 'My bonds' }).check();
  await expect(row('BGTB')).toBeHidden();
  await page.reload();
  await expect(heading('Position')).toBeVisible();
  await expect(row('22/10/27')).toBeVisible();
  await expect(row('BGTB')).toBeHidden();

  await row('22/10/31').click();
  await page.getByRole('button', { name: 'Owners…' }).click();
  await dialog.getByLabel('Until').fill('09:10');
  await dialog.getByRole('button', { name: 'Hand over 2 bonds' }).click();
  await expect(page.getByText('TRD2 has 2 bonds for you until 09:10.')).toBeVisible();
  await expect(row('22/10/27')).toBeHidden();
  await expect(row('22/10/31')).toContainText('→ TRD2');
  await rig.runTo('09:11', 5 * MINUTE_US);
  await expect(row('22/10/27')).toContainText('TRD1');
});
