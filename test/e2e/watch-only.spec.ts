// From the practice market to watching a simulated gateway, as a desk's first day would go.
import type { Locator } from '@playwright/test';
import { systemClock } from '../../src/main/base/clock';
import { Core } from '../../src/main/core/core';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { ViewServer } from '../../src/main/core/view-server';
import { chosenLink } from '../../src/main/connectivity/links/chosen-link';
import { Rig } from '../../src/main/hosts/practice/rig';
import { terminalInstant, MINUTE_US } from '../../src/shared/market/time';
import { copiedQuote, Gateway } from '../support/fix-gateway';
import { libraryOf } from '../support/library';
import { violationsIn } from './axe';
import { deskOf, OLO_2027, OLO_2031 } from './desk-page';
import { expect, show, test } from './terminal';
import { openTerminal } from '../../src/main/hosts/wiring/terminal';

const library = libraryOf([OLO_2027, OLO_2031]);
const at = (time: string) => terminalInstant('2022-06-15', time);
const sides = (bid: number, ask: number, askMillions = 10) =>
  `132=${bid}|133=${ask}|134=10000000|135=${askMillions * 1e6}`;

async function fillSession(group: Locator, port: number, sender: string) {
  await group.getByLabel('Host').fill('127.0.0.1');
  await group.getByLabel('Port').fill(String(port));
  await group.getByLabel('SenderCompID').fill(sender);
  await group.getByLabel('TargetCompID').fill('VENUE');
  await group.getByLabel('Use TLS').uncheck();
}

