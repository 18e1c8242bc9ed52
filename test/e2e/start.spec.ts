import { bestfive, startTerminal } from '../support/command-line';
import { deskOf } from './desk-page';
import { expect, test } from './terminal';

test('the first start lands on a quoted morning, and kill -9 loses nothing', async ({ page, dataDir }) => {
  const { row, monitor } = deskOf(page);
  const figures = async () => {
    await page.getByRole('searchbox').fill('FI4000507231');
    await row('RFGB 0.125 15/09/31').click();
    await expect(monitor.getByRole('row', { name: /^Time/ })).toContainText('3:00:00');
    return monitor.getByRole('row', { name: /^Time/ }).innerText();
  };

  let terminal = await startTerminal('--data-dir', dataDir, '--date', '2022-03-15', '--paused');
  try {
    if (process.platform === 'linux') expect(terminal.errors()).toContain('(there is no display)');
    await page.goto(terminal.url);
    await expect(page.getByRole('banner')).toContainText(/PRACTICE.*11:00:00.*15 Mar 2022/s);
    const before = await figures();
    await expect(row('RFGB 0.125 15/09/31')).toContainText('Sizes differ 100%');

    await terminal.stop('SIGKILL');
    await expect(page.getByText("cannot reach the terminal's core")).toBeVisible();
    expect(bestfive('verify', dataDir)).toMatch(/unsealed/i);

    terminal = await startTerminal('--data-dir', dataDir);
    await page.goto(terminal.url);
    await expect(page.getByRole('banner')).toContainText(/11:00:00.*quotes live/s);
    expect(await figures()).toBe(before);
    expect(await terminal.stop()).toBe(0);
  } finally {
    await terminal.stop();
  }
});
