import type { Page } from '@playwright/test';
import { othersMid } from '../../src/shared/desk/others-book';
import { violationsIn } from './axe';
import { expect, test } from './terminal';

const OLO = 'BE0000352618';
const LONGER = 'BE0000350596';

test.use({ practice: { time: '08:45', isins: [OLO, LONGER], venue: { scenario: { takers: false } } } });

async function expectAccessible(page: Page) {
  const violations = await violationsIn(page, '.automatic');
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

test('quotes a group around pasted prices, meets a limit, and waits for the trader after a pull', async ({
  terminal,
  rig,
}) => {
  const sheet = terminal.getByRole('grid', { name: 'Quote sheet' });
  const screens = terminal.getByRole('navigation', { name: 'Screens' });
  const marks = (words: string) => sheet.getByRole('img', { name: `Automatic: ${words}` });
  const mid = (isin: string) => String((othersMid(rig.desk, isin) ?? 0) / 1e6).replace('.', ',');

  await terminal.getByRole('button', { name: 'Quote automatically…' }).click();
  const panel = terminal.getByRole('region', { name: 'Automatic' });
  await panel.getByText('BE-OLO', { exact: true }).click();
  await panel.getByLabel('Follow').selectOption('firm');
  await panel.getByLabel('Width').selectOption('fixed');
  await panel.getByLabel('Spread, bp').fill('2,5');
  await panel.getByRole('button', { name: 'Start 2' }).click();
  await expect(marks('The firm has no price here')).toHaveCount(2);

  await terminal.keyboard.press('Alt+v');
  await terminal
    .getByLabel('Cells from Excel')
    .fill(`${OLO}\t${mid(OLO)}\n${LONGER}\t${mid(LONGER)}\nXS0000000001\t99`);
  await expect(terminal.getByText('1 row will be left out')).toBeVisible();
  await terminal.getByRole('button', { name: 'Use 2 prices' }).click();
  await expect(marks('Quoting')).toHaveCount(2);
  await expectAccessible(terminal);

  await screens.getByRole('button', { name: 'Positions' }).click();
  await terminal.getByRole('button', { name: 'Enter an opening position…' }).click();
  await terminal.getByLabel('Bond', { exact: true }).selectOption(OLO);
  await terminal.getByLabel('Nominal, millions').fill('995');
  await terminal.getByLabel('Average price').fill('90');
  await terminal.getByRole('button', { name: 'Record', exact: true }).click();
  await expect(terminal.getByRole('row', { name: /All EUR/ })).toContainText('+995.0');
  await screens.getByRole('button', { name: 'Desk' }).click();
  await expect(sheet.getByText('One side: no bid')).toBeVisible();

  await terminal.keyboard.press('F9');
  await expect(marks('Suspended by a pull')).toHaveCount(2);
  await expect.poll(() => rig.desk.liveQuotes(LONGER)).toEqual([]);
  await terminal.getByRole('button', { name: 'Resume automatic quoting' }).click();
  await expect.poll(() => rig.desk.liveQuotes(LONGER)).toMatchObject([{ algorithm: 'AUTO1' }]);
});
