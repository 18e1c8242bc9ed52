import { touchTopic } from '../../src/shared/desk/api';
import { hit } from '../support/counterparty';
import { BILL, centsFrom, deskOf, liveQuotes, OLO_2027, OLO_2031 } from './desk-page';
import { expect, test } from './terminal';

test.use({ practice: { isins: [OLO_2027, OLO_2031, BILL], venue: { scenario: { takers: false } } } });

test('a morning by keyboard alone', async ({ terminal, rig }) => {
  const { keyboard } = terminal;
  const { sheet, row, ticket, order, fills } = deskOf(terminal);
  const press = async (...keys: string[]) => {
    for (const key of keys) await keyboard.press(key);
  };
  const touch = rig.view(touchTopic, OLO_2027);
  // Well outside the market, so that no maker trades with it as the morning goes on.
  const [bid, ask] = [centsFrom(touch?.bid, -60), centsFrom(touch?.ask, 60)];
  const expectQuote = (size: number, bidCents: number, askCents: number) =>
    expect
      .poll(() => liveQuotes(rig, OLO_2027))
      .toEqual([`${size} ${centsFrom(bid, bidCents)}/${centsFrom(ask, askCents)} ${size}`]);
  await expect(row('22/10/27')).toContainText('No quote');
  await expect(sheet).toBeFocused();

  await test.step('type a quote into the sheet, with decimal commas, while the market ticks', async () => {
    await keyboard.type(bid.replace('.', ','));
    await rig.runTo('08:40');
    await expect(terminal.getByRole('banner')).toContainText('08:40:00');
    await expect(sheet.getByLabel('Bid', { exact: true })).toBeFocused();
    await press('Tab');
    await keyboard.type(ask.replace('.', ','));
    await press('Enter');
    await expectQuote(10, 0, 0);
    await expect(sheet).toBeFocused();
  });

  await test.step('widen, tighten, skew, step and resize it', async () => {
    await press('w', 'w');
    await expectQuote(10, -2, 2);
    await press('Shift+T');
    await expectQuote(10, 3, -3);
    await press('u', 'ArrowRight', 'Alt+ArrowUp');
    await expectQuote(10, 4, -1);
    await press('m', 'm', 'm', 'l');
    await expectQuote(11, 4, -1);
  });

  await test.step('find the next bond and send the advised quote', async () => {
    await press('/');
    await keyboard.type('2031');
    await press('Enter');
    await expect(row('22/10/27')).toBeHidden();
    await press('a');
    await expect(ticket.getByLabel('Bid price')).toBeFocused();
    await press('Enter');
    await expect(row('22/10/31')).toContainText('Counts');
  });

  await test.step('a fill does not touch what is being typed', async () => {
    await press('Tab', 'Tab');
    await keyboard.type('1');
    await hit(rig, {
      isin: OLO_2031,
      side: 'sell',
      limit: await ticket.getByLabel('Bid price').inputValue(),
      size: '500',
    });
    await expect(row('22/10/31')).toContainText('One side');
    await keyboard.type('2,5');
    await expect(ticket.getByLabel('Ask size')).toHaveValue('12,5');
    await press('Escape', 'F3', 'Escape');
  });

  await test.step('suspend and resume the group', async () => {
    await press('g', 's');
    await expect(sheet.getByText('Suspended')).toHaveCount(2);
    await press('r');
    await expectQuote(11, 4, -1);
  });

  await test.step('buy a bill, which is quoted in yield, at a price', async () => {
    await press('ControlOrMeta+k');
    await keyboard.type('BGTB');
    await press('Enter');
    await expect(row('BGTB')).toHaveAttribute('aria-selected', 'true');
    await expect(sheet).toBeFocused();
    await press('o');
    await expect(order.getByLabel('Limit yield')).toBeFocused();
    await press('Tab');
    await keyboard.type('100,1');
    // (100 / 100.1 - 1) × 360 / 56 days is -0.6422%, and a buyer's limit rounds to the higher yield.
    await expect(order.getByLabel('Limit yield')).toHaveValue('-0.642');
    await press('Enter');
    await expect(fills.getByRole('row').nth(1)).toContainText(/BGTB.*Bought\s*2\.5/);
  });

  await test.step('pull everything from inside a dialog on another screen', async () => {
    await press('Alt+2', 'F1');
    await expect(terminal.getByRole('dialog')).toContainText('Widen the selection');
    await press('F9');
    await expect(terminal.getByRole('banner')).toContainText('Venue confirmed 2 quotes pulled');
    await press('Escape', 'F4');
    await expect(sheet).toBeFocused();
  });
});
