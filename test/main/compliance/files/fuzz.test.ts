// Damaged files must be read or refused, never crash. FUZZ_RUNS and FUZZ_SEED make a longer or another run.
import { writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calc } from '../../../../src/main/compliance/evaluate/calc';
import { delimitedGrids } from '../../../../src/main/compliance/files/delimited';
import { readExemptions } from '../../../../src/main/compliance/files/exemptions';
import { readInstrumentLists } from '../../../../src/main/compliance/files/instrument-lists';
import { TEXT } from '../../../../src/main/compliance/files/lexed-block';
import { readPeers } from '../../../../src/main/compliance/files/peers';
import { withSource } from '../../../../src/main/compliance/files/open';
import { readVenueReport } from '../../../../src/main/compliance/files/venue-report';
import { InputError } from '../../../../src/shared/base/errors';
import { changesIn, fileOf, sample, workbookParts, zipOf } from './support';

const RUNS = { numRuns: Number(process.env.FUZZ_RUNS ?? 100), seed: Number(process.env.FUZZ_SEED ?? 1) };

const NASTY = [
  ...[
    '',
    '"',
    ',',
    ';',
    '\t',
    '\n',
    '\r',
    '\0',
    '-',
    '.',
    '%',
    '=',
    '|',
    '<',
    '>',
    '/',
    '\xff\xfe',
    '0',
    '13',
  ],
  ...['1e99', '1e-99', '99999999999999999999', '9999-12-31', '0000-00-00', '__proto__', 'Total', '\nisin\n'],
  ...[
    '|43=Y',
    '|296=1|295=9',
    '|297=4',
    '|34=1',
    '&#1114112;',
    ' r="ZZZ9"',
    ' t="s"',
    '('.repeat(5000),
    '1'.repeat(5000),
  ],
];
const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(9999)),
    cut: fc.nat(12),
    text: fc.oneof(fc.constantFrom(...NASTY), fc.string({ maxLength: 3, unit: 'binary' })),
  }),
  { minLength: 1, maxLength: 4 },
);

function edited(original: string, changes: { at: number; cut: number; text: string }[]) {
  return changes.reduce((text, change) => {
    const at = Math.floor((change.at / 10_000) * text.length);
    return text.slice(0, at) + change.text + text.slice(at + change.cut);
  }, original);
}

const parts = workbookParts({ Data: sample('peers.csv') });
const damage = (text: string) => (changes) => Buffer.from(edited(text, changes), 'latin1');

test.each([
  ['a quote log', changesIn, damage(sample('quotes.csv'))],
  ['a FIX log', changesIn, damage(sample('quotes.fix'))],
  ['peers', readPeers, damage(sample('peers.csv'))],
  ['a venue report', readVenueReport, damage(sample('venue-report.csv'))],
  ['exemptions', readExemptions, damage(sample('exemptions.csv'))],
  ['instruments', readInstrumentLists, damage(sample('instruments.csv'))],
  ['bonds', calc, damage(sample('bonds.csv'))],
  ["a workbook's bytes", readPeers, damage(zipOf(parts).toString('latin1'))],
  [
    "a workbook's XML",
    readPeers,
    (changes) => zipOf({ ...parts, 'xl/s0.xml': edited(parts['xl/s0.xml'], changes) }),
  ],
])('%s, damaged, is read or refused in a short message', (_, read, contentOf) => {
  const path = fileOf('');
  let refused = 0;
  fc.assert(
    fc.property(edits, (changes) => {
      writeFileSync(path, contentOf(changes));
      try {
        read(path);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain(path);
        expect(error.message.length).toBeLessThan(2000);
        refused++;
      }
    }),
    RUNS,
  );
  expect(refused).toBeGreaterThan(0);
});

test('cells are split as csv-parse splits them', () => {
  const cell = fc
    .string({ unit: fc.constantFrom('a', 'é', ',', '"', '\n', ' ', ';') })
    .map((text) => text.trim());
  const path = fileOf('');
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell, cell), { minLength: 1 }), (rows) => {
      const text = stringify(rows);
      writeFileSync(path, text);
      withSource(path, {}, (source) => {
        const [grid] = delimitedGrids(source);
        const lexed = [];
        grid.scan({
          plan: { kinds: [TEXT, TEXT, TEXT], least: 3, most: 3 },
          take: (row) => lexed.push([0, 1, 2].map((column) => row.at(column))),
          takeMany: (_, from) => from,
        });
        expect(Array.from(grid.rows(), (row) => row.cells)).toEqual(parse(text));
        expect(lexed).toEqual(parse(text));
      });
    }),
    RUNS,
  );
});
