// The body of a daily report: each instrument's day.
import { disputedRatio } from '../../../../shared/obligations/dispute';
import { formatDuration } from '../../../../shared/market/time';
import type { DayResult } from '../../../../shared/obligations/results';
import { compliantText, dayVerdict, figure, settledByVenue } from '../../../compliance/evaluate/figure-words';
import type { ComplianceReport } from '../compliance';
import { byGroup, INSTRUMENT_COLUMNS, verdictStyle, ratioWords, capWords, decimals } from './cells';
import { drawClockAxis, drawLegend, drawStrip } from './charts';
import type { Paper } from './paper';
import { drawTable, type PdfColumn } from './table';

const groupLine = (day: DayResult): string => `${day.group}, spreads in ${day.unit}`;

function strategy(paper: Paper, { evaluation, strips }: ComplianceReport): void {
  const ends = [...strips.values()].flatMap((strip) =>
    [strip[0]?.fromUs ?? [], strip.at(-1)?.toUs ?? []].flat(),
  );
  const scale = { fromUs: Math.min(...ends), toUs: Math.max(...ends) };
  const verdicts = new Map(evaluation.months.map((month) => [month.isin, month.verdict]));
  const range = evaluation.days.some(({ strategy }) => strategy.possibleSeconds > strategy.compliantSeconds);
  paper.newPage();
  paper.heading('Strategy, by instrument');
  drawLegend(paper, [
    ['reached', 'Compliant'],
    ['open', 'Depends on the cap'],
    ['fault', 'Too wide, too small, unequal, one-sided or unflagged'],
    ['absent', 'No quote'],
    ['unobserved', 'Unobserved'],
    ['exempt', 'Exempt'],
  ]);
  const columns: PdfColumn<DayResult>[] = [
    ...INSTRUMENT_COLUMNS,
    { title: 'Cap', width: 42, right: true, text: (day) => capWords(day.strategy) },
    {
      title: 'Required',
      width: 42,
      right: true,
      text: (day) => formatDuration(day.strategy.requiredSeconds),
    },
    { title: 'Compliant', width: range ? 72 : 46, right: true, text: (day) => compliantText(day.strategy) },
    { title: '', width: 6 },
    {
      title: 'This day',
      width: range ? 56 : 42,
      text: (day) => verdicts.get(day.isin) ?? '',
      style: (day) => verdictStyle(verdicts.get(day.isin) ?? null),
    },
    {
      title: '',
      draw: (day, box) => drawStrip(paper, box, scale, strips.get(day.isin) ?? []),
      drawTitle: (box) => drawClockAxis(paper, box, scale),
    },
  ];
  drawTable(paper, columns, byGroup(evaluation.days), groupLine);
}

const COMMITMENTS_COLUMNS: PdfColumn<DayResult>[] = [
  ...INSTRUMENT_COLUMNS,
  { title: 'Quoted', width: 40, right: true, text: (day) => formatDuration(day.quotedSeconds) },
  { title: 'Spread', width: 38, right: true, text: (day) => decimals(day.bestSpread) },
  { title: 'Cap', width: 42, right: true, text: (day) => capWords(day.commitments) },
  { title: 'Size', width: 36, right: true, text: (day) => decimals(day.bestSize) },
  { title: 'Minimum', width: 42, right: true, text: (day) => figure(day.minSize) },
  {
    title: 'Ratio',
    width: 68,
    right: true,
    text: (day) => ratioWords(day.commitments, settledByVenue(day) ? 'complete' : day.coverage),
  },
  { title: '', width: 8 },
  {
    title: 'Verdict',
    text: dayVerdict,
    style: (day) => verdictStyle(disputedRatio(day) === undefined ? day.commitments.verdict : 'disputed'),
  },
];

export function drawOneDay(paper: Paper, report: ComplianceReport): void {
  strategy(paper, report);
  paper.heading('Commitments, by instrument', 100);
  drawTable(paper, COMMITMENTS_COLUMNS, byGroup(report.evaluation.days), groupLine);
}
