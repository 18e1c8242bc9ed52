// Files whose headings, extra columns or empty cells change what a row means.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../../src/main/base/paths';
import { calc } from '../../../../src/main/compliance/evaluate/calc';
import { evaluate, type EvaluateOptions } from '../../../../src/main/compliance/evaluate/evaluate';
import { readExemptions } from '../../../../src/main/compliance/files/exemptions';
import { readInstrumentLists } from '../../../../src/main/compliance/files/instrument-lists';
import { readPeers } from '../../../../src/main/compliance/files/peers';
import { readVenueReport } from '../../../../src/main/compliance/files/venue-report';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { changesIn, fileOf, samplePath } from './support';

const [OLO, LONG_OLO, BILL] = ['BE0000352618', 'BE0000350596', 'DK0009818502'];
const LOG = 'time,isin,bid,bid_size,ask,ask_size';
const fixture = (name: string) => join(ROOT, 'test/fixtures/files', name);
const withSample = (options: EvaluateOptions) => evaluate(samplePath('quotes.csv'), options);
const imported = (kind: string, name: string, ...flags: string[]) =>
  runCommand('import', kind, fixture(name), '--data-dir', tempDir(), ...flags);

function noted<T>(read: (path: string, options: object) => T, lines: string[], options = {}) {
  const notes: string[] = [];
  const rows = read(fileOf(lines), { ...options, onNote: (note: string) => notes.push(note) });
  return { rows, notes: notes.join('\n') };
}

function quoted(log: string, options: EvaluateOptions = {}) {
  const { days, notes } = evaluate(log, options);
  return { seconds: days.find(({ isin }) => isin === OLO).quotedSeconds, notes: notes.join('\n') };
}

describe('a unit or zone in a heading holds', () => {
  test('in exemptions', () => {
    expect(readExemptions(fixture('exemptions-in-utc.csv'))).toMatchObject([{ from: '09:00', to: '13:00' }]);
  });

  test.each([
    [['date,isin,from_utc,to_utc', '2022-07-14,,08:00,23:30'], { from: '10:00' }],
    [['date,isin,from,to', ',,London,London', '2022-07-14,,08:00,09:00'], { from: '09:00', to: '10:00' }],
    [['date,isin,from,to,Time zone', '2022-07-14,,,12:00,EET'], { to: '11:00' }],
  ])('however it is given: %s', (lines, times) => {
    expect(readExemptions(fileOf(lines))).toEqual([{ date: '2022-07-14', reason: '', ...times }]);
  });

  test("--time-zone is the log's, and settles another file only where its heading is in doubt", () => {
    const exemptions = fileOf(['date,isin,from (GMT+1),to', `2022-03-14,${OLO},09:00,10:00`]);
    expect(() => withSample({ exemptions })).toThrow('--time-zone');
    expect(withSample({ exemptions, timeZone: 'brussels' }).days.length).toBeGreaterThan(0);
  });

  test("over a log's date", () => {
    const log = fileOf([`Date (UTC),${LOG}`, `2022-03-15,14:00,${OLO},99,10,99.1,10`]);
    expect(changesIn(log)[0].atUs).toBe(Date.parse('2022-03-15T14:00Z') * 1000);
  });

  test('spreads in another unit than the class are refused', () => {
    expect(() => withSample({ peers: fixture('peers-in-cents.csv') })).toThrow(
      'the heading says cents, and the class OLO is measured in bp',
    );
    const peers = (unit: string) =>
      fileOf(['date,isin,participant,spread,unit', `2022-03-14,${OLO},A,3,${unit}`]);
    expect(() => readPeers(peers('ticks'))).toThrow('the row says ticks');
    expect(readPeers(peers('bp'))).toHaveLength(1);
    const report = fileOf(['date,isin,Strategy cap (cents)', `2022-03-14,${OLO},30`]);
    expect(() => readVenueReport(report)).toThrow('the heading says cents');
  });

  test('in a report', () => {
    expect(readVenueReport(fixture('report-in-hours.csv'))).toMatchObject([{ quotedSeconds: '31500' }]);
  });

  test.each([
    ['Quoted time (min)', '90', { quotedSeconds: '5400' }],
    ['quoted_hours', '1.5', { quotedSeconds: '5400' }],
    ['Quoted time (hh:mm)', '01:30', { quotedSeconds: '5400' }],
    ['Quoted time (mm:ss)', '90:30', { quotedSeconds: '5430' }],
    ['Ratio (%)', '75', { ratio: '0.75' }],
    ['Ratio (%)', '75%', { ratio: '0.75' }],
    ['Size (EUR)', '12345678.9', { bestSize: '12.3456789' }],
    ["Size ('000)", '2500.0000001', { bestSize: '2.5000000001' }],
  ])('%s: %s', (heading, value, figures) => {
    expect(readVenueReport(fileOf([`date,isin,${heading}`, `2022-03-14,${OLO},${value}`]))).toMatchObject([
      figures,
    ]);
  });

  test("in a log's yields and sizes", () => {
    const lines = (isin: string) => [
      'time,isin,Bid (bp),Bid size (bn),Ask (bp),Ask size (DKK)',
      `2022-03-14 09:00,${isin},-54.5,0.1,-60.5,100000000`,
    ];
    expect(changesIn(fileOf(lines(BILL)))).toMatchObject([
      { bid: { price: -545_000, size: 100e6 }, ask: { price: -605_000, size: 100e6 } },
    ]);
    expect(() => changesIn(fileOf(lines(OLO)))).toThrow('the heading says yield');
  });

  test('in calc', () => {
    const bond = (heading: string, value: string) =>
      calc(
        fileOf([`class,coupon,maturity,settlement_date,${heading}`, `OLO,1,2031-06-22,2022-03-16,${value}`]),
      );
    expect(bond('Yield (bp)', '125')).toEqual(bond('yield_pct', '1.25'));
    expect(() => bond('Price (dirty)', '99')).toThrow('names a unit in which clean_price cannot be read');
  });
});

