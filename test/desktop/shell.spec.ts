import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { _electron, type ElectronApplication } from '@playwright/test';
import { ROOT } from '../../src/main/base/paths';
import { deskOf } from '../e2e/desk-page';
import { expect, test } from '../e2e/terminal';
import { bestfive } from '../support/command-line';

function launch(dataDir: string, ...options: string[]) {
  const executablePath = process.env.ELECTRON_PATH ?? '';
  const packaged = ['app', 'app.asar'].some((name) =>
    existsSync(join(dirname(executablePath), 'resources', name)),
  );
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return _electron.launch({
    executablePath,
    args: [...(packaged ? [] : [ROOT]), ...sandbox, '--data-dir', dataDir, '--paused', ...options],
  });
}

/** Playwright's own handle on the module needs a newer Node than Electron 25 has. */
const mainProcessOf = (app: ElectronApplication) =>
  app.evaluateHandle((electron) => (electron.app ? electron : process.mainModule.require('electron')));
type Main = Awaited<ReturnType<typeof mainProcessOf>>;

const clickMenu = (main: Main, id: string) =>
  main.evaluate(({ Menu }, id) => void Menu.getApplicationMenu()?.getMenuItemById(id)?.click(), id);

/** Answers the shell's next question, and resolves to its words. */
const closeAndAnswer = (main: Main, response: number) =>
  main.evaluate(
    ({ dialog, BrowserWindow }, response) =>
      new Promise((resolve) => {
        dialog.showMessageBox = async (options) => {
          resolve(options.message);
          return { response, checkboxChecked: false };
        };
        BrowserWindow.getAllWindows()[0].close();
      }),
    response,
  );

test('the desktop app quotes, guards its window, survives a crash and pulls', async ({ dataDir }) => {
  const app = await launch(dataDir, '--date', '2022-03-15');
  const main = await mainProcessOf(app);
  const page = await app.firstWindow();
  const { row, ticket, book } = deskOf(page);
  const idle = row('22/06/30 #89');

  try {
    await test.step('quote, and break the size rule', async () => {
      await expect(page.getByRole('banner')).toContainText(/PRACTICE.*11:00:00/s, { timeout: 90_000 });
      await idle.click();
      await ticket.getByRole('button', { name: 'Use advice' }).click();
      await expect(ticket).toContainText(/If sent:\s*Counts/);
      await ticket.getByRole('button', { name: 'Send quote' }).click();
      await expect(idle).toContainText('Counts');
      await expect(book.getByRole('row')).not.toHaveCount(1);
      await ticket.getByLabel('Bid size').fill('10');
      await ticket.getByLabel('Ask size').fill('20');
      await ticket.getByLabel('Ask size').press('Enter');
      await expect(idle).toContainText('Sizes differ 100%');
    });

    await test.step('the shortcuts name the pull that works from any application', async () => {
      await page.keyboard.press('F1');
      const shortcuts = page.getByRole('dialog', { name: 'Keyboard shortcuts' });
      await expect(shortcuts).toContainText('Pull all quotes, from any application');
      await page.keyboard.press('Escape');
      await expect(shortcuts).toBeHidden();
    });

    await test.step('the page has no Node, and cannot leave', async () => {
      expect(
        await page.evaluate(() => [typeof require, typeof process, Object.keys(window.bestfive)]),
      ).toEqual(['undefined', 'undefined', ['send', 'onMessage']]);
      expect(await page.evaluate(() => window.open('bestfive://elsewhere/'))).toBeNull();
      expect(app.windows()).toHaveLength(1);
    });

    await test.step('the menu reaches the page, and a worker replays this morning in a second window', async () => {
      await clickMenu(main, 'toggleTheme');
      await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
      const [second] = await Promise.all([app.waitForEvent('window'), clickMenu(main, 'newWindow')]);
      await second.getByRole('navigation').getByRole('button', { name: 'Replay' }).click();
      await second.getByRole('button', { name: 'Replay 15 Mar 2022' }).click();
      await expect(second.getByRole('banner')).toContainText('REPLAY');
      await expect(page.getByRole('banner')).not.toContainText('REPLAY');
      await second.close();
      // The window outlives its page, and the next step would close it again in place of the first.
      await expect
        .poll(() => main.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length))
        .toBe(1);
    });

    await test.step('closing with a live quote asks first', async () => {
      expect(await closeAndAnswer(main, 0)).toBe('You have 1 live quote.');
      await expect(idle).toContainText('Sizes differ 100%');
    });

    await test.step('a crashed page comes back to the same state', async () => {
      const text = () =>
        main.evaluate(({ BrowserWindow }) =>
          BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
        );
      await main.evaluate(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        webContents.forcefullyCrashRenderer();
        return new Promise((resolve) => webContents.once('did-finish-load', () => resolve(null)));
      });
      await expect.poll(text).toContain('Sizes differ 100%');
      await clickMenu(main, 'pullAll');
      await expect.poll(text).toMatch(/Venue confirmed \d+ quotes pulled/);
    });
  } finally {
    const exited = once(app.process(), 'exit');
    await main.evaluate(({ app, dialog }) => {
      dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false });
      setImmediate(() => app.quit());
    });
    await exited;
  }
  expect(bestfive('export', 'quotes', dataDir)).toContain('TRD1');
});
