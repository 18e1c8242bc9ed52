import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { jobThreads } from '../../src/main/base/job';
import { parseRulebook } from '../../src/shared/rulebook/file';
import { hit } from '../support/counterparty';
import { violationsIn } from './axe';
import { deskOf } from './desk-page';
import { expect, test } from './terminal';

const OLO = 'BE0000345547';
const GILT = 'GB9990000010';
const HOUR_US = 3600e6;
const SLOW = { timeout: 60_000 };

// Tuesday 15 March 2022, at 08:00 in London, with no other dealer.
test.use({ practice: { time: '09:00', isins: [OLO], venue: { scenario: { populated: false } } } });

test.afterEach(() => void (jobThreads.used = false));

function press(within: Page | Locator, name: string) {
  return within.getByRole('button', { name, exact: true }).click();
}

function part(within: Locator, name: string) {
  return within.getByRole('group', { name, exact: true });
}

function openScreen(page: Page, name: string) {
  return page.getByRole('navigation').getByText(name).click();
}

/** Fields by their labels. A choice is given in a list. */
async function enter(within: Locator, fields: Record<string, string | [string]>) {
  for (const [label, value] of Object.entries(fields)) {
    const field = within.getByLabel(label, { exact: true });
    await (Array.isArray(value) ? field.selectOption({ label: value[0] }) : field.fill(value));
  }
}

async function record(dialog: Locator) {
  await dialog.getByLabel('Reason, for the record').fill('Agreed');
  await press(dialog, 'Record the change');
  await expect(dialog).toBeHidden();
}

