import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './terminal';

const OLO = 'BE0000352618';
test.use({ practice: { time: '08:05', isins: [OLO] } });

// Longer than one chunk, with a heading that is not known, dates in doubt and decimal commas.
const LOG = [
  'Desk export',
  'Wanneer;ISIN;Bid;Bid size;Offer;Offer size',
  ...Array.from({ length: 6000 }, () => `10/03/2022 09:00;${OLO};93,41;10;93,52;10`),
  `10/03/2022 13:30;${OLO};;;;`,
].join('\r\n');

test('Escape closes the dialog, although its first field is hidden', async ({ terminal }) => {
  await terminal.getByRole('navigation').getByText('Obligations').click();
  await terminal.getByRole('tab', { name: 'Exemptions' }).click();
  await terminal.getByRole('button', { name: 'Import accepted ones…' }).click();
  await expect(terminal.getByRole('dialog')).toBeVisible();
  await terminal.keyboard.press('Escape');
  await expect(terminal.getByRole('dialog')).toBeHidden();
});

test('a log is mapped, settled, checked and imported whole', async ({ terminal }) => {
  await terminal.getByRole('navigation').getByText('Obligations').click();
  await terminal.getByRole('button', { name: 'Fill in…' }).click();
  await terminal.getByRole('button', { name: 'Quote log…' }).click();
  const dialog = terminal.getByRole('dialog', { name: 'Import a quote log' });
  const confirm = dialog.getByRole('button', { name: 'Import', exact: true });
  await dialog
    .locator('input[type=file]')
    .setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer: Buffer.from(LOG) });

  await expect(dialog.getByRole('alert')).toContainText('needs a column for time');
  await dialog.getByLabel('Wanneer').selectOption('time');
  await expect(dialog.getByText('Line 3, column Wanneer: "10/03/2022" could be day first')).toBeVisible();
  await expect(confirm).toBeDisabled();

  await dialog.getByLabel('Dates').selectOption('day-first');
  await expect(dialog.getByRole('region', { name: 'as they were read' })).toContainText(
    '2022-03-10 09:00:00',
  );
  await expect(dialog).toContainText('6,001');
  const { violations } = await new AxeBuilder({ page: terminal })
    .setLegacyMode()
    .include('.dialog')
    .analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);

  await confirm.click();
  await expect(dialog).toBeHidden();
  await expect(terminal.getByRole('row', { name: /BGB 0 22\/10\/31/ })).toContainText('4:30 /');
});
