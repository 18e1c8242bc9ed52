// The body of a daily report: each instrument's day.
import { disputedRatio } from '../../../../shared/obligations/dispute';
import { formatDuration } from '../../../../shared/market/time';
import type { SchemeDay } from '../../../../shared/obligations/results';
import { compliantText, dayVerdict, figure, ratioCoverage } from '../../../compliance/evaluate/figure-words';
import type { ComplianceReport, Strip } from '../compliance';
import {
  byGroup,
  capWords,
  decimals,
  INSTRUMENT_COLUMNS,
  observedWords,
  ratioWords,
  verdictStyle,
} from './cells';
import { drawClockAxis, drawLegend, drawStrip } from './charts';
import type { Paper } from './paper';
import { drawTable, type PdfColumn } from './table';
import { verdictOf, SECONDS_TOLERANCE } from '../../../../shared/obligations/sums';
import type { SchemeFigures } from '../../../../shared/obligations/periods';
import { inReportOrder } from '../report-words';

const groupLine = (day: SchemeDay): string => `${day.group}, spreads in ${day.unit}`;

const BEST_HOURS_COLUMNS: PdfColumn<SchemeDay>[] = [
  ...INSTRUMENT_COLUMNS,
  {
    title: 'Quoted',
    width: 42,
    right: true,
    text: (day) => observedWords(day, formatDuration(day.quotedSeconds)),
  },
  { title: 'Spread', width: 38, right: true, text: (day) => observedWords(day, decimals(day.bestSpread)) },
  { title: 'Cap', width: 42, right: true, text: (day) => capWords(day) },
  { title: 'Size', width: 36, right: true, text: (day) => observedWords(day, decimals(day.bestSize)) },
  { title: 'Minimum', width: 42, right: true, text: (day) => figure(day.minSize) },
  {
    title: 'Ratio',
    width: 68,
    right: true,
    text: (day) => ratioWords(day, ratioCoverage(day)),
  },
  { title: '', width: 8 },
  {
    title: 'Verdict',
    text: dayVerdict,
    style: (day) => verdictStyle(disputedRatio(day) === undefined ? day.verdict : 'disputed'),
  },
];

/** A day that falls short has missed its hours, unless part of a day earns a ratio. */
function verdictOn(day: SchemeDay): string {
  if (day.judgedBy === 'meanRatio') return day.verdict === 'partlyMet' ? 'partly met' : day.verdict;
  return verdictOf(day.compliantSeconds, day.possibleSeconds, day.requiredSeconds - SECONDS_TOLERANCE);
}

function momentByMoment(paper: Paper, { label, days }: SchemeFigures, { strips }: ComplianceReport): void {
  const stripOf = (day: SchemeDay): Strip => strips.get(day.isin + day.scheme) ?? [];
  const ends = days
    .map(stripOf)
    .flatMap((strip) => [strip[0]?.fromUs ?? [], strip.at(-1)?.toUs ?? []].flat());
  const scale = { fromUs: Math.min(...ends), toUs: Math.max(...ends) };
  const range = days.some((day) => day.possibleSeconds > day.compliantSeconds);
  paper.heading(`${label}, by instrument`, 100);
  drawLegend(paper, [
    ['reached', 'Compliant'],
    ['open', 'Depends on the cap'],
    ['fault', 'Too wide, too small, unequal, one-sided or unflagged'],
    ['absent', 'No quote'],
    ['unobserved', 'Unobserved'],
    ['exempt', 'Exempt'],
  ]);
  const columns: PdfColumn<SchemeDay>[] = [
    ...INSTRUMENT_COLUMNS,
    { title: 'Cap', width: 42, right: true, text: capWords },
    { title: 'Required', width: 42, right: true, text: (day) => formatDuration(day.requiredSeconds) },
    { title: 'Compliant', width: range ? 72 : 46, right: true, text: compliantText },
    { title: '', width: 6 },
    {
      title: 'This day',
      width: range ? 56 : 42,
      text: verdictOn,
      style: (day) => verdictStyle(verdictOn(day)),
    },
    {
      title: '',
      draw: (day, box) => drawStrip(paper, box, scale, stripOf(day)),
      drawTitle: (box) => drawClockAxis(paper, box, scale),
    },
  ];
  drawTable(paper, columns, byGroup(days), groupLine);
}

export function drawOneDay(paper: Paper, report: ComplianceReport): void {
  paper.newPage();
  for (const scheme of inReportOrder(report.evaluation)) {
    if (scheme.method === 'momentByMoment') {
      momentByMoment(paper, scheme, report);
    } else {
      paper.heading(`${scheme.label}, by instrument`, 100);
      drawTable(paper, BEST_HOURS_COLUMNS, byGroup(scheme.days), groupLine);
    }
  }
}
