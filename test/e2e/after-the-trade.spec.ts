import type { Page } from '@playwright/test';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { MINUTE_US } from '../../src/shared/market/time';
import { recorded } from '../support/recorded';
import { OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

const LINKER = 'DK0009923724';
const LONG_ID = 'TEL-1-TOO-LONG-FOR-ITS-COLUMN';

test.use({
  practice: {
    time: '10:00',
    isins: [OLO_2031, LINKER],
    venue: { startAt: '10:00', colleague: true, scenario: { takers: false } },
  },
});

async function drill(page: Page, name: string) {
  await page.getByRole('button', { name: 'Drills' }).click();
  await page
    .getByRole('dialog', { name: 'Drills' })
    .getByRole('button', { name: new RegExp(`^${name}`) })
    .dblclick();
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

async function wait(rig: Rig, minutes: number) {
  await rig.settle();
  await rig.runTo(rig.venue.nowUs + minutes * MINUTE_US);
}

function open(page: Page, screen: string) {
  return page.getByRole('navigation').getByText(screen).click();
}

test('a halt and a notice show on the desk with their effect, and are recorded', async ({
  terminal,
  rig,
}) => {
  await drill(terminal, 'Halt');
  await terminal.getByRole('button', { name: 'Show the halt' }).click();
  const limits = terminal.getByRole('region', { name: 'Breakers' });
  await expect(limits).toContainText('static circuit breaker');
  await expect(limits).toContainText('Expected to end at 10:06');
  await expect(limits).toContainText('unless the venue accepts an exemption');
  await expect(limits.getByRole('row', { name: /Static/ })).toContainText('14% of price');
  await terminal.getByRole('tab', { name: 'Order', exact: true }).click();
  const ticket = terminal.getByRole('form', { name: 'Order ticket' });
  await expect(ticket).toContainText('Halted: static circuit breaker');
  await wait(rig, 6);
  await expect(ticket).not.toContainText('Halted');
  await expect(limits).not.toContainText('Halted since');

  await drill(terminal, 'Exceptional circumstances');
  await terminal.getByRole('button', { name: 'Show notices' }).click();
  await expect(terminal.getByRole('table', { name: 'Halts and notices' })).toContainText(
    'cut out of the window',
  );
  await expect(terminal.getByRole('grid', { name: 'Quote sheet' })).toContainText('Exempt');
  expect(await recorded(rig, 'halt', 'haltEnded', 'notice')).toMatchObject([
    { kind: 'halt', haltType: 'static' },
    { kind: 'haltEnded' },
    { notice: { type: 'exceptionalCircumstances' } },
  ]);
});

test('a fat finger is cancelled by poll, and a counterparty and a poll are answered', async ({
  terminal,
  rig,
}) => {
  await drill(terminal, 'Fat-finger fill');
  await open(terminal, 'Trades');
  const row = terminal.getByRole('table', { name: 'Blotter' }).getByRole('row', { name: /Sell/ });
  await expect(row).toContainText('5:00 left');
  await wait(rig, 1);
  await expect(row).toContainText('4:00 left');
  await row.click();
  await terminal.getByRole('button', { name: 'Cancel trade' }).click();
  const dialog = terminal.getByRole('dialog');
  const quotes = ['108.60/109.60', '108.50/109.65', '107.90/109.50', '108.25/109.30', '108.30/109.20'];
  for (const [at, quote] of quotes.entries()) await dialog.getByLabel(`Bank ${at + 1}`).fill(quote);
  await expect(dialog.getByRole('group', { name: 'Our own figures' })).toContainText('low limit of 107.59');
  await expect(dialog.getByLabel('Drafted email')).toHaveValue(/We sold: 10 million EUR[^]*110\.11/);
  await dialog.getByRole('button', { name: 'Send to the practice venue' }).click();
  await expect(row).toContainText('Cancellation asked');
  await wait(rig, 2);
  await expect(row).toContainText('Cancelled');
  await expect(terminal.getByRole('group', { name: "The venue's figures" })).toContainText(
    'can be cancelled',
  );

  await drill(terminal, 'Counterparty');
  await terminal.getByRole('button', { name: 'Show the trade' }).click();
  await terminal.getByRole('button', { name: 'Agree to cancel' }).click();
  await expect(terminal.getByRole('list', { name: 'Steps of the request' })).toContainText(
    'Both sides agreed',
  );

  await drill(terminal, 'Poll of us');
  await wait(rig, 1);
  await terminal.getByRole('button', { name: 'Answer the poll' }).click();
  await dialog.getByRole('button', { name: 'Send the answer' }).click();
  await expect(dialog).toHaveCount(0);
  expect(await recorded(rig, 'fill', 'tradeCancelled', 'answerPoll')).toMatchObject([
    { kind: 'fill' },
    { kind: 'tradeCancelled', cause: 'poll' },
    { kind: 'fill' },
    { kind: 'tradeCancelled', cause: 'agreement' },
    { kind: 'answerPoll' },
  ]);
});

test('a trade is confirmed, listed for settlement and counted in the statistics', async ({
  terminal,
  rig,
}) => {
  await drill(terminal, 'Fat-finger fill');
  await open(terminal, 'Trades');
  await terminal.getByRole('row', { name: /Sell/ }).click();
  const confirmation = terminal.getByRole('group', { name: 'Confirmation' });
  for (const text of ['17 Mar 2022', 'MT518', 'Anonymous']) await expect(confirmation).toContainText(text);

  await terminal.getByRole('button', { name: 'Record a telephone trade' }).click();
  const dialog = terminal.getByRole('dialog');
  await dialog.getByLabel('Instrument').selectOption(LINKER);
  const typed = { "The venue's trade id": LONG_ID, Size: '25', Price: '110', 'Brussels time': '09:58' };
  for (const [label, text] of Object.entries(typed))
    await dialog.getByLabel(label, { exact: true }).fill(text);
  await dialog.getByRole('button', { name: 'Record the trade' }).click();
  await expect(terminal.getByRole('dialog', { name: 'Did you mean this?' })).toContainText('from the mid of');
  await terminal.getByRole('button', { name: 'Yes, go ahead' }).click();
  await expect(confirmation).toContainText('No index ratio');

  await terminal.getByRole('tab', { name: 'Settlement' }).click();
  const kroner = terminal.getByRole('table', { name: 'Totals by date' }).getByRole('row', { name: /DKK/ });
  await expect(kroner).toContainText('1 without an index ratio');
  await terminal.getByLabel('Index ratio of').fill('1.05');
  await terminal.getByRole('button', { name: 'Save ratio' }).click();
  // 25,000,000 × (110 + 0.1 × 122 ÷ 365) ÷ 100 × 1.05.
  await expect(kroner).toContainText('-28,883,773.97');
  const toSettle = terminal.getByRole('table', { name: 'Trades to settle' });
  const id = toSettle.getByRole('cell', { name: /^T20220315-/ });
  expect(await id.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
  await terminal.getByRole('searchbox').fill(' tel-1');
  await expect(toSettle.getByRole('row')).toContainText(['Trade', LONG_ID]);
  await expect(id).toHaveCount(0);
  const cut = toSettle.getByRole('cell', { name: LONG_ID });
  await cut.hover();
  await expect(cut).toHaveAttribute('title', LONG_ID);

  await terminal.getByRole('tab', { name: 'Statistics' }).click();
  await expect(
    terminal
      .getByRole('row', { name: new RegExp(OLO_2031) })
      .getByRole('cell')
      .nth(8),
  ).toHaveText('10');
  await terminal.getByRole('tab', { name: 'Instruments' }).click();
  await expect(terminal.getByRole('row', { name: new RegExp(LINKER) })).toContainText('DKK');
  await terminal.getByRole('tab', { name: 'Participants' }).click();
  await expect(terminal.getByRole('table', { name: 'Participants' })).toContainText('FIRM (us)');
  expect(await recorded(rig, 'confirmation', 'phoneTrade', 'indexRatioEntered')).toMatchObject([
    { route: 'MT518', counterparty: null },
    { tradeId: LONG_ID },
    { indexRatio: '1.05' },
  ]);
});
