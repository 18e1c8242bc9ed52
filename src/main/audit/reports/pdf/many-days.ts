// The body of a monthly or quarterly report. The figures of each instrument's day are in the workbook.
import { groupBy } from '../../../../shared/base/collections';
import type { IsoDate } from '../../../../shared/market/dates';
import { formatDuration } from '../../../../shared/market/time';
import type {
  SchemeDay,
  PeriodResult,
  TimePeriod,
  SchemeEvaluation,
} from '../../../../shared/obligations/results';
import { compliantText, meanText, rangeText } from '../../../compliance/evaluate/figure-words';
import { byGroup, INSTRUMENT_COLUMNS, verdictStyle } from './cells';
import { drawDateAxis, drawDays, drawLegend, drawRatioChart, RATIO_LEGEND, type Level } from './charts';
import { LEFT, WIDTH, type Paper } from './paper';
import { drawTable, type PdfColumn } from './table';
import { meanOf, ratiosOf, type Days } from '../../../../shared/obligations/sums';
import { groupDaysOf, periodsBy, figuresByScheme, periodOf } from '../../../../shared/obligations/periods';

/** One scheme in one of its periods. */
interface Part {
  label: string;
  period: string;
  days: Days;
  periods: PeriodResult[];
}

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
  daysOf: (row: Row) => readonly SchemeDay[],
  levelOf: (day: SchemeDay) => Level,
): PdfColumn<Row> {
  return {
    title: '',
    draw: (row, box) => drawDays(paper, box, levelsOn(dates, daysOf(row), levelOf)),
    drawTitle: (box) => drawDateAxis(paper, box, dates),
  };
}

function groupCharts(paper: Paper, { label, period, days: all, periods }: Part): void {
  const groups = groupDaysOf(all);
  const dates = datesOf(groups);
  const width = (WIDTH - CHART_GAP) / 2;
  paper.heading(`${label}: each group's daily ratio, ${period}`, 3 * CHART_HEIGHT);
  drawLegend(paper, [...RATIO_LEGEND, ['absent', 'Zero']]);
  const rows = byGroup(periodsBy(periods, 'meanRatio'));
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

function ratios(paper: Paper, { label, period, days }: Part): void {
  const count = (title: string, verdict: string): PdfColumn<Days> => {
    const of = (rows: Days): number => rows.filter((day) => day.verdict === verdict).length;
    return {
      title,
      width: 32,
      right: true,
      text: (rows) => String(of(rows)),
      style: (rows) => verdictStyle(of(rows) > 0 ? verdict : null),
    };
  };
  const meanRatio = (rows: Days): string => rangeText(meanOf(ratiosOf(rows)));
  const levelOf = ({ ratio, possibleRatio }: SchemeDay): Level => ({
    value: ratio,
    possible: possibleRatio,
    target: 1,
  });
  paper.heading(`${label}, by instrument, ${period}`, 100);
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

function totalTime(paper: Paper, { label, period, days, periods }: Part): void {
  const byIsin = groupBy(days, (day) => day.isin);
  // A full column is twice what the day requires, since long days make up for short ones.
  const levelOf = (day: SchemeDay): Level => {
    const full = 2 * day.requiredSeconds || 1;
    return {
      value: day.compliantSeconds / full,
      possible: day.possibleSeconds / full,
      target: 0.5,
    };
  };
  paper.heading(`${label}, by instrument, ${period}`, 100);
  drawLegend(paper, [
    ['reached', 'A day at or above its required time'],
    ['short', 'Short of it'],
    ['possible', 'Could still be added'],
    ['absent', 'No compliant time'],
  ]);
  const columns: PdfColumn<TimePeriod & { isin: string }>[] = [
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
    byGroup(periodsBy(periods, 'totalTime').map((row) => ({ ...row, isin: row.subject }))),
    (row) => row.group,
  );
}

export function drawManyDays(paper: Paper, evaluation: SchemeEvaluation): void {
  for (const { label, judgedBy, judgedOver, days: all, periods } of figuresByScheme(evaluation)) {
    for (const [period, days] of groupBy(all, (day) => periodOf(judgedOver, day.date).name)) {
      const part = { label, period, days, periods: periods.filter((row) => row.period === period) };
      if (judgedBy === 'meanRatio') groupCharts(paper, part);
      if (judgedBy === 'totalTime') totalTime(paper, part);
      else ratios(paper, part);
    }
  }
}
