// The body of a monthly or quarterly report. The figures of each instrument's day are in the workbook.
import { groupBy } from '../../../../shared/base/collections';
import { monthOf, quarterOf, type IsoDate } from '../../../../shared/market/dates';
import { formatDuration } from '../../../../shared/market/time';
import type { DayResult, Evaluation, MonthResult } from '../../../../shared/obligations/results';
import { compliantText, meanText, rangeText } from '../../../compliance/evaluate/figure-words';
import { byGroup, INSTRUMENT_COLUMNS, verdictStyle } from './cells';
import { drawDateAxis, drawDays, drawLegend, drawRatioChart, RATIO_LEGEND, type Level } from './charts';
import { LEFT, WIDTH, type Paper } from './paper';
import { drawTable, type PdfColumn } from './table';
import { quarterRows } from '../../../../shared/obligations/periods';
import { meanOf, ratiosOf } from '../../../../shared/obligations/sums';

type Days = [DayResult, ...DayResult[]];

const CHART_HEIGHT = 92;
const CHART_GAP = 16;

function datesOf(days: readonly { date: IsoDate }[]): IsoDate[] {
  return [...new Set(days.map(({ date }) => date))];
}

function levelsOn<Row extends { date: IsoDate }>(
  dates: IsoDate[],
  rows: readonly Row[],
  levelOf: (row: Row) => Level,
): (Level | undefined)[] {
  const levels = new Map(rows.map((row) => [row.date, levelOf(row)]));
  return dates.map((date) => levels.get(date));
}

function dayByDay<Row>(
  paper: Paper,
  dates: IsoDate[],
  daysOf: (row: Row) => readonly DayResult[],
  levelOf: (day: DayResult) => Level,
): PdfColumn<Row> {
  return {
    title: '',
    draw: (row, box) => drawDays(paper, box, levelsOn(dates, daysOf(row), levelOf)),
    drawTitle: (box) => drawDateAxis(paper, box, dates),
  };
}

function groupCharts(paper: Paper, evaluation: Evaluation, quarter: string): void {
  const groups = evaluation.groups.filter(({ date }) => quarterOf(date).name === quarter);
  const dates = datesOf(groups);
  const width = (WIDTH - CHART_GAP) / 2;
  paper.heading(`Commitments: each group's daily ratio, ${quarter}`, 3 * CHART_HEIGHT);
  drawLegend(paper, [...RATIO_LEGEND, ['absent', 'Zero']]);
  const rows = byGroup(quarterRows(evaluation).filter((row) => row.quarter === quarter));
  rows.forEach((row, index) => {
    const days = groups.filter(({ group }) => group === row.group);
    const levels = levelsOn(dates, days, (day) => ({
      value: day.ratio,
      possible: day.possibleRatio,
      target: row.passMark,
    }));
    if (index % 2 === 0) paper.need(CHART_HEIGHT);
    const box = { x: LEFT + (index % 2) * (width + CHART_GAP), y: paper.y, width, height: CHART_HEIGHT - 4 };
    drawRatioChart(paper, box, { title: `${row.group}: ${meanText(row)}`, dates, levels });
    if (index % 2 === 1 || index === rows.length - 1) paper.y += CHART_HEIGHT;
  });
}

function commitments(paper: Paper, days: Days, quarter: string): void {
  const count = (title: string, verdict: string): PdfColumn<Days> => {
    const of = (rows: Days): number => rows.filter((day) => day.commitments.verdict === verdict).length;
    return {
      title,
      width: 32,
      right: true,
      text: (rows) => String(of(rows)),
      style: (rows) => verdictStyle(of(rows) > 0 ? verdict : null),
    };
  };
  const meanRatio = (rows: Days): string => rangeText(meanOf(ratiosOf(rows)));
  const levelOf = ({ commitments: { ratio, possibleRatio } }: DayResult): Level => ({
    value: ratio,
    possible: possibleRatio,
    target: 1,
  });
  paper.heading(`Commitments, by instrument, ${quarter}`, 100);
  paper.note("The number of days met, partly met, undetermined (open) and missed, and each day's ratio.");
  const columns: PdfColumn<Days>[] = [
    ...INSTRUMENT_COLUMNS.map((column) => ({
      title: column.title,
      width: column.width,
      text: ([day]: Days) => column.text?.(day) ?? '',
    })),
    { ...count('Met', 'met'), width: 22 },
    count('Partly', 'partlyMet'),
    { ...count('Open', 'undetermined'), width: 28 },
    count('Missed', 'missed'),
    { title: 'Mean ratio', width: 68, right: true, text: meanRatio },
    { title: '', width: 6 },
    dayByDay(paper, datesOf(days), (rows) => rows, levelOf),
  ];
  drawTable(paper, columns, [...groupBy(byGroup(days), (day) => day.isin).values()], ([day]) => day.group);
}

function strategy(paper: Paper, evaluation: Evaluation, days: Days, month: string): void {
  const byIsin = groupBy(days, (day) => day.isin);
  // A full column is twice what the day requires, since long days make up for short ones.
  const levelOf = ({ strategy }: DayResult): Level => {
    const full = 2 * strategy.requiredSeconds || 1;
    return {
      value: strategy.compliantSeconds / full,
      possible: strategy.possibleSeconds / full,
      target: 0.5,
    };
  };
  paper.heading(`Strategy, by instrument, ${month}`, 100);
  drawLegend(paper, [
    ['reached', 'A day at or above its required time'],
    ['short', 'Short of it'],
    ['possible', 'Could still be added'],
    ['absent', 'No compliant time'],
  ]);
  const columns: PdfColumn<MonthResult>[] = [
    ...INSTRUMENT_COLUMNS,
    { title: 'Days', width: 26, right: true, text: (row) => String(row.workingDays) },
    { title: 'Required', width: 43, right: true, text: (row) => formatDuration(row.requiredSeconds) },
    { title: 'Compliant', width: 90, right: true, text: compliantText },
    { title: 'Verdict', width: 56, text: (row) => row.verdict, style: (row) => verdictStyle(row.verdict) },
    dayByDay(paper, datesOf(days), (row) => byIsin.get(row.isin) ?? [], levelOf),
  ];
  drawTable(
    paper,
    columns,
    byGroup(evaluation.months.filter((row) => row.month === month)),
    (row) => row.group,
  );
}

export function drawManyDays(paper: Paper, evaluation: Evaluation): void {
  for (const [quarter, days] of groupBy(evaluation.days, (day) => quarterOf(day.date).name)) {
    groupCharts(paper, evaluation, quarter);
    commitments(paper, days, quarter);
  }
  for (const [month, days] of groupBy(evaluation.days, (day) => monthOf(day.date).name))
    strategy(paper, evaluation, days, month);
}