test('watch-only from 11:00 backfills the morning, and monitors the quotes of two traders', async ({
  page,
  dataDir,
}) => {
  let nowUs = at('11:00');
  const [dropCopy, marketData] = ['FIRMDC', 'FIRMMD'].map((client) => new Gateway(client, () => nowUs));
  const servers = [await dropCopy.listen(), await marketData.listen()];
  dropCopy.send(copiedQuote('a1', 'ANNE', OLO_2031, sides(95, 95.1)), at('08:00'));
  dropCopy.send(copiedQuote('b1', 'BEN', OLO_2027, sides(99, 99.06)), at('09:00'));
  dropCopy.send(`35=8|150=F|17=E1|11=b1|48=${OLO_2027}|54=1|32=5000000|31=99`, at('10:30'));
  dropCopy.handlers.AD = (request) => {
    const head = `35=AE|568=${request.get(568)}|748=2|48=${OLO_2027}|32=5000000`;
    dropCopy.send(`${head}|17=E1|54=1|31=99`);
    dropCopy.send(`${head}|17=E0|11=order|54=2|31=99.06`);
  };
  const sendBook = (isin: string) => {
    const mid = isin === OLO_2031 ? 95.05 : 99.03;
    const levels = [0.05, 0.06, 0.07].flatMap((away) => [
      `269=0|270=${(mid - away).toFixed(2)}|271=20000000`,
      `269=1|270=${(mid + away).toFixed(2)}|271=20000000`,
    ]);
    marketData.send(`35=W|48=${isin}|268=6|${levels.join('|')}`);
  };
  marketData.handlers.V = (request) => sendBook(request.need(48));

  // As the workstation does it, but with the practice market in this process.
  const host = {
    secrets: null,
    async reopen() {
      await rig.close();
      const shared = { dataDir, clock: systemClock, host, settings: new SettingsStore(dataDir) };
      const link = chosenLink(shared);
      if (!link) throw new Error('no profile was chosen');
      watching = await openTerminal({
        ...shared,
        ...link,
        library,
      });
      views.use(watching.registry);
    },
  };
  let watching = null as Core | null;
  const rig = await Rig.open({ dataDir, host, clock: systemClock, venue: { library } });
  const views = new ViewServer(systemClock, rig.core.registry);
  const close = await show(page, views);
  const { row, monitor, fills, book } = deskOf(page);
  const openScreen = (name: string) => page.getByRole('navigation').getByText(name).click();

  try {
    await test.step('make a profile, test it and connect', async () => {
      await openScreen('Settings');
      await page.getByRole('tab', { name: 'Connections' }).click();
      await page.getByRole('button', { name: 'Add FIX watch-only' }).click();
      const dialog = page.getByRole('dialog');
      await dialog.getByRole('button', { name: 'Save' }).click();
      await expect(dialog).toContainText('the profile needs a name');
      await dialog.getByLabel('Name', { exact: true }).fill('Simulated gateway');
      await dialog.getByLabel(/^Practice/).check();
      await fillSession(dialog.getByRole('group', { name: 'Drop copy session' }), servers[0].port, 'FIRMDC');
      await fillSession(
        dialog.getByRole('group', { name: 'Market data session' }),
        servers[1].port,
        'FIRMMD',
      );
      await dialog.getByText('Sequence numbers, heartbeats').first().click();
      await dialog.getByLabel(/requests for the day's trades/).check();
      expect(await violationsIn(page, '.dialog')).toEqual([]);
      await dialog.getByRole('button', { name: 'Save' }).click();

      const card = page.getByRole('region', { name: 'Simulated gateway' });
      await card.getByRole('button', { name: 'Test' }).click();
      await expect(card).toContainText(/Drop copy: Logged on.*11:00:00.*Market data: Logged on/);
      await card.getByRole('button', { name: 'Connect' }).click();
      await dialog.getByRole('button', { name: 'Connect' }).click();
      await expect(card).toContainText('In use');
    });

    await test.step('the morning is there', async () => {
      await openScreen('Desk');
      await expect(row('22/10/31')).toContainText(/Counts.*3:00/);
      await expect(row('22/10/27')).toContainText(/Too small: 5 < 10.*2:00/);
      await expect(fills).toContainText('BEN');
    });

    await test.step('a trade that only the venue had is shown as a difference', async () => {
      await expect(page.getByText('Reconciling with the venue found 1 difference')).toBeVisible();
      await page.getByRole('button', { name: 'Show', exact: true }).click();
      await expect(page.getByRole('dialog')).toContainText('a sale of 5 at 99.06 whose report never arrived');
      await page.keyboard.press('Escape');
    });

    await test.step('the book gives an estimate, and the estimate advice', async () => {
      await row('22/10/31').click();
      await expect(book).toContainText('95.12');
      for (let minute = 0; minute < 20; minute++) {
        nowUs += MINUTE_US;
        [OLO_2027, OLO_2031].forEach(sendBook);
        dropCopy.send('35=0');
        await expect.poll(() => watching?.desk?.state.nowUs, { intervals: [5] }).toBe(nowUs);
      }
      await expect(row('22/10/31')).toContainText('3:20');
      await expect(monitor).toContainText(/Cap.*~\d\.\d\d\s*uncalibrated/);
      await expect(monitor).toContainText(/Advice\s*10.5 at [\d.]+\/[\d.]+/);
      await expect(row('22/10/27')).toContainText('Raise size');
    });

    await test.step("each trader's fault raises an alert, and what the link cannot carry is not offered", async () => {
      dropCopy.send(copiedQuote('a2', 'ANNE', OLO_2031, sides(95, 95.1, 20)));
      nowUs += MINUTE_US;
      dropCopy.send('35=0');
      await page.getByRole('tab', { name: /^Alerts/ }).click();
      const alerts = page.getByRole('region', { name: 'Alerts' });
      await expect(alerts).toContainText(/Sizes differ: BGB 0 22\/10\/31/);
      await expect(alerts).toContainText(/22\/10\/27/);
      await expect(page.getByRole('button', { name: 'Pull all quotes' })).toHaveCount(0);
      await expect(page.getByRole('navigation')).not.toContainText('Requests');
      for (const name of ['Quote', 'Mid', 'Automatic'])
        await expect(page.getByRole('tab', { name, exact: true })).toBeHidden();
      await expect(page.getByRole('banner')).toContainText('Watch-only: cannot pull');
      await expect(page.getByRole('banner')).toContainText('Simulated gateway');
    });

    await test.step("the viewer shows the session's messages by name", async () => {
      await openScreen('Settings');
      await page.getByRole('tab', { name: 'Connections' }).click();
      await page.getByRole('button', { name: 'Messages' }).click();
      const dialog = page.getByRole('dialog');
      await dialog.getByRole('button', { name: /ExecutionReport/ }).click();
      await expect(dialog.getByRole('table')).toContainText(/ExecType\s*F trade.*LastQty\s*5000000/);
      await dialog.getByLabel('Search').fill('117=a2');
      await expect(dialog.getByRole('group', { name: 'Messages' }).getByRole('button')).toHaveCount(1);
      expect(await violationsIn(page, '.dialog')).toEqual([]);
    });
  } finally {
    await close();
    await (watching ?? rig).close();
    servers.forEach((server) => server.close());
  }
});
