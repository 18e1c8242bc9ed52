import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/node';
import { calc } from '../../../../src/main/compliance/evaluate/calc';
import { readExemptions } from '../../../../src/main/compliance/files/exemptions';
import { readInstrumentLists } from '../../../../src/main/compliance/files/instrument-lists';
import { readPeers } from '../../../../src/main/compliance/files/peers';
import { readVenueReport } from '../../../../src/main/compliance/files/venue-report';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { changesIn, fileOf, sample, samplePath, workbookOf } from './support';

const READERS = {
  'quotes.csv': changesIn,
  'peers.csv': readPeers,
  'venue-report.csv': readVenueReport,
  'exemptions.csv': readExemptions,
  'instruments.csv': (path: string) => readInstrumentLists(path).map(({ source, ...list }) => list),
  'bonds.csv': calc,
};

const byRow = (text: string, change: (cells: string[], row: number) => string[], separator = ',') =>
  text
    .trimEnd()
    .split('\n')
    .map((line, row) => change(line.split(','), row).join(separator))
    .join('\n');
const byCell = (text: string, change: (cell: string) => string, separator = ',') =>
  byRow(text, (cells) => cells.map(change), separator);
const withComma = (cell: string) => (/^-?\d+\.\d+$/.test(cell) ? cell.replace('.', ',') : cell);
const dated = (form: string) => (text: string) => text.replace(/(\d{4})-(\d\d)-(\d\d)(T?)/g, `${form} `);
const headed = (change: (line: string) => string) => (text: string) => text.replace(/^.*/, change);

const VARIANTS: Record<string, (text: string) => string | Buffer> = {
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends, and none at the end': (text) => text.trimEnd().replaceAll('\n', '\r'),
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16 with tabs': (text) => Buffer.from(`\uFEFF${text.replaceAll(',', '\t')}`, 'utf16le'),
  'UTF-16 big-endian with no mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(`Cr\xe9\xe9 \x96 \x80\n${text}`, 'latin1'),
  'semicolons and decimal commas': (text) => `sep=;\n${byCell(text, withComma, ';')}`,
  'decimal commas in quotes': (text) => byCell(text, (cell) => `"${withComma(cell)}"`),
  'spaces around cells': (text) => byCell(text, (cell) => ` ${cell}\u00a0`),
  'titles, empty rows and a total': (text) =>
    `"Desk, export\nof March"\nDate,today\n\n${text.replace(/\n/g, '\n,,\n')}Total,12\n`,
  'a row of units': (text) => text.replace('\n', '\n,,(as listed),m\n'),
  'headings as capital words': headed((line) => line.replaceAll('_', ' ').toUpperCase()),
  'columns reversed, and one more': (text) =>
    byRow(text, (cells, row) => [row ? 'seen' : 'Remarks', ...cells.reverse()]),
  'a separator at the end of each row': (text) => text.replaceAll('\n', ',\n'),
  'day-first dates': dated('$3/$2/$1'),
  'month-first dates': dated('$2/$3/$1'),
  'dates with dots': dated('$3.$2.$1'),
  'typographic minus signs': (text) => text.replaceAll(',-', ',−'),
  'negatives in brackets': (text) => text.replace(/,-([\d.]+)/g, ',($1)'),
  'a workbook, after a sheet of notes': (text) => workbookOf({ Notes: 'Read me', Data: text }),
  'a workbook that counts from 1904': (text) => workbookOf({ Data: text }, true),
};

describe.each(Object.entries(READERS))('%s', (name, read) => {
  test.each(Object.entries(VARIANTS))('reads the same with %s', (_, vary) => {
    const clean = read(samplePath(name));
    expect(clean.length).toBeGreaterThan(0);
    expect(read(fileOf(vary(sample(name))))).toEqual(clean);
  });
});

