// Repeated and interleaved clicks and keys on the real page, against a slow core. PRESS_SEEDS=20 runs twenty seeds.
import type { Locator, Page } from '@playwright/test';
import { systemClock } from '../../src/main/base/clock';
import { ViewServer } from '../../src/main/core/view-server';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { touchTopic } from '../../src/shared/desk/api';
import { SECOND_US } from '../../src/shared/market/time';
import { saveSetting } from '../../src/shared/protocol/setting';
import { startAutomatic } from '../../src/shared/trading/quoting/api';
import { Random } from '../../src/venue/random';
import { present } from '../support/present';
import { centsFrom, deskOf, liveQuotes, OLO_2027, OLO_2031 } from './desk-page';
import { SlowCore } from './slow-core';
import { expect, show, test } from './terminal';

const SEEDS = Number(process.env.PRESS_SEEDS ?? 1);
const STOP_ROUNDS = 6;
const TRADING_KINDS = ['sendOrder', 'sendMidOrder', 'enterQuote', 'sendRfq'];
const ISINS = [OLO_2027, OLO_2031];

test.use({ practice: { time: '08:45', isins: ISINS, venue: { scenario: { takers: false } } } });

interface Session {
  page: Page;
  rig: Rig;
  random: Random;
  quiet(): Promise<void>;
}

function shuffled<T>(random: Random, items: T[]): T[] {
  return items
    .map((item) => ({ item, at: random.unit() }))
    .sort((a, b) => a.at - b.at)
    .map(({ item }) => item);
}

/** Presses two to four times where the button was, by mouse and keyboard. Returns the presses, for a failure's message. */
async function hammer({ page, random }: Session, button: Locator): Promise<string[]> {
  await expect(button).toBeEnabled();
  const { x, y, width, height } = present(await button.boundingBox());
  const at = [x + width / 2, y + height / 2] as const;
  const presses = {
    click: () => page.mouse.click(...at),
    doubleClick: () => page.mouse.dblclick(...at),
    enter: () => page.keyboard.press('Enter'),
  };
  const names = Array.from({ length: random.integer(2, 4) }, () =>
    random.pick(['click', 'doubleClick', 'enter'] as const),
  );
  for (const name of names) {
    await presses[name]();
    // Another call comes between the presses now and then.
    if (random.chance(0.3)) await page.keyboard.press('Alt+k');
    await page.waitForTimeout(random.pick([0, 0, 200]));
  }
  return names;
}

async function eachIntentionSendsOnce(session: Session): Promise<void> {
  const { page, rig, random, quiet } = session;
  const { row, ticket, order } = deskOf(page);
  const tab = (name: string) => page.getByRole('tab', { name, exact: true }).click();
  const touch = () => present(rig.view(touchTopic, OLO_2031));
  let count = 0;
  rig.core.recorder.recorded.on(({ kind }) => (count += Number(TRADING_KINDS.includes(kind))));
  const { limits } = rig.core.facts;
  await rig.call(saveSetting, {
    name: 'limits',
    value: { ...limits, EUR: { ...limits.EUR, maxSize: '20' } },
  });
  await row('22/10/31').click();

  async function fillOrder(size: string): Promise<Locator> {
    await tab('Order');
    await order.getByLabel('Size').fill(size);
    await order.getByLabel('Limit price').fill(present(touch().ask));
    return order.getByRole('button', { name: 'Send buy order' });
  }

  /** Each fills in its form, and gives the button that sends it. */
  const intentions: Record<string, () => Promise<Locator>> = {
    order: () => fillOrder('5'),
    async override() {
      await (await fillOrder('25')).click();
      await order.getByLabel('Reason for the override').fill('A client');
      return order.getByRole('button', { name: 'Override once' });
    },
    async crossingQuote() {
      await tab('Quote');
      await ticket.getByLabel('Ask price').fill(centsFrom(touch().ask, 50));
      await ticket.getByLabel('Bid price').fill(present(touch().ask));
      return ticket.getByRole('button', { name: 'Send quote' });
    },
    async striker() {
      const form = page.getByRole('form', { name: 'Hidden ticket' });
      await tab('Hidden');
      await form.getByText('Bid striker').click();
      await form.getByLabel('Visible price').fill(centsFrom(touch().bid, -5));
      await form.getByLabel('Hidden limit').fill(centsFrom(touch().ask, 2));
      return form.getByRole('button', { name: /SB1$/ });
    },
    async midOrder() {
      const form = page.getByRole('form', { name: 'Mid-price ticket' });
      await tab('Mid');
      await form.getByLabel('Limit price').fill(present(touch().ask));
      return form.getByRole('button', { name: 'Send buy at mid' });
    },
    async request() {
      await page
        .getByRole('navigation', { name: 'Screens' })
        .getByRole('button', { name: 'Requests' })
        .click();
      await page.getByLabel('Size 1').fill('10');
      return page.getByRole('button', { name: 'Ask 3 dealers' });
    },
  };

  for (const [name, prepare] of shuffled(random, Object.entries(intentions))) {
    const before = count;
    const presses = await hammer(session, await prepare());
    await quiet();
    expect(count - before, `${name} after ${presses.join(', ')}`).toBe(1);
    await page.keyboard.press('F9');
    await page.keyboard.press('Alt+1');
    await quiet();
  }
}

