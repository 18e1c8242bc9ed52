import type { Page } from '@playwright/test';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { SECOND_US } from '../../src/shared/market/time';
import { recorded } from '../support/recorded';
import { BILL, OLO_2027, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({
  practice: {
    time: '10:00',
    isins: [OLO_2027, OLO_2031, BILL],
    venue: { startAt: '10:00', colleague: true, scenario: { takers: false, activity: 0.1 } },
  },
});

async function wait(rig: Rig, seconds: number) {
  await rig.settle();
  await rig.runTo(rig.venue.nowUs + seconds * SECOND_US);
}

async function requestsOf(page: Page) {
  const tab = page.getByRole('navigation').getByText('Requests');
  await tab.click();
  return {
    card: (name: string) => page.getByRole('article', { name }),
    ended: page.getByRole('region', { name: 'Ended today' }),
    provoke: (name: string) =>
      page.getByRole('group', { name: 'Receive a simulated request' }).getByRole('button', { name }).click(),
  };
}

test('requests for quote are answered, sent, traded and left to expire, and all is recorded', async ({
  terminal,
  rig,
}) => {
  const { card, ended, provoke } = await requestsOf(terminal);
  await provoke('Outright');
  await expect(card('Outright')).toContainText('1:30 left');
  await expect(terminal.getByRole('navigation').locator('.count')).toHaveText('1');
  await expect(card('Outright').getByRole('textbox')).toHaveValue(/\d\.\d\d/);
  await card('Outright').getByRole('button', { name: 'Send answer' }).click();
  await expect(card('Outright')).toContainText('Our answer is firm');
  await provoke('Butterfly');

  const ticket = terminal.getByRole('form', { name: 'Request for quote' });
  await ticket.getByText('Switch').click();
  await ticket.getByRole('button', { name: 'Ask 3 dealers' }).click();
  await expect(card('Switch')).toContainText('0 of 3 quote');
  await wait(rig, 10);
  await expect(card('Switch')).toContainText('3 of 3 quote');
  await card('Switch')
    .getByRole('button', { name: /^Trade best/ })
    .first()
    .click();
  await expect(ended.getByRole('row', { name: /Switch, sent/ })).toContainText('Traded');

  await terminal.getByRole('tab', { name: 'Click to trade' }).click();
  await terminal.getByRole('button', { name: "Show dealers' prices" }).click();
  await terminal
    .getByRole('button', { name: /^buy at/ })
    .first()
    .click();
  await expect(ended.getByRole('row', { name: /Click-to-trade/ })).toContainText('Traded');

  await wait(rig, 111);
  await expect(ended.getByRole('row', { name: /Butterfly/ })).toContainText('Expired unanswered');
  expect(
    (await recorded(rig, 'answerRfq', 'sendRfq', 'acceptRfq', 'clickToTrade')).map(({ kind }) => kind),
  ).toEqual(['answerRfq', 'sendRfq', 'acceptRfq', 'clickToTrade']);
  await ended
    .getByRole('row', { name: /Switch, sent/ })
    .getByRole('button')
    .click();
  await expect(terminal.getByText(/MT5(18|41|43)/).first()).toBeVisible();
});

test('a trade is registered from scratch, and from best after a counter, and both are recorded', async ({
  terminal,
  rig,
}) => {
  const { card, ended } = await requestsOf(terminal);
  await terminal.getByRole('tab', { name: 'Register a trade' }).click();
  const ticket = terminal.getByRole('form', { name: 'Trade registration' });
  const [[bid]] = rig.desk.instrument(OLO_2031).book.bids;
  async function send() {
    await ticket.getByLabel('Price').fill(bid);
    await ticket.getByRole('button', { name: 'Send for registration' }).click();
  }
  await ticket.getByLabel('Instrument').selectOption(OLO_2031);
  await ticket.getByLabel('Counterparty').selectOption('DEALER1');
  await ticket.getByLabel('Agreed at').fill('09:44');
  await send();
  await expect(ticket.getByRole('alert')).toContainText('within 15 minutes');
  await ticket.getByLabel('Agreed at').fill('09:50');
  await send();
  await expect(card('From scratch')).toContainText('5:00 left');

  await ticket.getByText('From best', { exact: true }).click();
  await send();
  await expect(card('From best')).toContainText('Waiting for them');
  await wait(rig, 10);
  await expect(card('From best')).toContainText('They counter');
  await card('From best')
    .getByRole('button', { name: /^Accept: buy 5/ })
    .click();
  await expect(ended.getByRole('row', { name: /Registered/ })).toHaveCount(2);

  expect(await recorded(rig, 'fill')).toMatchObject(
    Array(2).fill({ facility: 'registration', side: 'buy', size: '5', marketMaking: false }),
  );
  expect(await recorded(rig, 'registerFromScratch')).toMatchObject([
    { agreedUs: Date.parse('2022-03-15T08:50:00Z') * 1000 },
  ]);
});
