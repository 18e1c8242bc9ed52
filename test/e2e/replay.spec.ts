import { systemClock } from '../../src/main/base/clock';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { ViewServer } from '../../src/main/core/view-server';
import { openReview } from '../../src/main/hosts/workstation/review-station';
import { bookTopic } from '../../src/shared/desk/api';
import { MINUTE_US } from '../../src/shared/market/time';
import { deskOf, OLO_2031 } from './desk-page';
import { expect, show, test } from './terminal';

test.use({ practice: { time: '10:00', isins: [OLO_2031], venue: { colleague: true } } });

test('an officer replays a day offline, and scores it under another cap', async ({
  page,
  rig,
  dataDir,
}, info) => {
  const bestBidAtTen = rig.view(bookTopic, OLO_2031)?.bids[0].price ?? 'none';
  await rig.finishDay(15 * MINUTE_US);
  const own = info.outputPath('officer');
  const station = await openReview({ dataDir: own, clock: systemClock, settings: new SettingsStore(own) }, [
    dataDir,
  ]);
  const close = await show(page, new ViewServer(systemClock, station.registry));
  const { book, ticket, monitor } = deskOf(page);
  const bar = page.getByRole('group', { name: 'Replay' });
  const screen = (name: string) => page.getByRole('navigation').getByRole('button', { name }).click();

  try {
    await screen('Replay');
    await page.getByRole('button', { name: 'Replay 15 Mar 2022' }).click();
    await expect(page.getByRole('banner')).toContainText('REPLAY');
    await bar.getByLabel('Go to time').fill('10:00');
    await page.keyboard.press('Enter');
    await expect(bar).toContainText('at 10:00:00');
    await page.reload();
    await expect(bar).toContainText('at 10:00:00');
    await expect(book.getByRole('row').nth(1)).toContainText(bestBidAtTen);
    await expect(monitor.getByRole('row', { name: /^Time/ })).toContainText('2:00:00');
    await expect(ticket.getByRole('button', { name: 'Send quote' })).toBeDisabled();

    await bar.getByRole('button', { name: 'Step forward' }).click();
    await expect(bar.getByLabel('Event')).toContainText(/^Entry \d+: /);
    await bar.getByLabel('Replay speed').selectOption('1000');
    await bar.getByRole('button', { name: 'Play' }).first().click();
    await expect(bar).not.toContainText('at 10:0');

    await screen('Positions');
    await expect(page.getByRole('region', { name: 'Positions by bond' })).toBeVisible();

    await screen('Replay');
    await page.getByLabel('Move every cap by %').fill('-90');
    await page.getByRole('button', { name: 'Score the day' }).click();
    await expect(page.getByRole('table', { name: /as supposed/ })).toContainText('100% → 0%');
    await bar.getByRole('button', { name: 'Leave replay' }).click();
    await expect(bar).toBeHidden();
  } finally {
    await close();
    await station.close();
  }
});