test('a workbook from another writer, with shared texts, reads the same', async () => {
  const typed = (cell: string) =>
    /^\d{4}-/.test(cell)
      ? { value: new Date(`${cell}Z`), type: Date, format: 'dd/mm/yyyy hh:mm:ss' }
      : { value: cell && !Number.isNaN(Number(cell)) ? Number(cell) : cell };
  const rows = sample('quotes.csv')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(',').map(typed));
  expect(changesIn(fileOf(await writeXlsxFile(rows).toBuffer()))).toEqual(
    changesIn(samplePath('quotes.csv')),
  );
});

test('the usual synonyms are headings too', () => {
  const synonyms = 'Timestamp,Security ID,Quote Ref,Bid Px,Bid Qty (m),Offer,Offer Size,MM flag';
  expect(changesIn(fileOf(headed(() => synonyms)(sample('quotes.csv'))))).toEqual(
    changesIn(samplePath('quotes.csv')),
  );
});

test('Windows-1252 and UTF-8 text keep their characters, also across chunks', () => {
  const text = (reason: string) => `date,isin,from,to,reason\n${`2022-03-15,,,,${reason}\n`.repeat(3000)}`;
  const reasons = (content: Buffer) => new Set(readExemptions(fileOf(content)).map(({ reason }) => reason));
  expect(reasons(Buffer.from(text('panne \xe0 \x80 \x96 K\xf8benhavn'), 'latin1'))).toEqual(
    new Set(['panne à € – København']),
  );
  expect(reasons(Buffer.from(text('€€€€€€€€€€€€€€€€€€€€')))).toEqual(new Set(['€€€€€€€€€€€€€€€€€€€€']));
});

describe("the venue's list", () => {
  const instruments = BUILT_IN_RULES.lists[0].instruments;
  const comma = (number = '') => number.replace('.', ',');
  const market = (segment: string) => [
    `MTS ${segment}\t\t\t\tMarket Making Commitments\t\t\tMarket Making Strategy`,
    'ISIN\tDescription\tInstrument Class\tSecurity-weight\tMinimum time to quote\tMin Quote size\tMax bid/offer spread\tMinimum time to quote (*)\tMin Quote size',
    ...instruments
      .filter((it) => it.segment === segment)
      .map((it, row) =>
        [
          it.isin,
          it.description,
          it.class,
          `${comma(it.weightPct)}%`,
          '05:00',
          comma(it.minSize),
          ...(row % 2 ? ['Words, 25%.', ''] : []),
          '04:15',
          comma(it.minSize),
        ].join('\t'),
      ),
    '(*) a footnote, 4:15 hours',
  ];
  const floors = instruments.filter((it) => it.commitmentsFloor);
  const published = [
    'Valid as of 30/06/2021',
    'Some paragraphs come first, with commas; and more.',
    ...['BE', 'FI', 'DK'].flatMap(market),
    'ISIN\tDescription\tMarket Making Commitments (in ticks)\tMarket Making Strategy (in ticks)',
    ...floors.map((it) => [it.isin, it.description, it.commitmentsFloor, it.strategyFloor].join('\t')),
  ].join('\n');
  const expected = instruments.map((it) => ({ ...it, weightPct: String(Number(it.weightPct)) }));

  test('is read in the form in which it is published', () => {
    expect(readInstrumentLists(fileOf(published))).toEqual([
      { validFrom: '2021-06-30', source: 'file.csv', instruments: expected },
    ]);
  });

  test('is read in our own columns, given a start', () => {
    const file = fileOf(readFileSync('test/fixtures/instruments-2021.csv'));
    expect(() => readInstrumentLists(file)).toThrow('--valid-from');
    expect(readInstrumentLists(file, { validFrom: '2021-06-30' })[0].instruments).toEqual(expected);
  });

  test('does not lose a mistyped ISIN among the prose', () => {
    const file = fileOf(published.replace('BE0000351602', 'BE00003516'));
    expect(() => readInstrumentLists(file)).toThrow('line 6, column ISIN: "BE00003516" is not an ISIN');
  });

  test('refuses a weight that is missing beside others', () => {
    expect(() => readInstrumentLists(fileOf(published.replace('7,69%', '')))).toThrow(
      /line 5.*others in its group/,
    );
  });
});
