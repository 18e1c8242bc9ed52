// A day on the desk under one scheme and under four, from the first advice to the reports.
import { test, expect } from 'vitest';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { XA_BONDS, libraryWith, FOUR_SCHEMES } from '../../support/schemes';
import { rigFor } from '../../support/rig';
import { startAutomatic } from '../../../src/shared/trading/quoting/api';
import { MINUTE_US, HOUR_US } from '../../../src/shared/market/time';
import { eventually } from './standings/support';
import { monitorTopic, rowTopic, adviseQuote, previewQuote, enterQuote } from '../../../src/shared/desk/api';
import { reconcileDay, periodsToDate } from '../../../src/shared/compliance/standings/api';
import { explainDay } from '../../../src/shared/compliance/explain/api';
import { RecordSet } from '../../../src/main/storage/records/record-set';
import { complianceReport } from '../../../src/main/audit/reports/compliance';
import { writeReport } from '../../../src/main/audit/reports/output';
import { showMarket, quoteByHand } from '../../support/quoting';
import { upgraded } from '../../../src/shared/desk/versions';
import { tempDir } from '../../support/temp-dir';
import { rulesOn } from '../../../src/shared/rulebook/day-rules';
import { READERS } from '../../../src/main/compliance/history/readers';

const [A, B] = XA_BONDS;
const MONTH = { month: '2022-03' };

function rigUnder(schemes: readonly object[], scenario: object = { takers: false }) {
  return rigFor([], { venue: { library: libraryWith(schemes), scenario } });
}

test('automatic quoting makes the day under four schemes, and every view and report agrees with the venue', async () => {
  const rig = await rigUnder(FOUR_SCHEMES);
  await rig.runTo('08:10');
  await rig.call(startAutomatic, {
    isins: XA_BONDS,
    plan: { width: { kind: 'justCompliant', marginPct: 10 } },
  });
  await rig.runTo('12:00', 2 * MINUTE_US);
  expect(Object.keys(rig.desk.instrument(A).estimates.last.estimate.bands)).toEqual(['office']);
  await eventually(() => expect(Object.keys(rig.desk.instrument(A).carried)).toEqual(['dealers', 'premium']));
  await rig.finishDay(2 * MINUTE_US);

  const figures = rig.view(monitorTopic, A).schemes.map((it) => it.figures);
  expect(figures.map(({ scheme, verdict, venue }) => [scheme, verdict, venue.ratio])).toEqual(
    FOUR_SCHEMES.map(({ id }) => [id, 'met', 1]),
  );
  const { date } = rig.desk;
  const { rows } = await rig.call(reconcileDay, { date });
  expect(rows.map(({ status }) => status)).toEqual(Array(8).fill('agrees'));
  const why = await rig.call(explainDay, { isin: A, scheme: 'dealers' });
  expect([why.state, why.chart.unit, why.chart.schemes.map(({ plotted }) => plotted)]).toEqual([
    'met',
    'bp',
    [false, true, false, false],
  ]);
  await expect(rig.call(explainDay, { isin: A, scheme: 'strategy' })).rejects.toThrow(
    'no obligation under "strategy"',
  );

  const periods = await rig.call(periodsToDate, { ...MONTH, scheme: 'XA legal everyDay month' });
  expect(
    periods.schemes.filter(({ market }) => market === 'XA').map(({ label, period }) => `${label} ${period}`),
  ).toEqual(['Legal minimum 2022-03', 'Dealers 2022-03', 'Debt office 2022-Q1', 'Premium 2022-Q1']);
  expect(periods.groups[0].cells[date].verdict).toBe('met');

  const records = new RecordSet([rig.core.dataDir], 'practice');
  for (const from of [date, '2022-03-14']) {
    const report = await complianceReport(records, { from, to: date, nowUs: 0, officerDirs: [] });
    expect(report.evaluation.schemeDays.filter((day) => day.isin === A && day.date === date)).toEqual(
      figures,
    );
    for (const ending of ['pdf', 'xlsx', 'csv'])
      await writeReport(report, join(rig.core.dataDir, `${from}.${ending}`));
  }
  const table = parse(readFileSync(join(rig.core.dataDir, `${date}.csv`)), { columns: true, bom: true });
  expect(
    table.filter((row) => row.isin === A).map((row) => [row.scheme, row.period, row.period_verdict]),
  ).toEqual([
    ['legal', '2022-03', 'met'],
    ['dealers', '2022-03', 'met'],
    ['office', '2022-Q1', 'met'],
    ['premium', '2022-Q1', 'met'],
  ]);
});

