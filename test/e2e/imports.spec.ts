import { gzipSync } from 'node:zlib';
import { bestfive, startTerminal } from '../support/command-line';
import { violationsIn } from './axe';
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
  const violations = await violationsIn(terminal, '.dialog');
  expect(violations.map(({ id }) => id)).toEqual([]);

  await confirm.click();
  await expect(dialog).toBeHidden();
  await expect(terminal.getByRole('row', { name: /BGB 0 22\/10\/31/ })).toContainText('90% on 1');
});

test('an import is listed, noticed when it comes again, and withdrawn with a reason', async ({
  terminal,
}) => {
  await terminal.getByRole('navigation').getByText('Obligations').click();
  await terminal.getByRole('tab', { name: 'Imports' }).click();
  const dialog = terminal.getByRole('dialog');
  const rows = ['01', '02', '03'].map((day) => `${day}/03/2022 09:00,${OLO},93.41,10,93.52,10`);
  const buffer = Buffer.from(['time,isin,bid,bid_size,ask,ask_size', ...rows].join('\n'));
  const pick = async () => {
    await terminal.getByRole('button', { name: 'Import a file…' }).click();
    await terminal.getByRole('button', { name: 'Quote log…' }).click();
    await dialog
      .locator('input[type=file]')
      .setInputFiles({ name: 'march.csv', mimeType: 'text/csv', buffer });
    await dialog.getByLabel('Dates').selectOption('month-first');
    await expect(dialog).toContainText('41 working days without rows will count as not quoted');
  };
  await pick();
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  const row = terminal.getByRole('row', { name: /march\.csv/ });
  await expect(row).toContainText('In force');

  await pick();
  await expect(dialog).toContainText('The same file was imported');
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await row.getByRole('button', { name: 'Withdraw march.csv' }).click();
  await dialog.getByLabel('Reason').fill('Read month first');
  await dialog.getByRole('button', { name: 'Withdraw', exact: true }).click();
  await expect(row).toContainText('Withdrawn Read month first');
});

test('a folder that the command line began opens on its figures, with no link and no alarm', async ({
  page,
  dataDir,
}) => {
  bestfive('import', 'quotes', 'test/fixtures/cases/size-difference/quotes.csv', '--data-dir', dataDir);
  const running = await startTerminal('--data-dir', dataDir);
  try {
    await page.goto(running.url);
    await expect(page.getByRole('banner')).toContainText(/LIVE.*Files only/);
    await expect(page.getByText('Groups, 2022-Q1')).toBeVisible({ timeout: 30_000 });
    await expect(page.getByRole('region', { name: 'Banners' })).toHaveText('');
    await expect(page.getByText(/^As of .* 2022, the last day on record$/)).toBeVisible();
    await page.getByRole('tab', { name: 'Imports' }).click();
    bestfive('import', 'peers', 'test/fixtures/cases/size-difference/peers.csv', '--data-dir', dataDir);
    await expect(page.getByRole('row', { name: /peers\.csv/ })).toContainText('In force');
    await page.getByRole('navigation').getByText('Records').click();
    await page.getByRole('tab', { name: 'Days' }).click();
    await page.getByRole('button', { name: 'Verify the firm log' }).dblclick();
    await expect(page.getByText(/^Firm log: intact, with the head [0-9a-f]{64}$/)).toBeVisible();
  } finally {
    await running.stop();
  }
});

test('several files are read as one, and the venue that counts is asked for', async ({ terminal }) => {
  await terminal.getByRole('navigation').getByText('Obligations').click();
  await terminal.getByRole('button', { name: 'Fill in…' }).click();
  await terminal.getByRole('button', { name: 'Quote log…' }).click();
  const dialog = terminal.getByRole('dialog', { name: 'Import a quote log' });
  const log = (day: string, venue: string) =>
    Buffer.from(
      `time,venue,isin,bid,bid_size,ask,ask_size\n2022-03-${day} 09:00,${venue},${OLO},93.41,10,93.52,10`,
    );
  await dialog.locator('input[type=file]').setInputFiles([
    { name: '09.csv.gz', mimeType: 'application/gzip', buffer: gzipSync(log('09', 'MTS')) },
    { name: '10.csv', mimeType: 'text/csv', buffer: log('10', 'BrokerTec') },
  ]);
  await expect(dialog.getByRole('alert')).toContainText('several venues: MTS (1 row), BrokerTec (1 row)');
  await dialog.getByLabel('Venues that count').fill('MTS, BrokerTec');
  await expect(dialog).toContainText('2 files read as one');
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(dialog).toBeHidden();
});
