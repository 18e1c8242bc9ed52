import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { formatEvaluation } from '../../../../src/main/hosts/cli/evaluation-table';
import { ChangeStore } from '../../../../src/main/compliance/files/change-store';
import { evaluate, type EvaluateOptions } from '../../../../src/main/compliance/evaluate/evaluate';
import { tempDir } from '../../../support/temp-dir';
import { fileOf, LOG_HEADINGS, sample, samplePath } from '../files/support';

const [OLO, RFG] = ['BE0000352618', 'FI4000507231'];
const logOf = (...rows: string[]) => fileOf([LOG_HEADINGS, ...rows]);
const quoteAt = (time: string, isin = OLO, sides = '99,10,99.1,10') => `${time},${isin},Q,${sides},yes`;
const daysOf = (log: string, options: EvaluateOptions, isin = OLO) =>
  evaluate(log, options).days.filter((day) => day.isin === isin);

test('no quote outlives its day, and --from and --to set the period', () => {
  const log = logOf(quoteAt('2021-01-04T09:00:00', 'XS0000000001'), quoteAt('2022-03-14T07:00:00'));
  const days = daysOf(log, { from: '2022-03-12', to: '2022-03-15' });
  expect(days.map((day) => [day.date, day.quotedSeconds])).toEqual([
    ['2022-03-14', 34_200],
    ['2022-03-15', 0],
  ]);
  expect(() => evaluate(logOf())).toThrow('give --from and --to');
  expect(() => evaluate(log, { from: '2022-04-01' })).toThrow('ends before it starts');
});

test("--country exempts that country's bank holidays", () => {
  const log = logOf(quoteAt('2022-07-13T09:00:00'), quoteAt('2022-07-14T09:00:00'));
  expect(daysOf(log, { country: 'fr' }).map((day) => day.date)).toEqual(['2022-07-13']);
  expect(() => evaluate(log, { country: 'XX' })).toThrow('no bank holidays are known');
});

test('--rulebook reaches back before every rulebook, and overrides the date', () => {
  expect(daysOf(logOf(quoteAt('2021-03-01T09:00:00')), { rulebook: 'mtsam-2022-02' })).toMatchObject([
    { rulebook: 'mtsam-2022-02', commitments: { cap: 1.5, capBasis: 'floor', ratio: 1 } },
  ]);
  expect(daysOf(logOf(quoteAt('2022-03-15T09:00:00')), { rulebook: 'mtsam-2021-06' })).toMatchObject([
    { commitments: { cap: null, capBasis: 'unknown', ratio: 0, verdict: 'undetermined' } },
  ]);
});

test('from its start a list replaces only the groups that it names', () => {
  const instruments = fileOf([
    'isin,class,coupon,maturity,valid_from',
    'BE0000354630,OLO,0.35,2032-06-22,2022-03-15',
  ]);
  const { groups, notes } = evaluate(logOf(quoteAt('2022-03-14T09:00:00'), quoteAt('2022-03-15T09:00:00')), {
    instruments,
  });
  const counts = (name: string) => groups.filter(({ group }) => group === name).map((row) => row.instruments);
  expect([counts('BE-OLO'), counts('FI-RFG')]).toEqual([
    [13, 1],
    [21, 21],
  ]);
  expect(notes.join()).toContain(`Not scored: 1 row on days when the instrument had no obligation (${OLO})`);
});

test("the venue's cap wins, its figures stand beside ours, and in for days beyond the log", () => {
  const peers = fileOf(['date,isin,participant,spread', `2022-03-15,${RFG},A,20`]);
  const venueReport = fileOf([
    'date,isin,commitments_cap,ratio',
    `2022-03-14,${RFG},,0.8`,
    `2022-03-15,${RFG},9.99,0.5`,
  ]);
  expect(
    daysOf(logOf(quoteAt('2022-03-15T09:00:00', RFG)), { peers, venueReport, from: '2022-03-14' }, RFG),
  ).toMatchObject([
    {
      source: 'venue',
      commitments: { ratio: 0.8 },
      strategy: { compliantSeconds: 0, possibleSeconds: 34_200 },
    },
    {
      source: 'quotes',
      commitments: { cap: 9.99, ratio: 0 },
      strategy: { cap: 22.5 },
      venue: { ratio: 0.5 },
    },
  ]);
});

