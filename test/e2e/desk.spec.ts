import { touchTopic } from '../../src/shared/desk/api';
import { hit } from '../support/counterparty';
import { centsFrom, deskOf, liveQuotes, OLO_2027, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { isins: [OLO_2027, OLO_2031], venue: { scenario: { takers: false } } } });

test('a trader quotes, breaks the size rule, sees why, is filled and pulls', async ({ terminal, rig }) => {
  const { row, book, ticket, monitor, fills } = deskOf(terminal);
  const bond = row('22/10/31');
  const touch = rig.view(touchTopic, OLO_2031);
  // Under the floor, since an uncalibrated estimate makes no wider quote sure.
  const [bid, ask] = [centsFrom(touch?.bid, 2), centsFrom(touch?.ask, -2)];
  await expect(terminal.getByRole('banner')).toContainText('PRACTICE');
  await expect(bond).toHaveCSS('font-variant-numeric', 'tabular-nums');

  await test.step('quote, and see it in the book', async () => {
    await expect(bond).toContainText('No quote');
    await bond.click();
    await ticket.getByLabel('Bid price').fill(bid);
    await ticket.getByLabel('Ask price').fill(ask);
    await expect(ticket).toContainText(/If sent:\s*Counts/);
    await ticket.getByRole('button', { name: 'Send quote' }).click();
    await expect(bond).toContainText('Counts');
    const best = book.getByRole('row').nth(1);
    await expect(best).toContainText(bid);
    await expect(best.getByRole('img', { name: /^Own (bid|ask)$/ })).toHaveCount(2);
  });

  await test.step('break the size rule, and be told before and after', async () => {
    await ticket.getByLabel('Ask size').fill('20');
    await expect(ticket).toContainText('Sizes 10 and 20 differ by 100%; the Strategy allows 50%');
    await ticket.getByLabel('Ask size').press('Enter');
    await expect(bond).toContainText('Sizes differ 100%');
    await rig.runTo('08:31');
    await expect(monitor).toContainText('Sizes 10 and 20 differ by 100%');
    await expect(monitor.getByRole('img', { name: /^Strategy: .*Sizes differ 0:01:00/ })).toBeVisible();
    await monitor.getByTitle('Sizes differ, 08:30:00 to 08:31:00').last().dispatchEvent('click');
    await expect(monitor.getByRole('button', { name: 'Replay from 08:30:00' })).toBeVisible();
  });

  await test.step('a fill that leaves a side too small shows at once', async () => {
    await ticket.getByLabel('Bid price').fill(centsFrom(rig.view(touchTopic, OLO_2031)?.ask, -1));
    await ticket.getByLabel('Ask price').fill(centsFrom(rig.view(touchTopic, OLO_2031)?.ask, 9));
    await ticket.getByLabel('Ask size').fill('10');
    await ticket.getByLabel('Ask size').press('Enter');
    await expect(bond).not.toContainText('Sizes differ');
    await hit(rig, { isin: OLO_2031, side: 'sell', limit: bid, size: '5' });
    await expect(bond).toContainText('Too small: 5 < 10');
    await expect(fills.getByRole('row').nth(1)).toContainText(/22\/10\/31.*Bought\s*5\s/);
  });

  await test.step('pull', async () => {
    await terminal.getByRole('button', { name: 'Pull all quotes' }).click();
    await expect(terminal.getByRole('banner')).toContainText('Venue confirmed 1 quote pulled');
    await expect(bond).toContainText('No quote');
    expect(liveQuotes(rig, OLO_2031)).toEqual([]);
  });
});

test('a refusal shows beside the quote, and a limit gives way only to a reason', async ({
  terminal,
  rig,
}) => {
  const { row, ticket } = deskOf(terminal);
  const touch = rig.view(touchTopic, OLO_2027);
  const [bid, ask] = [centsFrom(touch?.bid, -5), centsFrom(touch?.ask, 5)];
  const send = ticket.getByRole('button', { name: 'Send quote' });
  await ticket.getByLabel('Bid price').fill(ask);
  await ticket.getByLabel('Ask price').fill(bid);
  await send.click();
  await expect(row('22/10/27')).toContainText('Refused: The quote is crossed');
  await expect(ticket.getByLabel('Reason for the override')).toBeHidden();

  await ticket.getByLabel('Bid price').fill(bid);
  await ticket.getByLabel('Ask price').fill(ask);
  await ticket.getByLabel('Bid size').fill('120');
  await send.click();
  await expect(ticket.getByRole('button', { name: 'Override once' })).toBeDisabled();
  expect(liveQuotes(rig, OLO_2027)).toEqual([]);
  await ticket.getByLabel('Reason for the override').fill('Agreed with the head of desk');
  await ticket.getByRole('button', { name: 'Override once' }).click();
  await expect.poll(() => liveQuotes(rig, OLO_2027)).toEqual([`120 ${bid}/${ask} 10`]);

  rig.link.unplugged = true;
  rig.link.cut();
  await expect(terminal.getByText('The link is down, so prices and quotes are stale')).toBeVisible();
  await expect(send).toBeDisabled();
});

test('the layout and the theme are kept, and a second window has its own selection', async ({ terminal }) => {
  const { sheet, row } = deskOf(terminal);
  const width = async () => Math.round((await sheet.boundingBox())?.width ?? 0);
  const command = async (words: string) => {
    await terminal.keyboard.press('ControlOrMeta+k');
    await terminal.getByRole('combobox', { name: 'Command or instrument' }).fill(words);
    await terminal.keyboard.press('Enter');
  };
  await expect(row('22/10/27')).toBeVisible();
  const standard = await width();
  await terminal.mouse.move(standard + 6, 400);
  await terminal.mouse.down();
  await terminal.mouse.move(standard - 194, 400);
  await terminal.mouse.up();
  await expect.poll(width).toBe(standard - 200);
  // Leaving the desk saves the layout at once.
  await terminal.getByRole('navigation').getByRole('button', { name: 'Settings' }).click();
  await command('light themes');
  await expect(terminal.locator('html')).toHaveAttribute('data-theme', 'light');

  await terminal.reload();
  await terminal.getByRole('navigation').getByRole('button', { name: 'Desk' }).click();
  await expect.poll(width).toBe(standard - 200);
  await expect(terminal.locator('html')).toHaveAttribute('data-theme', 'light');
  await command('reset the layout');
  await expect.poll(width).toBe(standard);

  const [second] = await Promise.all([terminal.waitForEvent('popup'), command('another window')]);
  await deskOf(second).row('22/10/31').click();
  await expect(deskOf(second).row('22/10/31')).toHaveAttribute('aria-selected', 'true');
  await expect(row('22/10/27')).toHaveAttribute('aria-selected', 'true');
  await second.close();
});
