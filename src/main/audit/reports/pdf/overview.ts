// The head of a report, and its figures in brief.
import { groupBy } from '../../../../shared/base/collections';
import {
  isOpen,
  percent,
  periodVerdict,
  rangeText,
  SETTLED_NOTE,
  settledText,
  verdictCounts,
} from '../../../compliance/evaluate/figure-words';
import type { ComplianceReport } from '../compliance';
import { anchors, checkedFacts, howToCheck } from '../checked-words';
import { cautions, particulars, PRACTICE_NOTICE, inReportOrder } from '../report-words';
import { byGroup, verdictStyle } from './cells';
import { drawBar, drawLegend, paint, RATIO_LEGEND } from './charts';
import { INK, LEFT, type Box, type Paper } from './paper';
import { drawTable, type PdfColumn } from './table';
import type {
  TimePeriod,
  ObligationVerdict,
  RatioPeriod,
  EveryDayPeriod,
  SchemeEvaluation,
} from '../../../../shared/obligations/results';
import { periodsBy, type SchemeFigures } from '../../../../shared/obligations/periods';
import { capitalise } from '../../../../shared/base/words';
import { measureWords } from '../../../../shared/obligations/scheme-words';

type Periods = [TimePeriod, ...TimePeriod[]];

const MAX_NAMED = 9;

function drawVerdicts(paper: Paper, box: Box, periods: Periods): void {
  const { met, undetermined, missed } = verdictCounts(periods);
  const part = (from: number, count: number): Box => {
    const unit = box.width / periods.length;
    return { ...box, x: box.x + from * unit, width: count * unit };
  };
  paint(paper, part(0, met), 'reached');
  paint(paper, part(met, undetermined), 'possible');
  paint(paper, part(met + undetermined, missed), 'absent');
}

function totalTime(paper: Paper, scheme: SchemeFigures): void {
  const periods = periodsBy(scheme.periods, 'totalTime');
  const rows = [...groupBy(byGroup(periods), (row) => row.period + row.group).values()];
  rows.sort((a, b) => a[0].period.localeCompare(b[0].period));
  const count = (title: string, verdict: ObligationVerdict): PdfColumn<Periods> => ({
    title,
    width: 66,
    right: true,
    text: (it) => String(verdictCounts(it)[verdict]),
    style: (it) => verdictStyle(verdictCounts(it)[verdict] > 0 ? verdict : null),
  });
  const columns: PdfColumn<Periods>[] = [
    { title: capitalise(scheme.judgedOver), width: 50, text: (it) => it[0].period },
    { title: 'Group', width: 60, text: (it) => it[0].group },
    { title: 'Instruments', width: 56, right: true, text: (it) => String(it.length) },
    count('Met', 'met'),
    count('Undetermined', 'undetermined'),
    count('Missed', 'missed'),
    { title: '', width: 10 },
    { title: '', draw: (it, box) => drawVerdicts(paper, box, it) },
  ];
  drawTable(paper, columns, rows);
  drawLegend(paper, [
    ['reached', 'Met'],
    ['possible', 'Undetermined'],
    ['absent', 'Missed'],
  ]);
  const missed = periods.filter((row) => row.verdict === 'missed');
  const named = missed.slice(0, MAX_NAMED).map((row) => `${row.description} (${row.period})`);
  const more = missed.length > MAX_NAMED ? `, and ${missed.length - MAX_NAMED} more` : '';
  const scope = missed.some((row) => row.partial) ? ' on these days' : '';
  if (missed.length > 0) paper.paragraph(`Missed${scope}: ${named.join(', ')}${more}.`, { size: 7.8 });
}

