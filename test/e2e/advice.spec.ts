import type { Rig } from '../../src/main/hosts/practice/rig';
import { adviseQuote, enterQuote, monitorTopic } from '../../src/shared/desk/api';
import { MINUTE_US } from '../../src/shared/market/time';
import { deskOf, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { time: '12:10', isins: [OLO_2031], venue: { scenario: { takers: false } } } });

async function followMarket(rig: Rig, isin: string) {
  if (!rig.view(monitorTopic, isin)?.schemes.some(({ outlook }) => outlook.advice)) return;
  const advised = await rig.call(adviseQuote, { isin });
  await rig.call(enterQuote, { isin, quoteId: 'Q1', marketMaking: true, ...advised });
}

test('a day at risk is saved by following the advice', async ({ terminal, rig }) => {
  const { row, ticket } = deskOf(terminal);
  const bond = row('22/10/31');
  const why = terminal.getByRole('dialog', { name: /^Why/ });
  await expect(bond).toContainText(/At risk.*Start by 12:30/s);

  await test.step('an alert comes ahead of the latest start', async () => {
    await rig.runTo('12:20');
    await terminal
      .getByRole('banner')
      .getByRole('button', { name: /Latest start is near/ })
      .click();
    await terminal.getByRole('button', { name: 'Acknowledge', exact: true }).click();
    await expect(terminal.getByRole('region', { name: 'Alerts' })).toContainText('TRD1 at 12:20');
  });

  await test.step('Why shows the sums, and puts the advice in the ticket', async () => {
    await terminal.getByRole('button', { name: 'Why: Commitments' }).click();
    await expect(why).toContainText('0:00:00 of 5:00:00');
    await expect(why).toContainText('mean × 1.25');
    await why.getByRole('button', { name: 'Use advice' }).click();
    await expect(ticket).toContainText(/If sent:\s*Counts/);
    await ticket.getByRole('button', { name: 'Send quote' }).click();
    await expect(bond).toContainText('On course');
  });

  await test.step("the ticket's own button puts the advice back", async () => {
    const size = ticket.getByLabel('Bid size');
    await size.fill('7');
    await ticket.getByRole('button', { name: 'Use advice' }).click();
    await expect(size).toHaveValue('10.5');
  });

  await test.step("the venue's report confirms it", async () => {
    // The market moves, so the trader follows it.
    for (let minutes = 0; minutes < 305; minutes += 5) {
      await rig.runTo(rig.venue.nowUs + 5 * MINUTE_US, 5 * MINUTE_US);
      await followMarket(rig, OLO_2031);
    }
    await rig.finishDay();
    await expect(bond).toContainText('Met');
    expect(rig.view(monitorTopic, OLO_2031)?.schemes[0].figures).toMatchObject({
      capBasis: 'final',
      ratio: 1,
    });
  });
});
