import { enterQuote } from '../../src/shared/desk/api';
import { MINUTE_US } from '../../src/shared/market/time';
import { asCounterparty, hit } from '../support/counterparty';
import { OLO_2031 as isin } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { time: '09:00', isins: [isin], venue: { scenario: { populated: false } } } });

test('a fill is marked out, and charged the fees that were typed', async ({ terminal, rig }) => {
  const theirs = { bid: { price: '95.00', size: '50' }, ask: { price: '95.20', size: '50' } };
  await asCounterparty(rig, {
    kind: 'enterQuote',
    isin,
    quoteId: 'M',
    ...theirs,
    marketMaking: false,
    asOfSeq: 1e9,
  });
  const ours = { bid: '95.04', bidSize: '10', ask: '95.18', askSize: '10' };
  await rig.call(enterQuote, { isin, quoteId: 'Q1', ...ours, marketMaking: true });
  await rig.runTo(rig.venue.nowUs + MINUTE_US);
  await hit(rig, { isin, side: 'sell', limit: '95.04', size: '10' });

  await terminal.getByRole('navigation').getByText('Costs').click();
  const row = terminal.getByRole('row', { name: /^BE-OLO/ }).first();
  await expect(row).toContainText(/\+6,000.*Not yet.*Unknown/);
  await row.getByRole('button', { name: 'Enter the terms' }).click();
  await terminal.getByRole('button', { name: 'Enter the terms of BE-OLO' }).click();
  await terminal.getByLabel('Passive fee').fill('2,5');
  await terminal.getByLabel('Aggressor fee').fill('10');
  await terminal.getByLabel('Fixed rebate').fill('12,800');
  await terminal.getByRole('button', { name: 'Record', exact: true }).dblclick();
  await expect(terminal.getByRole('button', { name: 'Withdraw the terms of BE-OLO' })).toHaveCount(1);

  await rig.runTo(rig.venue.nowUs + 5 * MINUTE_US);
  await terminal.getByRole('tab', { name: 'Month and quarters' }).click();
  await expect(row).toContainText(/25\s*\+5,975\s*12,800/);
  await expect(terminal.getByRole('img', { name: /in each quarter/ }).locator('canvas')).toBeVisible();

  await terminal.getByRole('tab', { name: 'Mark-outs' }).click();
  await terminal.getByText('Trader', { exact: true }).click();
  await expect(terminal.getByRole('row', { name: /^TRD1/ })).toContainText(/(\+6,000\s*){3}Not yet/);
});
