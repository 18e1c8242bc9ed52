import { describe, expect, test } from 'vitest';
import { readExemptions } from '../../../../src/main/compliance/files/exemptions';
import { MAX_LINE_LENGTH } from '../../../../src/main/compliance/files/lines';
import { readPeers } from '../../../../src/main/compliance/files/peers';
import { readRulebook } from '../../../../src/main/compliance/files/rulebook';
import { readVenueReport } from '../../../../src/main/compliance/files/venue-report';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { changesIn, fileOf, LOG_HEADINGS, sample, workbookOf, workbookParts, zipOf } from './support';

const AT = '2022-03-15T09:00:00';
const OLO = 'BE0000352618';
const logOf = (...rows: string[]) => fileOf([LOG_HEADINGS, ...rows], 'log.csv');

test.each([
  [`${AT},${OLO},Q,99.1,10,99,10,yes`, 'column bid: the quote is crossed'],
  [`${AT},${OLO},Q,99,10,99,10,no`, 'column bid: the quote is locked'],
  [`${AT},DK0009818502,Q,-0.6,100,-0.55,100,yes`, 'column bid: the quote is crossed: in yield'],
  [`${AT},${OLO},Q,0,10,99,10,yes`, 'column bid: 0 is not a possible price'],
  [`${AT},${OLO},Q,99,ten,99.1,10,yes`, 'column bid_size: "ten" is not a number'],
  [`${AT},${OLO},Q,99,10,99.1,-10,yes`, 'column ask_size: the size -10 is negative'],
  [`${AT},${OLO},Q,99.1234567,10,99.2,10,yes`, 'column bid: "99.1234567" has more than six decimals'],
  [`${AT},${OLO},Q,99,10,99.1,10,maybe`, 'column market_making: "maybe" is neither yes nor no'],
  [`${AT},BE03,Q,99,10,99.1,10,yes`, 'column isin: "BE03" is not an ISIN'],
  [`2022-02-30T09:00:00,${OLO},Q,,,,,yes`, 'column time: "2022-02-30T09:00:00" is not a date'],
  [`2022-03-15T25:00:00,${OLO},Q,,,,,yes`, 'column time: "2022-03-15T25:00:00" is not a date and time'],
  [`2022-03-15,${OLO},Q,,,,,yes`, 'column time: "2022-03-15" is not a date and time'],
  [`44635.375,${OLO},Q,,,,,yes`, 'column time: "44635.375" looks like a spreadsheet\'s serial number'],
  [
    `2021-06-29T09:00:00,${OLO},Q,,,,,yes`,
    'column time: no rulebook covers 2021-06-29; name one with --rulebook',
  ],
  [`${AT},${OLO},Q,99,10,99.1,1`, 'column market_making: the row has 7 cells under 8 headings'],
  [`${AT},${OLO},Q,99,05,10,99,1,10,yes`, 'column #9: the row has 10 cells under 8 headings'],
])('%s is a bad row', (row, message) => {
  expect(() => changesIn(logOf(`${AT},${OLO},Q,,,,,yes`, '', row))).toThrow(`log.csv, line 4, ${message}`);
});

test('unknown ISINs are all named at once, or skipped and counted', () => {
  const log = logOf(
    ...['XS0000000001', OLO, 'XS0000000002', 'XS0000000001'].map((it) => `${AT},${it},Q,,,,,yes`),
  );
  expect(() => changesIn(log)).toThrow(/XS0000000001 \(line 2\), XS0000000002 \(line 4\).*--skip-unassigned/);
  const notes: string[] = [];
  expect(changesIn(log, { skipUnassigned: true, onNote: (note) => notes.push(note) })).toHaveLength(1);
  expect(notes.join()).toContain('XS0000000001 (2 rows), XS0000000002 (1 row)');
});

test('a side with only a price is not there, and a note says so', () => {
  const notes: string[] = [];
  const [change] = changesIn(logOf(`${AT},${OLO},Q,99,,99.1,10,`), { onNote: (note) => notes.push(note) });
  expect(change).toMatchObject({ bid: null, ask: { price: 99.1e6 }, marketMaking: true });
  expect(notes.join()).toContain('only a size counted as not there, on line 2');
});

test.each([
  '2022-03-15T08:00:00.25Z',
  '2022-03-15 09:00:00.250000999',
  '2022-03-15T13:30:00.25+05:30',
  '2022-03-15T03:00:00.25-0500',
  '15 Mar 2022 9:00:00.25 AM',
  '15/03/22 08:00:00.25 UTC',
  '20220315-09:00:00.250',
  '1647331200250',
])('%s is the same instant', (time) => {
  expect(changesIn(logOf(`${time},${OLO},Q,,,,,yes`))[0].atUs).toBe(
    Date.UTC(2022, 2, 15, 8, 0, 0, 250) * 1000,
  );
});

test('the date may have a column of its own, and a heading may say UTC', () => {
  const log = fileOf(['Date,Time (UTC),isin,bid,bid_size,ask,ask_size', `15/03/2022,08:00,${OLO},,,,`]);
  expect(changesIn(log)[0].atUs).toBe(Date.UTC(2022, 2, 15, 8) * 1000);
});

