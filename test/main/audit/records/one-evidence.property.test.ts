// Whatever asks about a day gets the same figures, and they are those of a plain log of the same quotes.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DAY_JOBS } from '../../../../src/main/audit/replay/day-jobs';
import { complianceReport } from '../../../../src/main/audit/reports/compliance';
import { reportTable } from '../../../../src/main/audit/reports/report-csv';
import { explainPastDay } from '../../../../src/main/compliance/explain/job';
import { READERS } from '../../../../src/main/compliance/history/readers';
import { evaluateRecords } from '../../../../src/main/storage/records/evaluate-records';
import { withDay } from '../../../../src/main/storage/records/reading';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { deskStateOf } from '../../../../src/main/storage/records/snapshot-format';
import { restoreDesk } from '../../../../src/main/storage/records/snapshots';
import { SLICES } from '../../../../src/shared/app/slices';
import { sum } from '../../../../src/shared/base/collections';
import { periodsView } from '../../../../src/shared/compliance/standings/view';
import { Desk } from '../../../../src/shared/desk/desk';
import { monitorView } from '../../../../src/shared/desk/monitor-view';
import { lengthUs } from '../../../../src/shared/market/spans';
import { formatDuration } from '../../../../src/shared/market/time';
import type { SchemeDay } from '../../../../src/shared/obligations/results';
import { present } from '../../../support/present';
import { BOND, DAY, expectedOf, recordStory, stories, type Story } from './stories';
import { STRATEGY } from '../../../support/schemes';
import { periodsBy } from '../../../../src/shared/obligations/periods';
import { finish } from '../../../../src/shared/base/steps';

const isBond = ({ isin }: { isin: string }) => isin === BOND;
const PERIOD = { from: DAY, to: DAY };
const noProgress = () => {};

function compliantSeconds(strip: readonly { fromUs: number; toUs: number; reason: string }[]) {
  return lengthUs(strip.filter(({ reason }) => reason === 'counts')) / 1e6;
}

async function checkReports(folders: string[], expected: SchemeDay[]) {
  const records = new RecordSet(folders, 'practice');
  const report = await complianceReport(records, { ...PERIOD, nowUs: 0, officerDirs: [] });
  expect(report.evaluation.schemeDays.filter(isBond)).toEqual(expected);
  expect(evaluateRecords(records, { ...PERIOD, refold: 'all' })).toEqual(report.evaluation);
  expect(compliantSeconds(present(report.strips.get(`${BOND}strategy`)))).toBe(expected[1].compliantSeconds);
  const { columns, rows } = reportTable(report);
  const row = present([...rows].find((cells) => cells.includes(BOND)));
  expect(row[columns.indexOf('ratio')]).toBe(expected[0].ratio);
  return report.evaluation;
}

function checkPeriods(
  folders: string[],
  expected: SchemeDay[],
  evaluation: Awaited<ReturnType<typeof checkReports>>,
) {
  const reading = { records: new RecordSet(folders, 'practice'), progress: noProgress };
  const period = { name: '', first: DAY, last: DAY };
  const { book } = READERS.quarter(reading, { period, through: DAY, today: null });
  const view = finish(periodsView(book, [], DAY.slice(0, 7)));
  const { requiredSeconds, compliantSeconds } = present(evaluation.months.find(isBond));
  expect(
    finish(periodsView(book, [], DAY.slice(0, 7), { scheme: STRATEGY })).instruments.find(
      ({ subject }) => subject === BOND,
    )?.time,
  ).toMatchObject({ requiredSeconds, compliantSeconds });
  const { settled, range } = present(
    periodsBy(evaluation.schemePeriods, 'meanRatio').find(({ group }) => group === expected[0].group),
  );
  expect(view.groups.find(({ group }) => group === expected[0].group)?.ratio).toMatchObject({
    settled,
    ratio: range,
  });
  expect(READERS.reconciliation(reading, DAY)?.rows.find(isBond)?.schemes).toEqual(expected);
}

function checkWhy(folders: string[], expected: SchemeDay[]) {
  const question = { folders, mode: 'practice', date: DAY, isin: BOND, scheme: 'strategy' } as const;
  const { arithmetic, chart } = explainPastDay.run(question, noProgress);
  const result = (label: string) => arithmetic.find((step) => step.label === label)?.result;
  expect(result('Time quoted')).toBe(formatDuration(expected[1].quotedSeconds));
  const { compliantSeconds: least, possibleSeconds: most } = expected[1];
  expect(result('Compliant time')?.split(' of ')[0]).toBe((most > least ? '≥' : '') + formatDuration(least));
  expect(compliantSeconds(chart.schemes[1].strip)).toBe(expected[1].compliantSeconds);
}

function checkReplay(folders: string[], expected: SchemeDay[]) {
  const firm = { folders, mode: 'practice' } as const;
  const [file] = new RecordSet(folders, 'practice').tradingFilesOn(DAY);
  withDay(present(file).path, (reader) => {
    const { rows } = DAY_JOBS.supposing(reader, { ...firm, readings: null, capChangePct: 0, caps: null });
    expect(rows.filter(({ recorded }) => isBond(recorded))).toEqual(
      expected.map((day) => ({ recorded: day, supposed: day })),
    );
    const ending = DAY_JOBS.hindsight(reader, firm);
    const state = ending && finish(deskStateOf(ending.rest, [ending.gains]));
    const desk = state ? new Desk(state, SLICES) : present(restoreDesk(reader)).desk;
    const { schemes } = present(monitorView(desk, BOND));
    expect(schemes.map(({ figures }) => figures)).toEqual(expected);
    expect(schemes[1].outlook).toMatchObject({
      countedUs: expected[1].compliantSeconds * 1e6,
      cap: { basis: expected[1].capBasis, value: expected[1].cap },
    });
  });
}

it('gives one answer on the sheet and in Why, Reconciliation, replay, periods and reports', async () => {
  const seen: SchemeDay[] = [];
  const check = async (story: Story) => {
    const { figures: expected, desk } = expectedOf(story);
    const folders = await recordStory(story);
    seen.push(expected[0]);
    expect(monitorView(desk, BOND)?.schemes.map(({ figures }) => figures)).toEqual(expected);
    if (expected[1].unobservedSeconds > 0) expect(expected[1].capBasis).not.toBe('final');
    const evaluations = [];
    for (const order of [folders, folders.toReversed()]) {
      const evaluation = await checkReports(order, expected);
      checkPeriods(order, expected, evaluation);
      checkWhy(order, expected);
      checkReplay(order, expected);
      evaluations.push(evaluation);
    }
    expect(evaluations[1]).toEqual(evaluations[0]);
  };
  await fc.assert(fc.asyncProperty(stories, check), { seed: 11, numRuns: 12, endOnFailure: true });

  // The stories must reach the cases that matter.
  const count = (matches: (day: SchemeDay) => boolean) => sum(seen, (day) => Number(matches(day)));
  expect(count((day) => day.capBasis === 'final')).toBeGreaterThan(1);
  expect(count((day) => day.unobservedSeconds > 0)).toBeGreaterThan(1);
  expect(count((day) => day.exemptSeconds > 0)).toBeGreaterThan(1);
  expect(count((day) => day.passMark !== null)).toBeGreaterThan(1);
});