describe('each reading changes what it names', () => {
  const log = (sides: string) =>
    fileOf([`${LOG_HEADINGS},bid_hidden_size`, `${quoteAt('2022-03-15T08:00:00', OLO, sides)},5`]);
  const both = (sides: string, readings, options = {}) =>
    [{}, readings].map((it) => daysOf(log(sides), { ...options, readings: it })[0]);

  test('the OLO spread unit', () => {
    expect(both('99,10,99.1,10', { oloSpreadUnit: 'cents' })).toMatchObject([
      { unit: 'bp', commitments: { capBasis: 'floor' } },
      { unit: 'cents', bestSpread: 10, commitments: { capBasis: 'unknown' } },
    ]);
  });

  test.each([
    ['99,10,99.1,20', { sizeDifferenceBase: 'larger' }],
    ['99,5,99.1,10', { hiddenSize: 'counts' }],
  ])('%s counts only under %o', (sides, readings) => {
    expect(both(sides, readings).map((day) => day.strategy.compliantSeconds)).toEqual([0, 34_200]);
  });

  test('moment by moment', () => {
    expect(both('99,10,99.1,20', { commitmentsMethod: 'momentByMoment' })).toMatchObject([
      { commitments: { ratio: 1, restsOnReading: true } },
      { commitments: { ratio: 0 } },
    ]);
  });

  test('a part-day exemption', () => {
    const exemptions = fileOf(['date,isin,from,to', '2022-03-15,,12:45,']);
    const days = both('99,10,99.1,10', { partDayExemption: 'keepsDay' }, { exemptions });
    expect(days.map((day) => day.strategy.requiredSeconds)).toEqual([7650, 15_300]);
  });

  test('the standard deviation', () => {
    const peers = fileOf(['date,isin,participant,spread', `2022-03-15,${RFG},A,8`]);
    const capUnder = (standardDeviation) =>
      daysOf(logOf(quoteAt('2022-03-15T08:00:00', RFG)), { peers, readings: { standardDeviation } }, RFG)[0]
        .commitments;
    expect(capUnder('population')).toMatchObject({ cap: 10, ratio: 1 });
    expect(capUnder('sample').cap).toBeCloseTo(9 + Math.SQRT2, 12);
  });
});

test('a pass mark gives a group its verdict', () => {
  const verdict = (passMarks) =>
    evaluate(logOf(quoteAt('2022-03-15T08:00:00')), { passMarks }).quarters[0].verdict;
  expect([{}, { 'BE-OLO': '0.07' }, { 'BE-OLO': '0.08' }].map(verdict)).toEqual([null, 'met', 'missed']);
  expect(() => verdict({ OLO: '0.5' })).toThrow('no group is named "OLO"');
});

test('a new quote id on every row is warned of', () => {
  const rows = Array.from({ length: 30 }, (_, at) =>
    quoteAt('2022-03-15T08:00:00').replace(',Q,', `,Q${at},`),
  );
  expect(evaluate(logOf(...rows)).notes.join()).toContain('--column quote_id=');
  expect(evaluate(logOf(...rows), { columns: { quote_id: '' } }).notes.join()).not.toContain('live at once');
});

test('a FIX log follows the mapped market-making tag, and needs acknowledgements', () => {
  const flagged = fileOf(sample('quotes.fix').replace('117=Q1|', '117=Q1|9001=Y|'));
  const { days } = evaluate(flagged, { marketMakingTag: '9001=Y' });
  expect(days.filter((day) => day.quotedSeconds > 0).map((day) => day.isin)).toEqual([OLO]);
  const sentOnly = sample('quotes.fix')
    .split('\n')
    .filter((line) => line.includes('49=DESK'));
  expect(() => evaluate(fileOf(sentOnly))).toThrow('no acknowledgement');
});

test('the table prints a figure bare only where its cap is settled', () => {
  const line = (options: EvaluateOptions) =>
    formatEvaluation(evaluate(samplePath('quotes.csv'), options))
      .split('\n')
      .filter((it) => it.startsWith(`2022-03-14  ${RFG}`))
      .join(' | ');
  expect(line({})).toMatch(
    /unknown +0\.0% to 100\.0% +undetermined \| .* unknown +cents +0:00:00 to 9:30:00/,
  );
  expect(line({ peers: samplePath('peers.csv') })).toMatch(
    / 100\.0% +met \| .* [\d.]+ +cents +9:30:00 +4:15:00/,
  );
});

test('the store gives back what it took, in stable time order, and leaves no file', () => {
  const folder = tempDir();
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const row = fc.tuple(
    fc.constantFrom('A', 'B', 'C'),
    fc.oneof(
      fc.nat(3),
      fc.nat(2e9).map((it) => it * 40),
    ),
    // Few enough are hidden or too large for 32 bits that the file has rows of both widths.
    fc.oneof(
      { arbitrary: fc.constantFrom({}, { price: -(2 ** 31) }, { size: 2 ** 31 - 1 }), weight: 10 },
      fc.constantFrom({ hiddenSize: 2 }, { size: 2 ** 31 }, { price: 2 ** 31 }),
    ),
    fc.constantFrom('bid', 'ask'),
  );
  fc.assert(
    fc.property(fc.array(row, { size: 'medium' }), fc.integer({ min: 1, max: 30 }), (rows, bufferRows) => {
      const store = new ChangeStore(bufferRows);
      const taken = rows.map(([isin, us, odd, side], price) => ({
        isin,
        atUs: 1.6e15 + us,
        bid: { price, size: 1, hiddenSize: 0, ...(side === 'bid' && odd) },
        ask: { price: price + 3, size: 2, hiddenSize: 0, ...(side === 'ask' && odd) },
      }));
      for (const it of taken) store.add('2022-03-15', it.isin, { ...it, quoteId: '', marketMaking: true });
      const given = [];
      for (const isin of 'ABC')
        store.forEach('2022-03-15', isin, ({ atUs, bid, ask }) => given.push({ isin, atUs, bid, ask }));
      expect(readdirSync(folder)).toEqual([]);
      store.close();
      expect(given).toEqual(taken.sort((a, b) => a.isin.localeCompare(b.isin) || a.atUs - b.atUs));
    }),
    { seed: 1 },
  );
});
