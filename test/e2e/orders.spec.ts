import { touchTopic } from '../../src/shared/desk/api';
import { listDays } from '../../src/main/storage/journal/folder';
import { eventsOfKinds, withDay } from '../../src/main/storage/records/reading';
import { asCounterparty, hit } from '../support/counterparty';
import { centsFrom, deskOf, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { isins: [OLO_2031], venue: { scenario: { takers: false } } } });

test('hidden size, a striker, the mid-price book, the grey market and a role, from click to record', async ({
  terminal,
  rig,
}) => {
  const { row, book, fills } = deskOf(terminal);
  const tab = (name: string | RegExp) => terminal.getByRole('tab', { name, exact: true });
  const orders = terminal.getByRole('table', { name: 'Orders' });
  const hidden = terminal.getByRole('form', { name: 'Hidden ticket' });
  const mid = terminal.getByRole('form', { name: 'Mid-price ticket' });
  const isin = OLO_2031;
  const { bid, ask } = rig.view(touchTopic, isin);
  await row('22/10/31').click();
  await tab(/^Orders/).click();

  await test.step('hidden size stays out of the book, and refills the quote', async () => {
    await tab('Hidden').click();
    await hidden.getByLabel('Bid price').fill(centsFrom(bid, 1));
    await hidden.getByLabel('Ask price').fill(centsFrom(ask, 3));
    await hidden.getByLabel('Bid hidden').fill('15');
    await hidden.getByRole('button', { name: 'Send H1' }).click();
    await expect(orders.getByRole('row', { name: /Quote H1 Buy 10 [\d. ]+ 15 .*Live/ })).toBeVisible();
    await expect(book.getByRole('row').nth(1).getByRole('img', { name: 'Own bid' })).toBeVisible();
    expect(rig.desk.instrument(isin).book.bids[0]).toEqual([centsFrom(bid, 1), '10']);
    await hit(rig, { isin, side: 'sell', limit: centsFrom(bid, 1), size: '10' });
    await expect(orders.getByRole('row', { name: /Quote H1 Buy 10 [\d. ]+ 5 .*Live/ })).toBeVisible();
  });

  await test.step('a striker takes a quote within its hidden limit', async () => {
    await hidden.getByText('Bid striker').click();
    await hidden.getByLabel('Visible price').fill(centsFrom(bid, -2));
    await hidden.getByLabel('Hidden limit').fill(centsFrom(ask, -2));
    await hidden.getByRole('button', { name: 'Send SB1' }).click();
    await expect(orders.getByRole('row', { name: 'Striker SB1' })).toContainText('Live');
    const offer = { price: centsFrom(ask, -2), size: '5' };
    await asCounterparty(rig, {
      kind: 'enterQuote',
      isin,
      quoteId: 'Q1',
      bid: null,
      ask: offer,
      marketMaking: true,
      asOfSeq: 0,
    });
    await expect(orders.getByRole('row', { name: 'Striker SB1 Buy 5 ' })).toBeVisible();
  });

  await test.step('a mid-price order rests, trades in part and is cancelled; a pull takes the next', async () => {
    await tab('Mid').click();
    const send = async () => {
      await mid.getByLabel('Size').fill('20');
      await mid.getByLabel('Limit price').fill(ask);
      await mid.getByRole('button', { name: 'Send buy at mid' }).click();
      await expect(mid.getByRole('status')).toContainText(/Resting\s*0 of 20/);
    };
    await send();
    await asCounterparty(rig, {
      kind: 'sendMidOrder',
      isin,
      orderType: 'midFillOrKill',
      side: 'sell',
      limit: bid,
      size: '10',
    });
    await expect(mid.getByRole('status')).toContainText('10 of 20 filled');
    await orders.getByRole('button', { name: 'Cancel' }).click();
    await expect(orders).toContainText('Cancelled');
    await send();
    await terminal.getByRole('button', { name: 'Pull all quotes' }).click();
    await expect(orders.getByRole('row')).toContainText(['State', 'Pulled', 'Cancelled']);
    await tab(/^Fills/).click();
    await expect(fills.getByRole('row', { name: 'Bought' })).toHaveCount(3);
    await expect(fills.getByRole('row', { name: 'Mid-price' })).toHaveCount(1);
  });

  await test.step('a grey-market bond is announced and called off', async () => {
    await terminal.keyboard.press('Control+k');
    await terminal.keyboard.type('grey market');
    await terminal.keyboard.press('Enter');
    const dialog = terminal.getByRole('dialog', { name: 'Grey market' });
    await dialog.getByRole('button', { name: 'Announce a simulated bond' }).click();
    await expect(dialog).toContainText('Trades are cancelled if the auction is');
    await dialog.getByRole('button', { name: 'Cancel the auction' }).click();
    await expect(row('Simulated 2032')).toContainText('VOID');
  });

  await test.step('a mid-price-only participant sees only its own ticket', async () => {
    await terminal.keyboard.press('Control+k');
    await terminal.keyboard.type('Open the settings');
    await terminal.keyboard.press('Enter');
    await terminal.getByText('Roles', { exact: true }).click();
    await terminal.getByLabel('Role in OLO').selectOption('midPriceOnly');
    await terminal.getByRole('button', { name: 'Save' }).click();
    await expect(terminal.getByText('Saved', { exact: true })).toBeVisible();
    await terminal.keyboard.press('Alt+1');
    await expect(mid).toBeVisible();
    for (const name of ['Quote', 'Order', 'Hidden']) await expect(tab(name)).toHaveCount(0);
  });

  await test.step('the record has it all', async () => {
    await rig.core.recorder.durable();
    const [{ path }] = listDays(rig.core.dataDir, 'practice');
    const events = withDay(path, (reader) =>
      eventsOfKinds(reader, ['enterQuote', 'midOrder', 'greyMarket', 'settingChanged']),
    );
    expect(events).toMatchObject([
      { quoteId: 'H1', bid: { hiddenSize: '15' } },
      { quoteId: 'SB1', bid: { strikerLimit: centsFrom(ask, -2) } },
      ...['resting', 'resting', 'cancelled', 'resting', 'pulled'].map((state) => ({
        kind: 'midOrder',
        state,
      })),
      { auction: 'announced' },
      { auction: 'cancelled' },
      { name: 'roles', value: { roles: { OLO: 'midPriceOnly' } } },
    ]);
  });
});
