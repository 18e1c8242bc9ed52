import { FOUR_SCHEMES, libraryWith } from '../support/schemes';
import { violationsIn } from './axe';
import { deskOf } from './desk-page';
import { expect, test } from './terminal';

test.use({
  practice: {
    time: '11:00',
    isins: [],
    venue: { library: libraryWith(FOUR_SCHEMES), scenario: { takers: false } },
  },
});

test('one advised quote serves four schemes, and each has its own figures', async ({ terminal }) => {
  const { row, ticket, monitor } = deskOf(terminal);
  const bond = row('01/06/27');
  await bond.getByRole('rowheader').click();
  await expect(bond).toContainText(/At risk.*Start by 12:30/s);
  await expect(monitor.getByRole('button', { pressed: true })).toContainText('Debt office');

  await terminal.keyboard.press('a');
  await ticket.getByRole('button', { name: 'Send quote' }).click();
  await expect(bond).toContainText('On course');
  await monitor.getByRole('button', { name: /Dealers/ }).click();
  await expect(monitor.getByRole('table')).toContainText(/Dealers.*of 3:00.*bp/s);
  expect(await violationsIn(terminal)).toEqual([]);

  await terminal.evaluate(() => (location.hash = 'obligations'));
  await terminal.getByRole('combobox', { name: 'Scheme' }).selectOption('XA legal everyDay month');
  await expect(terminal.getByRole('table', { name: 'Groups' })).toContainText(/Days met.*XA-BONDS/s);
});
