// Rulebooks with schemes of their own: the worked cases, and what those leave out.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test, expect, describe } from 'vitest';
import { evaluate } from '../../../../src/main/compliance/evaluate/evaluate';
import { roughly } from '../../../support/cases';
import { fileOf } from '../files/support';
import { rulebookWith } from '../../../support/schemes';
import { formatEvaluation } from '../../../../src/main/hosts/cli/evaluation-table';
import { dayPreview } from '../../../../src/shared/compliance/rule-changes/preview';

const CASES = 'test/fixtures/scheme-cases';

function evaluateCase(name: string) {
  const files = readdirSync(join(CASES, name));
  const given = (file: string) => (files.includes(file) ? join(CASES, name, file) : undefined);
  return evaluate(given('quotes.csv'), {
    rulebook: files.filter((file) => file.startsWith('rulebook')).map(given),
    instruments: given('instruments.csv'),
    peers: given('peers.csv'),
    exemptions: given('exemptions.csv'),
  });
}

test.each(readdirSync(CASES))('%s', (name) => {
  const expected = JSON.parse(readFileSync(join(CASES, name, 'expected.json'), 'utf8'));
  const result = evaluateCase(name);
  for (const table of ['schemeDays', 'schemePeriods']) {
    const keyOf = (row) => `${row.date ?? row.period} ${row.isin ?? row.subject} ${row.scheme}`;
    const subjects = new Set(expected[table].map((row) => row.isin ?? row.subject));
    const byKey = (rows) =>
      Object.fromEntries(
        rows.filter((row) => subjects.has(row.isin ?? row.subject)).map((row) => [keyOf(row), row]),
      );
    const [ours, theirs] = [byKey(result[table]), byKey(expected[table])];
    expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
    expect(ours).toMatchObject(roughly(theirs));
  }
});

const [A, B] = ['DE9990000010', 'DE9990000028'];
const DAY = '2026-02-02';
const MEAN = { formula: 'mean', factor: '1.25' };

/** `quotes` are of the first bond, each a time and then the log's columns from the quote's id on. */
function scored(
  schemes: object[],
  quotes: string[],
  files: Record<string, string[]> = {},
  more: object = {},
) {
  const notes = Object.fromEntries(Object.entries(files).map(([name, lines]) => [name, fileOf(lines)]));
  const rows = quotes.map((row) => `${DAY} ${row.replace(',', `,${A},`)}`);
  return evaluate(fileOf(['time,isin,quote_id,bid,bid_size,ask,ask_size', ...rows]), {
    rulebook: fileOf([JSON.stringify(rulebookWith(schemes))], 'rulebook.json'),
    instruments: fileOf([
      'isin,description,class,coupon,maturity',
      `${A},A,XABOND,2,2030-02-02`,
      `${B},B,XABOND,2,2036-02-02`,
    ]),
    ...notes,
    ...more,
  });
}
const daysOf = (result: ReturnType<typeof scored>) => result.schemeDays.filter(({ isin }) => isin === A);

describe('a value on a boundary', () => {
  test('passes on spread, size, size difference and time, and one step beyond does not', () => {
    const day = (quote: string, until: string) =>
      daysOf(
        scored(
          [{ time: '50%', minSize: '10', pass: { by: 'everyDay', minInstruments: 1 } }],
          [`08:00,q,${quote}`, `${until},q,,,,`],
        ),
      )[0];
    expect(day('100.07,10,100.27,15', '12:45')).toMatchObject({
      compliantSeconds: 17_100,
      ratio: 1,
      verdict: 'met',
    });
    expect(day('100.07,10,100.27,15', '12:44:59').verdict).toBe('partlyMet');
    for (const quote of ['100.07,10,100.28,15', '100.07,9.5,100.27,10', '100.07,10,100.27,15.5'])
      expect(day(quote, '12:45').verdict).toBe('missed');
  });

  test('belongs to the shorter bucket', () => {
    // The first bond has 1,461 days to run, which are four years exactly.
    const cap = (value: string) => ({ formula: 'fixed', value });
    const { schemeDays } = scored(
      [{ buckets: [{ cap: cap('5') }, { overYears: '4', cap: cap('9') }] }],
      ['08:00,q,,,,'],
    );
    expect(schemeDays.map((day) => day.cap)).toEqual([5, 9]);
  });

  test('reaches a pass mark, and with no mark there is no verdict', () => {
    const schemes = ['0.5', '0.500001', undefined].map((mark) => ({
      method: 'bestHours',
      pass: { by: 'meanRatio', mark },
    }));
    const { schemePeriods } = scored(schemes, ['08:00,q,100,10,100.2,10']);
    expect(schemePeriods.map(({ verdict }) => verdict)).toEqual(['met', 'missed', null]);
  });

  test('is no quote where two sides lock', () => {
    const quotes = ['08:00,b,100,10,,', '08:00,a,,,100,10', '09:00,a,,,100.01,10', '10:00,a,,,,'];
    expect(daysOf(scored([{ twoWay: 'anyQuotes' }], quotes))[0].quotedSeconds).toBe(3600);
  });
});