describe("a column that changes a row's meaning", () => {
  test('a declined exemption exempts nothing', () => {
    const result = withSample({ exemptions: fixture('exemptions-declined.csv') });
    expect(result.days).toEqual(withSample({}).days);
    expect(result.notes.join()).toContain('1 row left out, since "status" says "declined", on line 2');
  });

  test.each([
    ['Decision', 'Accepted', 1],
    ['Decision', 'not accepted', 0],
    ['Status', 'pending approval', 0],
    ['Status', '', 0],
    ['Approved', 'Y', 1],
    ['Approved', 'N', 0],
    ['Withdrawn', 'yes', 0],
    ['Withdrawn', '', 1],
  ])('%s "%s" leaves %i', (heading, value, count) => {
    expect(readExemptions(fileOf([`date,isin,from,to,${heading}`, `2022-03-15,,,,${value}`]))).toHaveLength(
      count,
    );
  });

  test('a status that cannot be read is refused until it is set aside', () => {
    const file = fileOf(['date,isin,from,to,status', '2022-03-15,,,,see mail']);
    expect(() => readExemptions(file)).toThrow('line 2: "status" says "see mail"');
    expect(readExemptions(file, { columns: { status: '' } })).toHaveLength(1);
  });

  test('a superseded row of a report gives way', () => {
    const lines = ['date,isin,ratio,status', `2022-03-14,${OLO},0.5,superseded`, `2022-03-14,${OLO},1,final`];
    expect(readVenueReport(fileOf(lines))).toMatchObject([{ ratio: '1' }]);
  });

  test.each([
    ['status', 'Cancelled', 3600],
    ['Action', 'DELETE', 3600],
    ['Quote type', 'Indicative', 3600],
    ['Active', 'false', 3600],
    ['status', 'Cancel rejected', 7200],
    ['Action', 'Cancel/Replace', 7200],
  ])('in a log, %s "%s" leaves %i seconds', (heading, value, seconds) => {
    const rows = [`08:00,${OLO},99,10,99.1,10,`, `09:00,${OLO},99,10,99.1,10,${value}`, `10:00,${OLO},,,,,`];
    expect(quoted(fileOf([`${LOG},${heading}`, ...rows.map((row) => `2022-03-15 ${row}`)])).seconds).toBe(
      seconds,
    );
  });

  test('an end date exempts each day, and one scheme alone is refused', () => {
    const days = readExemptions(fileOf(['date,End date,isin,from,to', `2022-03-14,2022-03-15,${OLO},,`]));
    expect(days.map(({ date }) => date)).toEqual(['2022-03-14', '2022-03-15']);
    expect(() => readExemptions(fileOf(['date,isin,from,to,scheme', '2022-03-14,,,,strategy']))).toThrow(
      'every scheme',
    );
  });

  test('two venues', () => {
    const log = fixture('quotes-two-venues.csv');
    expect(() => evaluate(log)).toThrow(/MTS .*BrokerTec .*--venue/);
    expect(quoted(log, { venues: ['MTS'] }).seconds).toBe(3600);
  });

  test('a side in each row', () => {
    const log = fixture('quotes-one-side-a-row.csv');
    expect(() => evaluate(log)).toThrow('--join-sides');
    expect(quoted(log, { joinSides: true }).seconds).toBe(34_200);
    expect(quoted(log, { joinSides: false }).seconds).toBe(0);
  });

  test('sides are joined in time order; size 0 removes one, and a crossed pair does not count', () => {
    const rows = ['12:00,,,,0', '11:00,,,99.3,10', '10:00,99.2,10,,', '09:00,,,99.1,10', '08:00,99,10,,'];
    const log = fileOf([LOG, ...rows.map((row) => `2022-03-15 ${row.replace(',', `,${OLO},`)}`)]);
    const { seconds, notes } = quoted(log, { joinSides: true });
    expect(seconds).toBe(7200);
    expect(notes).toContain('1 row crossed the other side');
  });
});

