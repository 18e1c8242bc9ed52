import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { capEstimatesFeature } from '../../../src/main/compliance/forecast/estimates';
import { periodsViewsFeature } from '../../../src/main/compliance/standings/views';
import { estimateRecord } from '../../../src/shared/compliance/standings/api';
import { monitorOf } from '../../../src/shared/desk/monitor';
import { rigFor } from '../../support/rig';
import { runCommand } from '../../support/run-command';
import { tempDir } from '../../support/temp-dir';

const ISIN = 'FI4000507231';
const DATES = ['2022-03-15', '2022-03-16', '2022-03-17'];
const HEADER = `time,isin,${['bid', 'ask'].flatMap((side) => [1, 2, 3, 4, 5].map((at) => `${side}_${at},${side}_size_${at}`))}`;

/** Makers of 10 million round 100, at these spreads in cents. */
function row(time: string, cents: number[], isin = ISIN) {
  const side = (sign: number) =>
    [0, 1, 2, 3, 4].map((at) => (cents[at] ? `${(100 + (sign * cents[at]) / 200).toFixed(2)},10` : ','));
  return [time, isin, ...side(-1), ...side(1)].join();
}

const BOOKS = DATES.flatMap((date) => [row(`${date}T08:00:00`, [12, 24]), row(`${date}T09:00:00`, [10, 20])]);
const reportOf = (caps: number[]) => [
  'date,isin,commitments_cap,strategy_cap',
  ...caps.map((cap, at) => `${DATES[at]},${ISIN},${cap - 2},${cap}`),
];

async function backtest(files: Record<string, string[]>, ...flags: string[]) {
  const folder = tempDir();
  const args = Object.entries(files).flatMap(([name, lines]) => {
    const path = join(folder, `${name}.csv`);
    writeFileSync(path, [...(name === 'books' ? [HEADER] : []), ...lines].join('\n'));
    return name === 'books' ? path : [`--${name}`, path];
  });
  return runCommand('backtest', ...args, ...flags);
}

async function estimates(files: Record<string, string[]>, ...flags: string[]) {
  const { out, err } = await backtest(files, '--json', ...flags);
  expect(err).toBe('');
  return JSON.parse(out).estimates.filter((it) => it.scheme === 'strategy');
}

const bands = (rows: { low: number; mid: number; high: number }[]) =>
  rows.map((it) => [it.low, it.mid, it.high]);