function meanRatio(paper: Paper, scheme: SchemeFigures): void {
  const periods = periodsBy(scheme.periods, 'meanRatio');
  const columns: PdfColumn<RatioPeriod>[] = [
    { title: capitalise(scheme.judgedOver), width: 42, text: (row) => row.period },
    { title: 'Group', width: 52, text: (row) => row.group },
    { title: 'Days', width: 24, right: true, text: (row) => String(row.workingDays) },
    { title: 'On settled days', width: 72, right: true, text: settledText },
    { title: 'Over all days', width: 80, right: true, text: rangeText },
    {
      title: 'Pass mark',
      width: 50,
      right: true,
      text: (row) => (row.passMark === null ? 'not set' : percent(row.passMark)),
    },
    {
      title: 'Verdict',
      width: 112,
      right: true,
      text: (row) => (row.verdict ? periodVerdict(row.verdict, row) : 'none'),
      style: (row) => verdictStyle(row.verdict),
    },
    { title: '', width: 10 },
    {
      title: '',
      draw: (row, box) =>
        drawBar(paper, box, {
          value: row.range?.certain ?? 0,
          possible: row.range?.atBest ?? 0,
          target: row.passMark,
        }),
    },
  ];
  drawTable(
    paper,
    columns,
    byGroup(periods).sort((a, b) => a.period.localeCompare(b.period)),
  );
  drawLegend(paper, RATIO_LEGEND);
  if (periods.some(isOpen)) paper.note(SETTLED_NOTE);
}

export function drawHead(
  paper: Paper,
  report: ComplianceReport,
  over = 'QUOTING OBLIGATIONS OF A MARKET MAKER',
): void {
  paper.write(over, LEFT, paper.y, {
    size: 7.5,
    face: 'bold',
    color: INK.muted,
  });
  paper.write(`${report.title}, ${report.period}`, LEFT, paper.y + 12, {
    size: 18,
    face: 'bold',
    color: INK.navy,
  });
  paper.rule(paper.y + 41, INK.navy);
  paper.y += 50;
  paper.facts(particulars(report));
  if (report.mode === 'practice') paper.notice(PRACTICE_NOTICE, 'warn');
  for (const text of cautions(report))
    paper.notice(text, /broken|damaged|Do not rely/.test(text) ? 'bad' : 'warn');
}

export function drawOverview(paper: Paper, report: ComplianceReport): void {
  const schemes = inReportOrder(report.evaluation);
  if (schemes.length === 0) paper.paragraph('No instrument carries an obligation in this period.');
  for (const scheme of schemes) drawScheme(paper, scheme, report.evaluation);
  drawChecked(paper, report);
}

export function drawChecked(paper: Paper, report: ComplianceReport): void {
  paper.heading('The records behind these figures', 70);
  paper.facts(checkedFacts(report));
  paper.facts(anchors(report), () => ({ face: 'mono', size: 8 }));
  paper.note(howToCheck(report));
}

function everyDay(paper: Paper, scheme: SchemeFigures): void {
  const columns: PdfColumn<EveryDayPeriod>[] = [
    { title: capitalise(scheme.judgedOver), width: 50, text: (row) => row.period },
    { title: 'Group', width: 90, text: (row) => row.group },
    { title: 'Days', width: 30, right: true, text: (row) => String(row.workingDays) },
    { title: 'Undetermined', width: 66, right: true, text: (row) => String(row.daysUndetermined) },
    { title: 'Missed', width: 66, right: true, text: (row) => String(row.daysMissed) },
    { title: '', width: 10 },
    {
      title: 'Verdict',
      text: (row) => (row.verdict ? periodVerdict(row.verdict, row) : 'none'),
      style: (row) => verdictStyle(row.verdict),
    },
  ];
  drawTable(
    paper,
    columns,
    byGroup(periodsBy(scheme.periods, 'everyDay')).sort((a, b) => a.period.localeCompare(b.period)),
  );
}

function drawScheme(paper: Paper, scheme: SchemeFigures, { from, to }: SchemeEvaluation): void {
  paper.heading(`${scheme.label}: ${measureWords(scheme)}`);
  if (scheme.periods.some(({ partial }) => partial)) {
    const days = from === to ? 'this day' : 'the days of this report';
    paper.note(
      `It is judged over a whole ${scheme.judgedOver}. These figures are for ${days} alone, and other days can change them.`,
    );
  }
  ({ totalTime, meanRatio, everyDay })[scheme.judgedBy](paper, scheme);
}
