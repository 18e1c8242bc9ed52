import { lacksPastQuarter } from '../../src/main/hosts/practice/past-quarter';
import { latestTradingDay } from '../../src/main/hosts/practice/todays-market';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { formatDate } from '../../src/renderer/ui/format';
import { terminalDate } from '../../src/shared/market/time';
import { bestfive, startTerminal } from '../support/command-line';
import { expect, test } from './terminal';

test('the first start is today, in five countries, with a past', async ({ page, dataDir }) => {
  test.setTimeout(240_000);
  const today = formatDate(latestTradingDay(terminalDate(Date.now() * 1000)));
  const terminal = await startTerminal('--data-dir', dataDir);
  try {
    await page.goto(terminal.url);
    await expect(page.getByRole('banner')).toContainText(today, { timeout: 60_000 });
    const lacksPast = () => lacksPastQuarter(new FirmLog(dataDir, 'practice').facts);
    await expect.poll(lacksPast, { timeout: 90_000, intervals: [500] }).toBe(false);
    expect(bestfive('import', '--list', '--data-dir', dataDir)).toContain('Simulated venue reports');
    for (const ticker of ['BGB', 'RFGB', 'DGB', 'DBR', 'BTPS', 'SIM']) {
      await page.getByRole('searchbox').fill(ticker);
      await expect(page.getByRole('row', { name: new RegExp(`${ticker} `) }).first()).toBeVisible();
    }
    await page.getByText('Obligations', { exact: true }).first().click();
    await expect(page.getByRole('row', { name: /^BE-OLO/ })).toContainText(/Secured|On course|At risk/, {
      timeout: 60_000,
    });
    await expect(page.getByText('have no record')).toBeHidden();
  } finally {
    await terminal.stop();
  }
});