async function saved(page: Page, button: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download', SLOW),
    page.getByRole('button', { name: button }).click(SLOW),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

test('a gilt market with two schemes is added in the forms, quoted beside an OLO, settled and reported', async ({
  terminal: page,
  rig,
}) => {
  const dialog = page.getByRole('dialog');
  await openScreen(page, 'Obligations');
  await page.getByRole('tab', { name: 'Rules' }).click();

  await test.step('add the market, with made-up terms', async () => {
    await press(page, 'Add a market…');
    await enter(dialog, { Market: ['Another market, from an empty form'] });
    await enter(dialog, {
      'Market code': 'gb',
      'Market name': 'Gilts',
      'Time zone': 'Europe/London',
      'Pre-market from': '7:30',
      'Offer from': '08:00',
      'Open from': '08:00',
      'Closed from': '16:30',
      'Days to settle': '1',
      Calendar: ['UK'],
      'Name of a new class': 'GILT',
    });
    await press(dialog, 'Add the class');
    await enter(part(dialog, 'Class GILT'), {
      Kind: ['Bond'],
      Currency: 'GBP',
      'Quoted in': ['Price'],
      'Coupons a year': ['2'],
      'Compoundings a year': ['2'],
      'Ex-dividend days': '7',
      'Smallest quote, millions': '1',
      'Smallest order, millions': '1',
      'Size step, millions': '0,5',
      'Price step': '0.01',
    });
    await dialog.getByText('Cancelling a trade').click();
    await part(dialog, 'Cancelling a trade').getByLabel('Its own terms').check();
    await enter(dialog, { 'Ask within, minutes': '10', 'Fewest banks polled': '6' });
    await enter(dialog, { Template: ['Legal minimum'] });
    await press(dialog, 'Add the scheme');
    await enter(part(dialog, 'Scheme Legal minimum'), { 'Maximum spread': '30' });
    await enter(dialog, { Template: ['Fixed caps by maturity'] });
    await press(dialog, 'Add the scheme');
    await enter(part(dialog, 'Scheme Fixed caps by maturity'), { 'Scheme name': 'Debt office' });
    const scheme = part(dialog, 'Scheme Debt office');
    await enter(scheme, { 'Pass mark, %': '90', 'Size, millions': '10', 'Maximum spread': '5' });
    await press(scheme, 'Add a longer bucket');
    await enter(part(scheme, 'Bucket 2'), {
      'Over years': '7',
      'Size, millions': '5',
      'Maximum spread': '15',
    });

    // The template has no time of its own, so the form asks for it.
    await press(dialog, 'Preview');
    await expect(scheme.getByLabel('Time a day')).toHaveAccessibleDescription('This is needed');
    const violations = await violationsIn(page, '.dialog');
    expect(violations.map(({ id }) => id)).toEqual([]);
    await enter(scheme, { 'Time a day': '6:00' });
    await expect(dialog.getByLabel('Most banks polled')).toHaveAccessibleDescription(
      'It is below the fewest, 6',
    );
    await enter(dialog, { 'Most banks polled': '8' });
    await press(dialog, 'Preview');
    await record(dialog);
    expect(parseRulebook(await saved(page, 'Export the rulebook'))).toMatchObject({
      market: 'GB',
      cancellation: { askWithinMinutes: 10, poll: { minBanks: 6, maxBanks: 8 } },
      schemes: [{ id: 'legal-minimum' }, { time: '06:00', pass: { mark: '0.9' } }],
    });
  });

  await test.step('add a gilt by hand', async () => {
    await press(page, 'Add an instrument…');
    await enter(dialog, {
      ISIN: GILT,
      Name: 'Simulated 4.25 07/06/32',
      'Coupon, %': '4.25',
      Maturity: '2032-06-07',
    });
    await press(dialog, 'Preview');
    await record(dialog);
  });

  await test.step('quote both, and be hit in both seven hours later', async () => {
    await openScreen(page, 'Desk');
    const { row, ticket } = deskOf(page);
    for (const [name, bid, ask] of [
      ['22/06/28', '101', '101.1'],
      ['07/06/32', '110', '110.1'],
    ] as const) {
      await row(name).click();
      await expect(row(name)).toHaveAttribute('aria-selected', 'true');
      await enter(ticket, { 'Bid price': bid, 'Ask price': ask, 'Bid size': '10', 'Ask size': '10' });
      await press(ticket, 'Send quote');
      await expect(row(name)).not.toContainText('No quote');
    }
    await expect(row('07/06/32')).toContainText('Counts');
    await rig.runTo('16:00', HOUR_US);
    await hit(rig, { isin: OLO, side: 'sell', limit: '101', size: '5' });
    await hit(rig, { isin: GILT, side: 'sell', limit: '110', size: '5' });
  });

  await test.step('each settles by its own conventions', async () => {
    await openScreen(page, 'Trades');
    for (const [name, date, amount] of [
      // Two days. 268 of the 365 days from 22 June: 5,000,000 × (101 + 0.8 × 268 ÷ 365) ÷ 100.
      ['22/06/28', '17 Mar 2022', '5,079,369.86'],
      // One day. 99 of the 182 days from 7 December: 5,000,000 × (110 + 2.125 × 99 ÷ 182) ÷ 100.
      ['07/06/32', '16 Mar 2022', '5,557,795.33'],
    ] as const) {
      await page.getByRole('table', { name: 'Blotter' }).getByRole('row', { name }).click();
      await expect(page.getByRole('main')).toContainText(amount);
      await expect(page.getByRole('main')).toContainText(date);
    }
  });

  await test.step('close the day, and find both in the report', async () => {
    await rig.finishDay(HOUR_US);
    await openScreen(page, 'Records');
    await page.getByRole('tab', { name: 'Reports and exports' }).click();
    // The report's writers load only from the build.
    jobThreads.used = true;
    await press(page, 'CSV');
    const text = await saved(page, 'Save a copy');
    // The fill leaves a bid of 5 against an ask of 10. That ends the Strategy's and the legal minimum's time,
    // but meets the debt office's size over seven years until the close.
    expect(parse(text, { columns: true, bom: true })).toMatchObject([
      { isin: OLO, group: 'BE-OLO', quoted_seconds: '30600', compliant_seconds: '25200' },
      {
        isin: GILT,
        scheme: 'legal-minimum',
        cap: '30',
        required_seconds: '15300',
        compliant_seconds: '25200',
        verdict: 'met',
      },
      {
        isin: GILT,
        scheme: 'fixed-caps',
        cap: '15',
        required_seconds: '21600',
        compliant_seconds: '30600',
        verdict: 'met',
      },
    ]);
  });
});

test('the checklist says what is missing, and a shipped market is turned on and completed from it', async ({
  terminal: page,
}) => {
  const dialog = page.getByRole('dialog');
  const step = (name: string) => page.getByRole('group', { name, exact: true });
  await openScreen(page, 'Settings');
  await expect(step('Connection')).toContainText('Every figure is simulated');
  await expect(step('Firm')).toContainText('a bank holiday counts as a day to quote');
  await press(step('Markets'), 'Add a market…');
  await enter(dialog, { Market: ['MTS UK'] });
  await dialog.getByLabel('instruments needed').fill('3');
  await press(dialog, 'Preview');
  await record(dialog);
  await expect(step('Assignment lists')).toContainText('MTS UK has no assigned instrument');
  await expect(step('Caps and pass marks')).toContainText('has no maximum spread for GILT');

  await press(step('Caps and pass marks'), 'Open the rules');
  await page.getByLabel('Market', { exact: true }).selectOption({ index: 1 });
  await press(page, 'Change the market or its schemes…');
  await dialog.getByText('Scheme Market making').click();
  await enter(dialog, { 'Maximum spread': '20' });
  await press(dialog, 'Preview');
  await record(dialog);

  await press(page, 'Set the pass mark of BE-OLO');
  await enter(dialog, { 'Least mean ratio, %': '80', 'Holds from (optional)': '2022-03-01' });
  await press(dialog, 'Preview');
  await expect(dialog).toContainText('holds from 1 Mar 2022 on the days that have no day file');
  await record(dialog);
  await openScreen(page, 'Settings');
  await expect(step('Caps and pass marks')).not.toContainText(/GILT|BE-OLO/);
});

test('a rulebook is imported from a file, after two wrong ones', async ({ terminal: page }) => {
  await openScreen(page, 'Obligations');
  await page.getByRole('tab', { name: 'Rules' }).click();
  await press(page, 'Import a rulebook…');
  const dialog = page.getByRole('dialog');
  const open = (name: string, text: string) =>
    dialog.locator('[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  const own = {
    ...JSON.parse(await dialog.getByLabel('The rulebook, as JSON').inputValue()),
    id: 'from-a-file',
  };

  await open('quotes.csv', 'time,isin\n'.repeat(30_000));
  await expect(page.getByText('quotes.csv is too large to be a rulebook')).toBeVisible();
  await open('list.csv', 'isin\n');
  await expect(dialog.getByLabel('The rulebook, as JSON')).toHaveValue('isin\n');
  await press(dialog, 'Preview');
  await expect(dialog).toContainText('not JSON');
  await open('own.json', JSON.stringify(own));
  await expect(dialog).not.toContainText('not JSON');
  await press(dialog, 'Preview');
  await record(dialog);
  await expect(page.getByRole('heading', { name: 'Rulebook from-a-file' })).toBeVisible();
});
