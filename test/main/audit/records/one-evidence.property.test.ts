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
import { restoreDesk } from '../../../../src/main/storage/records/snapshots';
import { SLICES } from '../../../../src/shared/app/slices';
import { sum } from '../../../../src/shared/base/collections';
import { periodsView } from '../../../../src/shared/compliance/standings/view';
import { Desk } from '../../../../src/shared/desk/desk';
import { monitorView } from '../../../../src/shared/desk/monitor-view';
import { lengthUs } from '../../../../src/shared/market/spans';
import { formatDuration } from '../../../../src/shared/market/time';
import { quarterRows } from '../../../../src/shared/obligations/periods';
import type { DayResult } from '../../../../src/shared/obligations/results';
import { present } from '../../../support/present';
import { BOND, DAY, expectedOf, recordStory, stories, type Story } from './stories';

const isBond = ({ isin }: { isin: string }) => isin === BOND;
const PERIOD = { from: DAY, to: DAY };
const noProgress = () => {};

function compliantSeconds(strip: readonly { fromUs: number; toUs: number; reason: string }[]) {
  return lengthUs(strip.filter(({ reason }) => reason === 'counts')) / 1e6;
}

function checkReports(folders: string[], expected: DayResult) {
  const records = new RecordSet(folders, 'practice');
  const report = complianceReport(records, { ...PERIOD, nowUs: 0, officerDirs: [] });
  expect(report.evaluation.days.find(isBond)).toEqual(expected);
  expect(evaluateRecords(records, { ...PERIOD, refold: 'all' })).toEqual(report.evaluation);
  expect(compliantSeconds(present(report.strips.get(BOND)))).toBe(expected.strategy.compliantSeconds);
  const { columns, rows } = reportTable(report);
  const row = present([...rows].find((cells) => cells.includes(BOND)));
  expect(row[columns.indexOf('ratio')]).toBe(expected.commitments.ratio);
  return report.evaluation;
}

function checkPeriods(folders: string[], expected: DayResult, evaluation: ReturnType<typeof checkReports>) {
  const reading = { records: new RecordSet(folders, 'practice'), progress: noProgress };
  const period = { name: '', first: DAY, last: DAY };
  const { book } = READERS.quarter(reading, { period, through: DAY, today: null });
  const view = periodsView(book, [], DAY.slice(0, 7));
  const { requiredSeconds, compliantSeconds } = present(evaluation.months.find(isBond));
  expect(view.instruments.find(isBond)?.month).toMatchObject({ requiredSeconds, compliantSeconds });
  const { settled, range } = present(quarterRows(evaluation).find(({ group }) => group === expected.group));
  expect(view.groups.find(({ group }) => group === expected.group)?.quarter).toMatchObject({
    settled,
    ratio: range,
  });
  expect(READERS.reconciliation(reading, DAY)?.rows.find(isBond)?.ours).toEqual(expected);
}

function checkWhy(folders: string[], expected: DayResult) {
  const question = { folders, mode: 'practice', date: DAY, isin: BOND, obligation: 'strategy' } as const;
  const { arithmetic, chart } = explainPastDay.run(question, noProgress);
  const result = (label: string) => arithmetic.find((step) => step.label === label)?.result;
  expect(result('Time quoted')).toBe(formatDuration(expected.quotedSeconds));
  expect(result('Compliant time')?.split(' of ')[0]).toBe(formatDuration(expected.strategy.compliantSeconds));
  expect(compliantSeconds(chart.strips.strategy)).toBe(expected.strategy.compliantSeconds);
}

function checkReplay(folders: string[], expected: DayResult) {
  const firm = { folders, mode: 'practice' } as const;
  const [file] = new RecordSet(folders, 'practice').tradingFilesOn(DAY);
  withDay(present(file).path, (reader) => {
    const { rows } = DAY_JOBS.supposing(reader, { ...firm, readings: null, capChangePct: 0, caps: null });
    expect(rows.find(({ recorded }) => isBond(recorded))).toEqual({ recorded: expected, supposed: expected });
    const ending = DAY_JOBS.hindsight(reader, firm);
    const desk = ending ? new Desk(ending, SLICES) : present(restoreDesk(reader)).desk;
    const { figures, forecast } = present(monitorView(desk, BOND));
    expect(figures).toEqual(expected);
    expect(forecast.strategy).toMatchObject({
      countedUs: expected.strategy.compliantSeconds * 1e6,
      cap: { basis: expected.strategy.capBasis, value: expected.strategy.cap },
    });
  });
}

it('gives one answer on the sheet and in Why, Reconciliation, replay, periods and reports', async () => {
  const seen: DayResult[] = [];
  const check = async (story: Story) => {
    const { figures: expected, desk } = expectedOf(story);
    const folders = await recordStory(story);
    seen.push(expected);
    expect(monitorView(desk, BOND)?.figures).toEqual(expected);
    if (expected.unobservedSeconds > 0) expect(expected.strategy.capBasis).not.toBe('final');
    const [first, second] = [folders, folders.toReversed()].map((order) => {
      const evaluation = checkReports(order, expected);
      checkPeriods(order, expected, evaluation);
      checkWhy(order, expected);
      checkReplay(order, expected);
      return evaluation;
    });
    expect(second).toEqual(first);
  };
  await fc.assert(fc.asyncProperty(stories, check), { seed: 11, numRuns: 12, endOnFailure: true });

  // The stories must reach the cases that matter.
  const count = (matches: (day: DayResult) => boolean) => sum(seen, (day) => Number(matches(day)));
  expect(count((day) => day.strategy.capBasis === 'final')).toBeGreaterThan(1);
  expect(count((day) => day.unobservedSeconds > 0)).toBeGreaterThan(1);
  expect(count((day) => day.exemptSeconds > 0)).toBeGreaterThan(1);
  expect(count((day) => day.passMark !== null)).toBeGreaterThan(1);
}, 60_000);
