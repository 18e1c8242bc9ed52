import { enterQuote, touchTopic } from '../../src/shared/desk/api';
import { holdingOf } from '../../src/shared/trading/positions/position';
import { present } from '../support/present';
import { centsFrom, deskOf, liveQuotes, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { time: '09:10', isins: [OLO_2031], venue: { scenario: { takers: false } } } });

test('nothing stops unasked, and forms show back and question what they read', async ({ terminal, rig }) => {
  const { bid, ask } = present(rig.view(touchTopic, OLO_2031));
  const button = (name: string) => terminal.getByRole('button', { name, exact: true });
  const screen = (name: string) =>
    terminal.getByRole('navigation', { name: 'Screens' }).getByRole('button', { name }).click();
  const question = terminal.getByRole('dialog', { name: 'Did you mean this?' });
  async function palette(search: string) {
    await terminal.keyboard.press('Control+k');
    await terminal.getByRole('combobox', { name: 'Command or instrument' }).fill(search);
    await terminal.keyboard.press('Enter');
  }
  const sides = { bid: centsFrom(bid, -2), bidSize: '10', ask: centsFrom(ask, 2), askSize: '10' };
  await rig.call(enterQuote, { isin: OLO_2031, quoteId: 'Q1', marketMaking: true, ...sides });
  await expect(deskOf(terminal).sheet).toBeVisible();

  await test.step('the palette acts only on what is named', async () => {
    await palette('quote');
    await palette('all quotes');
    await expect(terminal.getByText('These act at once')).toBeVisible();
    await terminal.keyboard.press('Escape');
  });

  await test.step('a role that forbids a live quote is asked about', async () => {
    await screen('Settings');
    await terminal.getByText('Roles', { exact: true }).click();
    await terminal.getByLabel('Role in OLO').selectOption('priceTaker');
    await button('Save').dblclick();
    await expect(question).toContainText('1 live quote');
    await terminal.keyboard.press('Enter');
    await button('Go back').click();
    expect(liveQuotes(rig, OLO_2031)).toHaveLength(1);
  });

  await test.step('a limit is read with its separators, or not at all', async () => {
    await terminal.getByText('Limits', { exact: true }).click();
    await terminal.getByLabel('DV01 of a bond, EUR').fill('500,000');
    await expect(terminal.getByText('500,000 EUR per bp')).toBeVisible();
    const position = terminal.getByLabel('Net position in a bond, EUR');
    await position.fill('1.500');
    await position.press('Enter');
    await expect(terminal.getByText('Type 1.5 or 1500')).toBeVisible();
    await position.fill('1 500');
    await position.press('Enter');
    const why = terminal.getByRole('dialog', { name: 'Why?' });
    await expect(why).toContainText('Net position in a bond, million EUR: 1,000 → 1,500');
    await why.getByLabel('Reason').fill('An auction');
    await why.getByLabel('Reason').press('Enter');
    await expect(terminal.getByText('Saved', { exact: true })).toBeVisible();
    expect(JSON.stringify(rig.core.facts.limits)).toMatch(/"maxPosition":"1500","maxBondDv01":"500000"/);
  });

  await test.step('a telephone trade is questioned, corrected and withdrawn', async () => {
    const held = () => holdingOf(rig.desk, OLO_2031).nominal / 1e6;
    await screen('Trades');
    await terminal.getByRole('button', { name: 'Record a telephone trade' }).click();
    const dialog = terminal.getByRole('dialog', { name: /telephone/ });
    await dialog.getByLabel("The venue's trade id").fill('T1');
    await dialog.getByLabel('Size').fill('500');
    await dialog.getByLabel('Price').fill(present(ask));
    await dialog.getByLabel('Brussels time').fill('9:05');
    await expect(dialog).toContainText(/500 million EUR.*Read as 09:05/);
    await button('Record the trade').click();
    await expect(question).toContainText('over the limit');
    await button('Yes, go ahead').click();
    await button('Correct or withdraw…').click();
    await dialog.getByLabel('Size').fill('5');
    await dialog.getByLabel('Reason').fill('Misheard');
    await button('Record the correction').click();
    await expect.poll(held).toBe(5);
    await button('Correct or withdraw…').click();
    await dialog.getByLabel('Reason').fill('Not ours');
    await button('Withdraw the trade').click();
    await expect.poll(held).toBe(0);
  });

  await test.step('a double click on Suspend does not resume', async () => {
    await screen('Desk');
    await deskOf(terminal).ticket.getByRole('button', { name: 'Suspend' }).dblclick({ delay: 150 });
    await expect(deskOf(terminal).ticket.getByRole('button', { name: 'Resume' })).toBeVisible();
    expect(liveQuotes(rig, OLO_2031)).toEqual([]);
    await palette('pull all');
    await expect(terminal.getByText('Venue confirmed 1 quote pulled')).toBeVisible();
  });
});