describe('a row that has no effect is counted', () => {
  test('outside the period', () => {
    const { notes } = quoted(fixture('quotes-stray-year.csv'), { to: '2022-03-15' });
    expect(notes).toContain('1 row outside the period left out, on line 3');
    expect(withSample({ venueReport: fixture('report-wrong-year.csv') }).notes.join()).toContain(
      '1 row outside the period left out, first for 2002-03-14',
    );
  });

  test('an import refuses an unknown ISIN, and names the exemptions that cut nothing', async () => {
    const refused = await imported('exemptions', 'exemptions-that-cut-nothing.csv');
    expect(refused.status).toBe(2);
    expect(refused.err).toContain('DE0001102580 (line 3)');
    const taken = await imported('exemptions', 'exemptions-that-cut-nothing.csv', '--skip-unassigned');
    expect(taken.status).toBe(0);
    for (const { err } of [refused, taken]) {
      expect(err).toContain('no effect, for a day with no obligation, on line 2');
      expect(err).toContain('no effect, for a time outside the quoting window, on line 4');
    }
  });

  test('an import refuses a day that no rulebook covers', async () => {
    const { status, err } = await imported('venue-report', 'report-wrong-year.csv');
    expect(status).toBe(2);
    expect(err).toMatch(/line 2.*no rulebook covers 2002-03-14/);
  });

  test('in peers', () => {
    const row = `2022-03-14,${OLO},A,3`;
    const { notes } = noted(readPeers, ['date,isin,participant,spread', row, row, `2022-03-12,${OLO},A,3`]);
    expect(notes).toContain('1 row left out as a repeat, on line 3');
    expect(notes).toContain('1 row with no effect, for a day with no obligation, on line 4');
  });
});

describe("an empty cell does not widen a row's reach by accident", () => {
  test("a merged cell's value holds for every row that it spans", () => {
    const exemptions = readExemptions(fixture('exemptions-merged-cell.xlsx'));
    expect(exemptions.map(({ isin }) => isin)).toEqual([LONG_OLO, LONG_OLO]);
  });

  test('a class beside an empty ISIN holds', () => {
    const isins = readExemptions(fileOf(['date,isin,class,from,to', '2022-03-14,,rfg,,'])).map(
      ({ isin }) => isin,
    );
    expect(isins.length).toBeGreaterThan(1);
    expect(isins.every((isin) => isin.startsWith('FI'))).toBe(true);
  });

  test.each([
    ['but the row names "OLO 92"', ['date,isin,Bond name,from,to', '2022-03-14,,OLO 92,,']],
    ['"Bunds" is no class', ['date,isin,market,from,to', '2022-03-14,,Bunds,,']],
    ['also gives a duration', ['date,isin,from,to,minutes', '2022-03-14,,09:00,,30']],
    ['it may be cut short', ['date,isin,from,to', '2022-03-14']],
  ])('%s', (message, lines) => {
    expect(() => readExemptions(fileOf(lines))).toThrow(message);
  });

  test('one that may mean "as above" is noted', () => {
    const { notes } = noted(readExemptions, ['date,isin,from,to', `2022-03-14,${OLO},,`, '2022-03-15,,,']);
    expect(notes).toContain('read as for every instrument, on line 3');
  });

  test("a list's row with no start among rows that have one", () => {
    const rows = [`${OLO},OLO,0,2031-10-22,2022-03-01`, `${LONG_OLO},OLO,0.4,2040-06-22,`];
    const list = fileOf(['isin,class,coupon,maturity,valid_from', ...rows]);
    expect(() => readInstrumentLists(list, { undatedFrom: '2021-06-30' })).toThrow(
      'line 3, column valid_from',
    );
  });
});

test('a coupon with a space before its percent sign, and a zip64 workbook', () => {
  const [list] = readInstrumentLists(fixture('list-space-before-percent.csv'), { validFrom: '2022-03-01' });
  expect(list.instruments.map(({ coupon }) => coupon)).toEqual(['0', '0.4']);
  expect(calc(fixture('zip64.xlsx'))).toHaveLength(1);
});

test("a terminal's colour codes are no part of a text", () => {
  const file = fileOf(['date,isin,from,to,reason', '2022-03-14,,,,\x1b[32moutage\x1b[0m']);
  expect(readExemptions(file)[0].reason).toBe('outage');
});
