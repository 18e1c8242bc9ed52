import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { _electron, type ElectronApplication } from '@playwright/test';
import { ROOT } from '../../src/main/paths';
import { deskOf } from '../e2e/desk-page';
import { expect, test } from '../e2e/terminal';
import { bestfive } from '../support/command-line';

function launch(dataDir: string) {
  const executablePath = process.env.ELECTRON_PATH ?? '';
  const packaged = ['app', 'app.asar'].some((name) =>
    existsSync(join(dirname(executablePath), 'resources', name)),
  );
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  return _electron.launch({
    executablePath,
    args: [...(packaged ? [] : [ROOT]), ...sandbox, '--data-dir', dataDir, '--paused'],
  });
}

const clickMenu = (app: ElectronApplication, id: string) =>
  app.evaluate(({ Menu }, id) => void Menu.getApplicationMenu()?.getMenuItemById(id)?.click(), id);

/** Answers the shell's next question, and resolves to its words. */
const closeAndAnswer = (app: ElectronApplication, response: number) =>
  app.evaluate(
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
  const app = await launch(dataDir);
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
      await ticket.getByLabel('Ask size').fill('20');
      await ticket.getByLabel('Ask size').press('Enter');
      await expect(idle).toContainText('Sizes differ 100%');
    });

    await test.step('the page has no Node, and cannot leave', async () => {
      expect(
        await page.evaluate(() => [typeof require, typeof process, Object.keys(window.bestfive)]),
      ).toEqual(['undefined', 'undefined', ['send', 'onMessage']]);
      expect(await page.evaluate(() => window.open('bestfive://elsewhere/'))).toBeNull();
      expect(app.windows()).toHaveLength(1);
    });

    await test.step('the menu reaches the page, and a worker replays this morning in a second window', async () => {
      await clickMenu(app, 'toggleTheme');
      await expect(page.locator('html')).toHaveAttribute('data-theme', 'light');
      const [second] = await Promise.all([app.waitForEvent('window'), clickMenu(app, 'newWindow')]);
      await second.getByRole('navigation').getByRole('button', { name: 'Replay' }).click();
      await second.getByRole('button', { name: 'Replay 15 Mar 2022' }).click();
      await expect(second.getByRole('banner')).toContainText('REPLAY');
      await expect(page.getByRole('banner')).not.toContainText('REPLAY');
      await second.close();
    });

    await test.step('closing with a live quote asks first', async () => {
      expect(await closeAndAnswer(app, 0)).toBe('You have 1 live quote.');
      await expect(idle).toContainText('Sizes differ 100%');
    });

    await test.step('a crashed page comes back to the same state', async () => {
      const text = () =>
        app.evaluate(({ BrowserWindow }) =>
          BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
        );
      await app.evaluate(({ BrowserWindow }) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        webContents.forcefullyCrashRenderer();
        return new Promise((resolve) => webContents.once('did-finish-load', () => resolve(null)));
      });
      await expect.poll(text).toContain('Sizes differ 100%');
      await clickMenu(app, 'pullAll');
      await expect.poll(text).toMatch(/Venue confirmed \d+ quotes pulled/);
    });
  } finally {
    await app.evaluate(
      ({ dialog }) => void (dialog.showMessageBox = async () => ({ response: 1, checkboxChecked: false })),
    );
    await app.close();
  }
  expect(bestfive('export', 'quotes', dataDir)).toContain('TRD1');
});