test('the row shows the scheme that binds, in its own unit', async () => {
  const rig = await rigUnder(
    FOUR_SCHEMES.filter(({ id }) => id !== 'office'),
    { populated: false },
  );
  await rig.runTo('13:00', HOUR_US);
  await showMarket(rig, '99.9', '100.1', A);
  const row = async (ask: string, size: string) => {
    await quoteByHand(rig, '99.95', ask, { isin: A, bidSize: size, askSize: size });
    await rig.runTo(rig.venue.nowUs + MINUTE_US);
    return rig.view(rowTopic, A);
  };
  // The legal minimum's 4:45 no longer fits in the day.
  expect((await row('100.05', '15')).binding).toMatchObject({ scheme: 'legal', state: 'lost' });
  expect(await row('100.15', '15')).toMatchObject({
    nextStep: '15.5 at 99.93/100.07',
    counting: { reason: 'tooWide' },
  });
  expect(await row('100.05', '10')).toMatchObject({
    nextStep: 'Raise size to 15.5',
    counting: { label: 'Too small: 10 < 15' },
  });
  expect(await rig.call(adviseQuote, { isin: A })).toMatchObject({
    bid: '99.93',
    ask: '100.07',
    bidSize: '15.5',
  });
});

test('two single sides make one quote, and one instrument spares the rest of its group', async () => {
  const rig = await rigUnder(FOUR_SCHEMES.slice(0, 1), { populated: false });
  await rig.runTo('09:00', HOUR_US);
  const rows = () =>
    XA_BONDS.map((isin) => rig.view(rowTopic, isin)).map((row) => [row.binding.state, row.nextStep]);
  await quoteByHand(rig, '99.9', '', { isin: B });
  await rig.runTo('09:01');
  expect(rows()).toEqual(Array(2).fill(['atRisk', 'Start by 12:45']));

  const ask = {
    isin: B,
    quoteId: 'Q2',
    bid: '',
    bidSize: '',
    ask: '100.1',
    askSize: '10',
    marketMaking: true,
  };
  expect((await rig.call(previewQuote, ask)).counting.overall.answer).toBe('yes');
  await rig.call(enterQuote, ask);
  await rig.runTo('09:02');
  expect(rows()).toEqual([
    ['onCourse', 'Not needed now'],
    ['onCourse', 'Stay 4:44 more'],
  ]);
  await rig.runTo('14:00', HOUR_US);
  expect(rows()).toEqual([
    ['secured', 'Not needed now'],
    ['secured', 'Done for today'],
  ]);
});

test("the first release's estimates, verdicts and carried hours are read by scheme", () => {
  const read = (event: object) => upgraded({ kind: '', venueUs: 1, localUs: 1, ...event });
  const band = { low: 1, mid: 2, high: 3 };
  expect(
    read({ kind: 'estimate', estimate: { commitments: null, strategy: band, reports: 2 } }),
  ).toHaveProperty('estimate', { bands: { strategy: band }, reports: 2 });
  expect(read({ kind: 'estimate', estimate: null })).toHaveProperty('estimate', null);
  const verdict = { commitments: 'lost', strategy: 'met', widestSpread: null, nextStep: 'Closed' };
  expect(read({ kind: 'verdict', verdict })).toHaveProperty('verdict', {
    states: { commitments: 'lost', strategy: 'met' },
    widestSpread: null,
    nextStep: 'Closed',
  });
  expect(read({ kind: 'monthCarried', months: { [A]: { bankedUs: 5 } } })).toHaveProperty('carried', {
    [A]: { strategy: { bankedUs: 5 } },
  });
});

test('hours bank over the month or the quarter, as each scheme has it', () => {
  const library = libraryWith(FOUR_SCHEMES);
  const records = Object.assign(new RecordSet([tempDir()], 'practice'), {
    rulesOn: (date: string) => rulesOn(library, date),
  });
  const carried = READERS.carried(
    { records, progress() {} },
    { today: '2022-03-15', over: 'quarter', isins: [A] },
  );
  // Ten working days of March come before the 15th, and 41 of January and February.
  expect(Object.entries(carried[A]).map(([id, it]) => [id, it.bankedUs / HOUR_US])).toEqual([
    ['premium', -51 * 2],
    ['dealers', -10 * 3],
  ]);
});