async function eachStopHolds({ page, rig, random, quiet }: Session): Promise<void> {
  const { row } = deskOf(page);
  const keys = (...names: string[]) =>
    names.reduce((done, name) => done.then(() => page.keyboard.press(name)), Promise.resolve());
  const panel = page.getByRole('region', { name: 'Automatic' });
  await keys('Alt+a');
  await panel.getByText('BE-OLO', { exact: true }).click();

  const typed = () => {
    const { bid, ask } = present(rig.view(touchTopic, OLO_2031));
    return [...centsFrom(bid, -3), 'Tab', ...centsFrom(ask, 3), 'Enter'];
  };
  const starts: Record<string, () => Promise<unknown>> = {
    resume: () => keys('F4', 'r'),
    suspendAndResume: () => keys('F4', 's', 'r'),
    step: () => keys('F4', 'w', 'w'),
    type: () => keys('F4', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowRight', ...typed()),
  };
  const stops: Record<string, () => Promise<unknown>> = {
    suspend: () => keys('s'),
    suspendTwice: () => keys('s', 's'),
    pullRow: () => keys('p'),
    pullAll: () => keys('F9'),
  };
  // None of these asks for a quote.
  const others: Record<string, () => Promise<unknown>> = {
    step: () => keys('F4', 'u', 'm'),
    async changePlan() {
      await panel.getByLabel('Refill after, s').fill(String(random.integer(1, 60)));
      await keys('Enter', 'Enter');
    },
    async palette() {
      await keys('Control+k');
      await page
        .getByRole('combobox', { name: 'Command or instrument' })
        .fill(random.pick(['quote', 'compliant', 'resume']));
      await keys('Enter', 'Escape');
    },
  };

  for (let round = 0; round < STOP_ROUNDS; round++) {
    const plan = { width: { kind: 'fixed', spread: '3' }, size: '10' } as const;
    if (round === 0 || random.chance(0.5)) await rig.call(startAutomatic, { isins: ISINS, plan });
    await row('22/10/31').click();
    await quiet();
    const otherRow = liveQuotes(rig, OLO_2027).length;
    const steps = [starts, starts, stops, others].map((kinds) => random.pick(Object.entries(kinds)));
    for (const [, step] of steps) await step();
    await quiet();
    await rig.runTo(rig.venue.nowUs + 61 * SECOND_US);
    await quiet();
    const names = steps.map(([name]) => name);
    expect([liveQuotes(rig, OLO_2031), liveQuotes(rig, OLO_2027).length], names.join(', ')).toEqual([
      [],
      names.includes('pullAll') ? 0 : otherRow,
    ]);
  }
}

test('a frozen page stops counting as a working window, until it thaws', async ({ page, rig }) => {
  const views = new ViewServer(systemClock, rig.core.registry);
  const working: number[] = [];
  const close = await show(page, views);
  await expect(deskOf(page).sheet).toBeVisible();
  views.attendance.on((count) => working.push(count));
  const browser = await page.context().newCDPSession(page);
  await browser.send('Debugger.enable');
  await browser.send('Debugger.pause');
  await expect.poll(() => working.at(-1)).toBe(0);
  expect(views.connected).toBe(1);
  await browser.send('Debugger.disable');
  await expect.poll(() => working.at(-1)).toBe(1);
  await close();
});

for (let seed = 1; seed <= SEEDS; seed++) {
  test(`no intention trades twice, and every stop holds (seed ${seed})`, async ({ page, rig }) => {
    // On a busy machine the test's presses come further apart than a hand's, so the page's clock runs slow.
    await page.addInitScript(() => {
      const now = performance.now.bind(performance);
      performance.now = () => now() / 20;
    });
    const core = new SlowCore(rig, new Random('delays', seed));
    const close = await show(page, core);
    const quiet = () => core.quiet(() => page.evaluate(() => new Promise(requestAnimationFrame)));
    const session = { page, rig, random: new Random('presses', seed), quiet };
    await test.step('intentions', () => eachIntentionSendsOnce(session));
    await test.step('stops', () => eachStopHolds(session));
    await close();
  });
}
