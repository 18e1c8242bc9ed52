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
import { microsOf, quickMicros } from '../../../../src/main/compliance/files/numbers';
import { readPeers } from '../../../../src/main/compliance/files/peers';
import { withSource } from '../../../../src/main/compliance/files/open';
import { parseInstant, quickInstant } from '../../../../src/main/compliance/files/times';
import { TIME_ZONES } from '../../../../src/shared/compliance/imports/options';
import { readVenueReport } from '../../../../src/main/compliance/files/venue-report';
import { InputError } from '../../../../src/shared/base/errors';
import { decimalText } from '../../../../src/shared/market/written-numbers';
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
      const ours = withSource(path, {}, (source) =>
        Array.from(delimitedGrids(source)[0].rows(), (row) => row.cells),
      );
      expect(ours).toEqual(parse(text));
    }),
    RUNS,
  );
});

test('the fast paths agree with the general ones', () => {
  const number = fc.stringMatching(/^-?\d{1,9}([.,]\d{0,7})?$/);
  fc.assert(
    fc.property(number, fc.constantFrom('point', 'comma'), (text, mark) => {
      const quick = quickMicros(text, mark);
      return Number.isNaN(quick) || quick === microsOf(decimalText(text, () => mark));
    }),
    { ...RUNS, numRuns: 1000 },
  );
  const time = fc.stringMatching(
    /^202\d-0[1-9]-[01][1-9][T ][01]\d:[0-5]\d:[0-5]\d(\.\d{1,9})?(Z|[+-]0\d:[03]0)?$/,
  );
  fc.assert(
    fc.property(
      time,
      fc.constantFrom(...TIME_ZONES),
      (text, zone) => quickInstant(text, zone) === parseInstant(text, () => undefined, zone),
    ),
    RUNS,
  );
});
