import type { Page } from '@playwright/test';
import { BOND, quoteBetween } from '../main/compliance/standings/quoting';
import { violationsIn } from './axe';
import { expect, test } from './terminal';

test.use({
  practice: { time: '08:00', isins: [BOND], venue: { date: '2022-04-01', scenario: { takers: false } } },
});

async function openTab(page: Page, name: string) {
  await page.getByRole('tablist', { name: 'Obligations' }).getByRole('tab', { name }).click();
}

async function expectAccessible(page: Page) {
  expect(await violationsIn(page)).toEqual([]);
}

test.beforeEach(({ terminal }) => terminal.evaluate(() => (location.hash = 'obligations')));

test('an exemption goes from proposed to accepted, and only then shrinks the month', async ({
  terminal: page,
}) => {
  const bond = page
    .getByRole('table', { name: 'Instruments' })
    .getByRole('row', { name: 'RFGB 0.500 15/09/27' });
  const exemptions = page.getByRole('table', { name: 'Exemptions' });
  const search = async () => {
    await page
      .getByRole('radiogroup', { name: 'Scheme' })
      .getByText(/^Strategy/)
      .click();
    await page.getByRole('searchbox', { name: 'Search' }).fill(BOND);
  };
  // Nineteen working days of 4:15.
  await search();
  await expect(bond).toContainText('/ 80:45');

  await openTab(page, 'Exemptions');
  await page.getByRole('button', { name: 'Propose an exemption' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('From', { exact: true }).fill('12:00');
  await dialog.getByLabel('To', { exact: true }).fill('10:06');
  await dialog.getByLabel('Reason').fill('Pricing engine failed');
  await dialog.getByRole('button', { name: 'Propose' }).click();
  await expect(dialog.getByRole('alert')).toContainText('must start before it ends');
  await dialog.getByLabel('To', { exact: true }).fill('13:54');
  await dialog.getByRole('button', { name: 'Propose' }).click();

  await expect(page.getByLabel('Notice to the venue')).toHaveValue(
    /12:00 to 13:54[\s\S]*Pricing engine failed/,
  );
  await page.getByRole('button', { name: 'I have sent the notice' }).click();
  await expect(exemptions).toContainText('Notified');
  await openTab(page, 'Month and quarter');
  await search();
  await expect(bond).toContainText('/ 80:45');

  await openTab(page, 'Exemptions');
  await page.getByLabel("The venue's answer").fill('Accepted by mail');
  await page.getByRole('button', { name: 'The venue accepted' }).click();
  await expect(page.getByRole('list', { name: 'History' })).toContainText('Accepted by mail');
  // A fifth of the window is gone, and with it 51 minutes.
  await openTab(page, 'Month and quarter');
  await search();
  await expect(bond).toContainText('/ 79:54');
  await expectAccessible(page);
});

test("a disagreement with the venue's report names the interval and the reading that explain it", async ({
  terminal: page,
  rig,
}) => {
  await quoteBetween(rig, '09:00', '11:00');
  await quoteBetween(rig, '12:00', '13:00', { askSize: '20' });
  await rig.finishDay(60 * 60e6);
  await openTab(page, 'Reconciliation');
  await expect(page.getByRole('heading', { name: '1 Apr 2022: no difference' })).toBeVisible();

  // A corrected report pays for two of our three hours.
  await page.getByRole('button', { name: 'Import…' }).click();
  const report = `date,isin,commitments_cap,ratio\n2022-04-01,${BOND},45,0.4\n`;
  await page
    .getByRole('dialog')
    .locator('input[type=file]')
    .setInputFiles({ name: 'report.csv', mimeType: 'text/csv', buffer: Buffer.from(report) });
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Import/ })
    .click();

  await expect(page.getByRole('heading', { name: '1 Apr 2022: 1 difference' })).toBeVisible();
  await expect(page.getByRole('table', { name: "Our figures beside the venue's" })).toContainText(
    '60% ≠ 40%',
  );
  const detail = page.getByRole('region', { name: 'RFGB 0.500 15/09/27' });
  await expect(detail).toContainText('If the Commitments test each moment, every figure agrees');
  await expect(detail).toContainText('Quoted with sizes that are not comparable');
  await expect(detail).toContainText('12:00:00–13:00:00');
  await expectAccessible(page);

  await detail.getByRole('button', { name: 'Preview that reading' }).click();
  await expect(page.getByRole('dialog')).toContainText('FI-RFG 40.0% to 60.0% → 40.0%');
});

test.describe('at the end of a month of 23 working days', () => {
  test.use({
    practice: { time: '08:00', isins: [BOND], venue: { date: '2022-03-31', scenario: { takers: false } } },
  });

  test("the Strategy's newest day is in view on a small screen", async ({ terminal: page }) => {
    await page
      .getByRole('radiogroup', { name: 'Scheme' })
      .getByText(/^Strategy/)
      .click();
    const instruments = page.getByRole('table', { name: 'Instruments' });
    await expect(instruments).toContainText('Needed a day');
    await page.getByRole('searchbox', { name: 'Search' }).fill(BOND);
    const days = instruments.locator('.heat');
    await expect(days).toHaveCount(23);
    for (const width of [1280, 1366, 1440, 1920]) {
      await page.setViewportSize({ width, height: 720 });
      await expect(days.last()).toBeInViewport({ ratio: 0.99 });
    }
  });
});