describe('a log of books', () => {
  const reported = { books: BOOKS, 'venue-report': reportOf([27, 27, 27]) };

  test('gives each day its estimate beside the reported cap, and learns from earlier reports', async () => {
    const [first, , third] = await estimates(reported);
    expect(first).toMatchObject({ date: DATES[0], isin: ISIN, reported: 27, reports: 0, previous: null });
    expect(third).toMatchObject({ date: DATES[2], reports: 2, previous: 27 });
    expect(Math.abs(third.mid - 27)).toBeLessThan(0.5);
    expect(first.mid).toBeLessThan(23);
  });

  test("uses neither the day's own report nor its later books", async () => {
    const books = [...BOOKS, row(`${DATES[2]}T12:00:00`, [2, 4])];
    const changed = { books, 'venue-report': reportOf([27, 27, 5]) };
    expect(bands(await estimates(changed))).toEqual(bands(await estimates(reported)));
    const [later, unchanged] = [
      await estimates(changed, '--at', '14:00'),
      await estimates(reported, '--at', '14:00'),
    ];
    expect(later[2].mid).toBeLessThan(unchanged[2].mid / 2);
  });

  test('with --no-history estimates each day as the first', async () => {
    const [first, ...later] = bands(await estimates(reported, '--no-history'));
    expect(later).toEqual([first, first]);
  });

  test('need not be sorted, and at equal times the later row wins', async () => {
    const books = [row(`${DATES[0]}T09:00:00`, [50, 90]), ...BOOKS.toReversed()];
    expect(await estimates({ ...reported, books })).toEqual(await estimates(reported));
  });

  test("has the firm's quotes taken out, to count as one maker", async () => {
    const book = `${DATES[0]}T08:00:00,${ISIN},99.95,10,99.80,40,,,,,,,100.05,10,100.20,40,,,,,,`;
    const quotes = ['time,isin,bid,bid_size,ask,ask_size', `${DATES[0]}T07:50:00,${ISIN},99.80,40,100.20,40`];
    const [[anonymous], [known]] = [
      await estimates({ books: [book] }),
      await estimates({ books: [book], quotes }),
    ];
    expect(known.mid).toBeLessThan(anonymous.mid);
    expect(known.reported).toBeNull();
  });

  test('is a table for a person, which says what is uncalibrated and what was left out', async () => {
    const { out } = await backtest({
      ...reported,
      books: [...BOOKS, row(`${DATES[0]}T13:00:00`, [10], 'FI4000415153')],
    });
    expect(out).toMatch(/2022-03-15 +FI4000507231 +Strategy .* 27\.00 +cents +uncalibrated +In the band/);
    expect(out).toContain('The band held 5 of 6 caps');
    expect(out).toContain('2 caps had no estimate');
  });

  const at = `${DATES[0]}T09:00:00`;
  test.each([
    [row(at, [10]).replace('99.95', 'x'), /books\.csv.*line 2.*bid_1/],
    [row(at, [10]).replace('99.95,10', '99.95,'), /line 2.*bid_size_1.*a price and no size/],
    [row(at, [10]).replace('100.05', '-3'), /line 2.*ask_1.*not a possible price/],
    [row(at, [-10]), /line 2.*1 of 1 book are crossed/],
    [row(at, [10], 'FI4000000001'), /line 2.*unknown ISIN.*FI4000000001/],
    [row('2019-03-15T09:00:00', [10]), /line 2.*no rulebook covers 2019-03-15/],
    [row(at, [10]).slice(0, -4), /line 2.*cut short/],
    ['', /books\.csv.*no rows/],
  ])('is refused with its place and cause: %s', async (line, cause) => {
    expect(await backtest({ books: [line] })).toEqual({
      status: 2,
      out: '',
      err: expect.stringMatching(cause),
    });
  });

  test('needs a time of day, and a period that runs forwards', async () => {
    expect(await backtest(reported, '--from', DATES[1], '--to', DATES[0])).toMatchObject({ status: 2 });
    expect(await backtest(reported, '--at', '25:00')).toMatchObject({
      status: 2,
      err: expect.stringContaining('11:00'),
    });
  });
});

test("on records it gives what the desk showed, and the terminal's track record is the same", async () => {
  const dataDir = tempDir();
  const features = [capEstimatesFeature, periodsViewsFeature];
  const rig = await rigFor([ISIN], {
    dataDir,
    features,
    venue: { colleague: true, scenario: { activity: 0.3 } },
  });
  const shown = [];
  for (let day = 0; day < 2; day++) {
    if (day > 0) await rig.nextDay();
    await rig.runTo('12:00');
    shown.push(...monitorOf(rig.desk, ISIN).schemes.map(({ outlook }) => outlook.cap.band));
    expect((await rig.call(estimateRecord, { revision: 0 }))?.days.length).toBe(day || undefined);
    await rig.finishDay();
  }
  const { estimates, score } = JSON.parse((await runCommand('backtest', dataDir, '--json')).out);
  expect(estimates.map((it) => it.reports)).toEqual([0, 0, 1, 1]);
  shown.forEach((band, at) => {
    expect(band.reports).toBe(estimates[at].reports);
    // The desk keeps an estimate until it moves by 2%, and looks every two minutes.
    for (const end of ['low', 'mid', 'high'])
      expect(Math.abs(band[end] / estimates[at][end] - 1)).toBeLessThan(0.025);
  });
  expect(await rig.call(estimateRecord, { revision: 0 })).toMatchObject({
    score,
    estimates: estimates.slice(2),
  });
  expect(await runCommand('backtest', dataDir, '--quotes', 'x.csv')).toMatchObject({ status: 2 });
});