describe('an ambiguous file', () => {
  const april = `03/04/2022 09:00,${OLO},Q,,,,,yes`;

  test('names the option that settles a date, unless any other date does', () => {
    expect(() => changesIn(logOf(april))).toThrow(
      /line 2, column time: "03\/04\/2022" could be.*--date-order/,
    );
    expect(changesIn(logOf(april), { dateOrder: 'month-first' })[0].date).toBe('2022-03-04');
    expect(changesIn(logOf(april, april.replace('03/', '13/')))[0].date).toBe('2022-04-03');
    const both = logOf(april.replace('03/', '13/'), april.replace('/04', '/14'));
    expect(() => changesIn(both)).toThrow('is no date when read day first');
  });

  test('names the option that settles 1,000, unless any other number does', () => {
    const log = (ask: string) =>
      logOf(`${AT},${OLO},Q,99,"1,000",100,10,yes`, `${AT},${OLO},Q,99,10,${ask},10,yes`);
    expect(() => changesIn(log('100'))).toThrow(/"1,000" could be 1000 or 1.*--decimal/);
    expect(changesIn(log('100'), { decimal: 'comma' })[0].bid.size).toBe(1e6);
    expect(changesIn(log('99.5'))[0].bid.size).toBe(1000e6);
    expect(changesIn(log('"99,5"'))[0].bid.size).toBe(1e6);
  });

  test('does not take a spread in the wrong mark for a thousand', () => {
    const peers = fileOf([
      'date;isin;participant;spread',
      `2022-03-15;${OLO};A;1,5`,
      `2022-03-15;${OLO};B;1.102`,
    ]);
    expect(() => readPeers(peers)).toThrow('"1.102" has a point, but this file\'s decimal mark is the comma');
  });

  test.each(['10000000', '"10,000,000"', '10.000.000', "10'000'000", '10\u00a0000\u00a0000', '1E+07'])(
    'names the option that settles a size of %s',
    (size) => {
      const log = logOf(`${AT},${OLO},Q,99.1,${size},,,yes`);
      expect(() => changesIn(log)).toThrow(/looks like currency units.*--sizes units/);
      expect(changesIn(log, { sizes: 'units' })[0].bid.size).toBe(10e6);
    },
  );

  test('names the option that settles the sheet', () => {
    const book = fileOf(
      workbookOf({ March: sample('quotes.csv'), April: `${LOG_HEADINGS}\n${AT},${OLO},Q,,,,,` }),
    );
    expect(() => changesIn(book)).toThrow(/"March", "April".*--sheet/);
    expect(changesIn(book, { sheet: 'april' })).toHaveLength(1);
  });

  test('names the option that settles a column', () => {
    const log = fileOf(['when,isin,bid,bid,bid_size,ask,ask_size', `${AT},${OLO},98,99,10,,`]);
    expect(() => changesIn(log)).toThrow(/needs a column for time.*--column/);
    expect(() => changesIn(log, { columns: { time: 'when' } })).toThrow('could be bid: #3 and #4');
    expect(changesIn(log, { columns: { time: 'when', bid: '#4' } })[0].bid.price).toBe(99e6);
  });
});

describe('limits and other formats', () => {
  const parts = workbookParts({ Data: sample('quotes.csv') });

  test.each([
    ['line 2: the line is longer than the limit', `${LOG_HEADINGS}\n${'9'.repeat(MAX_LINE_LENGTH + 1)}`],
    ['line 2: a quotation mark opens a cell and never closes it', `${LOG_HEADINGS}\n"${AT}\nmore\n`],
    ['unpacks to more than the limit of 200 MB', zipOf(parts, 900e6)],
    ['the file is damaged', zipOf(parts, 10)],
    ['the file is damaged', zipOf(parts).subarray(0, 500)],
    ['this document is no xlsx workbook', zipOf({ mimetype: 'spreadsheet', 'content.xml': '<a/>' })],
    ['an old xls workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
    ['the file is empty', ''],
    [
      'line 2, column bid: "#N/A" is not a number',
      workbookOf({ Data: sample('quotes.csv').replace('93.41', '#N/A') }),
    ],
  ])('%s', (message, content) => {
    expect(() => changesIn(fileOf(content))).toThrow(message);
  });

  test('a file that is not there', () => {
    expect(() => changesIn('no-such.csv')).toThrow('no-such.csv: there is no such file');
  });
});

describe('the other files', () => {
  test('a peer counts once, and may not have two spreads', () => {
    const peers = (second: number) =>
      readPeers(
        fileOf(['date,isin,participant,spread', ...[2, second].map((it) => `2022-03-15,${OLO},A,${it}`)]),
      );
    expect(peers(2)).toHaveLength(1);
    expect(() => peers(3)).toThrow('line 3, column participant: line 2 gives other values');
  });

  test('a report may give hours and percentages, but not a ratio of 75', () => {
    const report = (ratio: string) => `date,isin,quoted time,ratio\n2022-03-15,${OLO},04:15,${ratio}`;
    for (const content of [report('75%'), workbookOf({ Data: report('75%') })]) {
      expect(readVenueReport(fileOf(content))).toMatchObject([{ quotedSeconds: '15300', ratio: '0.75' }]);
    }
    expect(() => readVenueReport(fileOf(report('75')))).toThrow('write a percentage as 75%');
  });

  test('an exemption ends after it starts', () => {
    const file = fileOf(['date,isin,from,to', '2022-03-15,,14:00,9:30']);
    expect(() => readExemptions(file)).toThrow('line 2, column to: the exemption ends at 09:30');
  });

  test('a rulebook is found by id or read from a valid file', () => {
    const [rulebook] = BUILT_IN_RULES.rulebooks;
    expect(readRulebook(fileOf(JSON.stringify(rulebook)))).toEqual(readRulebook(rulebook.id));
    expect(() => readRulebook(fileOf(JSON.stringify({ ...rulebook, settlementDays: -1 })))).toThrow(
      'settlementDays',
    );
    expect(() => readRulebook('mts-1999')).toThrow('nor one of the rulebooks mtsam-2021-06');
  });
});