describe('a cap that is not known', () => {
  const passes = [
    { by: 'totalTime' },
    { by: 'everyDay', minInstruments: 1 },
    { by: 'meanRatio', mark: '0.5' },
  ];
  const verdicts = (cap: object, quote: string) =>
    scored(
      passes.map((pass) => ({ pass, cap })),
      [`08:00,q,${quote}`],
    ).schemePeriods.filter(({ subject }) => subject !== B);

  test('leaves each kind of period undetermined, with bounds', () => {
    expect(verdicts(MEAN, '100,10,100.1,10')).toMatchObject([
      { verdict: 'undetermined', compliantSeconds: 0, possibleSeconds: 34_200, partial: true },
      { verdict: 'undetermined', daysMissed: 0, daysUndetermined: 1 },
      { verdict: 'undetermined', ratio: 0, possibleRatio: 0.5, lowerBound: true },
    ]);
  });

  test('does not hide a miss on size, or a pass under the floor', () => {
    expect(verdicts(MEAN, '100,10,100.1,20').map(({ verdict }) => verdict)).toEqual([
      'missed',
      'missed',
      'missed',
    ]);
    const floored = verdicts({ ...MEAN, floor: '10' }, '100,10,100.1,10');
    expect(floored.map(({ verdict }) => verdict)).toEqual(['met', 'met', 'met']);
  });

  test("is settled by the scheme's own peers, else by those of no scheme", () => {
    const peers = ['date,isin,scheme,participant,spread', `${DAY},${A},s0,X,6`, `${DAY},${A},,X,30`];
    expect(
      daysOf(scored([{ cap: MEAN }, { cap: MEAN }], ['08:00,q,100,10,100.1,10'], { peers })),
    ).toMatchObject([
      { cap: 10, capBasis: 'final', ratio: 1 },
      { cap: 25, capBasis: 'final' },
    ]);
  });

  test("is settled by the report's row for that scheme alone, and a row for none is named", () => {
    const venueReport = [
      'date,isin,scheme,cap',
      `${DAY},${A},s1,9`,
      `${DAY},${A},,50`,
      `${DAY},${A},nobody,50`,
    ];
    const result = scored([{ cap: MEAN }, { cap: MEAN }], ['08:00,q,100,10,100.1,10'], { venueReport });
    expect(daysOf(result)).toMatchObject([{ capBasis: 'unknown' }, { cap: 9, verdict: 'missed' }]);
    expect(result.notes.join()).toMatch(/were not used: nobody.*needs a scheme column for DE9990000010/);
  });
});

test("the venue's ratio stands in for a day beyond the log, and casts doubt on one that it contradicts", () => {
  const venueReport = ['date,isin,ratio', `${DAY},${A},0.5`, `2026-02-03,${A},0.25`];
  const result = scored(
    [{ pass: { by: 'everyDay', minInstruments: 1 } }],
    ['08:00,q,100,10,100.1,10'],
    { venueReport },
    { to: '2026-02-03' },
  );
  expect(daysOf(result)[1]).toMatchObject({
    source: 'venue',
    ratio: 0.25,
    compliantSeconds: 4500,
    possibleSeconds: 4500,
  });
  expect(result.schemePeriods).toMatchObject([{ daysMissed: 1, daysUndetermined: 1, verdict: 'missed' }]);
});

test('a scheme that names venues counts the quotes on those alone', () => {
  const log = [
    'time,isin,quote_id,bid,bid_size,ask,ask_size,venue',
    `${DAY} 08:00,${A},q,100,10,100.1,10,Other`,
    `${DAY} 16:30,${A},q,100,10,100.1,10,MTS`,
  ];
  const { schemeDays } = evaluate(fileOf(log), {
    rulebook: fileOf([JSON.stringify(rulebookWith([{ venues: ['MTS'] }, {}]))], 'rulebook.json'),
    instruments: fileOf(['isin,description,class,coupon,maturity', `${A},A,XABOND,2,2030-02-02`]),
    venues: ['MTS', 'Other'],
  });
  expect(schemeDays.map((day) => day.compliantSeconds)).toEqual([3600, 34_200]);
});

test('the table for a person has a part for each scheme of each market', () => {
  const text = formatEvaluation(evaluateCase('three-markets-three-schemes'));
  for (const heading of [
    'Venue (XA): every day, by group and month',
    'Dealers (XB): compliant time, by instrument and month',
    'Debt office (XC): the best five hours, by group and quarter',
  ])
    expect(text).toContain(heading);
});

describe('beside the built-in market', () => {
  const run = (rows: string[], rulebook: object = rulebookWith([{}]), more: object = {}) =>
    evaluate(fileOf(['time,isin,bid,bid_size,ask,ask_size,venue', ...rows]), {
      rulebook: fileOf([JSON.stringify(rulebook)], 'rulebook.json'),
      instruments: fileOf(['isin,class,coupon,maturity', `${A},XABOND,2,2030-02-02`]),
      ...more,
    });
  const quote = (isin = A, time = `${DAY} 09:00`, venue = 'MTS') =>
    `${time},${isin},100,10,100.1,10,${venue}`;

  test('that market is scored only where the log has one of its bonds', () => {
    const markets = (...rows: string[]) => new Set(run(rows).schemeDays.map(({ market }) => market));
    expect(markets(quote())).toEqual(new Set(['XA']));
    expect(markets(quote(), quote('BE0000345547'))).toEqual(new Set(['XA', 'MTSAM']));
  });

  test("the period is in the market's own dates", () => {
    const sydney = { ...rulebookWith([{}]), timeZone: 'Australia/Sydney' };
    const { schemeDays } = run([quote(A, '2026-02-03T09:00:00+11:00')], sydney);
    expect(schemeDays).toMatchObject([{ date: '2026-02-03', compliantSeconds: 8.5 * 3600 }]);
  });

  test("a log with no row on a scheme's venues says so", () => {
    const notes = (venue: string) =>
      run([quote(A, undefined, venue)], rulebookWith([{ venues: ['MTS'] }])).notes.join();
    expect(notes('MTS Italy')).toContain('Scheme 0, which takes quotes on MTS and not on MTS Italy');
    expect(notes('mts')).not.toContain('Scheme 0');
  });

  test("a group's pass mark is for the first scheme that judges it, and another keeps its own", () => {
    const marked = rulebookWith([{ pass: { by: 'meanRatio' } }, { pass: { by: 'meanRatio', mark: '0.6' } }]);
    const { schemePeriods } = run([quote()], marked, { passMarks: { 'XA-BONDS': '0.8' } });
    expect(schemePeriods).toMatchObject([{ passMark: 0.8 }, { passMark: 0.6 }]);
  });

  test('the preview of a scheme with no cap gives a range', () => {
    const added = rulebookWith([{ pass: { by: 'meanRatio' }, cap: { formula: 'supplied' } }]);
    const { groups } = dayPreview(DAY, [], run([quote()], added).schemeDays);
    expect(groups).toMatchObject([{ title: 'Scheme 0', ratio: [null, [0, 1]] }]);
  });
});
