// The first page: what a reader who goes no further must know.
import { groupBy } from '../../../../shared/base/collections';
import type { Evaluation, MonthResult } from '../../../../shared/obligations/results';
import {
  isOpen,
  percent,
  periodVerdict,
  rangeText,
  SETTLED_NOTE,
  settledText,
} from '../../../compliance/evaluate/figure-words';
import type { ComplianceReport } from '../compliance';
import { anchors, checkedFacts, howToCheck } from '../checked-words';
import { cautions, particulars, PRACTICE_NOTICE, verdictCounts } from '../report-words';
import { byGroup, verdictStyle } from './cells';
import { drawBar, drawLegend, paint, RATIO_LEGEND } from './charts';
import { INK, LEFT, type Box, type Paper } from './paper';
import { drawTable, type PdfColumn } from './table';
import { quarterRows, type QuarterRow } from '../../../../shared/obligations/periods';

type Months = [MonthResult, ...MonthResult[]];

const MAX_NAMED = 9;

function drawVerdicts(paper: Paper, box: Box, months: Months): void {
  const { met, undetermined, missed } = verdictCounts(months);
  const part = (from: number, count: number): Box => {
    const unit = box.width / months.length;
    return { ...box, x: box.x + from * unit, width: count * unit };
  };
  paint(paper, part(0, met), 'reached');
  paint(paper, part(met, undetermined), 'possible');
  paint(paper, part(met + undetermined, missed), 'absent');
}

function strategy(paper: Paper, { months, from, to }: Evaluation): void {
  const rows = [...groupBy(byGroup(months), (row) => row.month + row.group).values()];
  rows.sort((a, b) => a[0].month.localeCompare(b[0].month));
  const count = (title: string, verdict: MonthResult['verdict']): PdfColumn<Months> => ({
    title,
    width: 66,
    right: true,
    text: (it) => String(verdictCounts(it)[verdict]),
    style: (it) => verdictStyle(verdictCounts(it)[verdict] > 0 ? verdict : null),
  });
  paper.heading('Strategy: the legal minimum');
  if (months.some((month) => month.partial)) {
    const days = from === to ? 'this day' : 'the days of this report';
    paper.note(
      `The Strategy is judged over a whole month. These verdicts are for ${days} alone, and other days can change them.`,
    );
  }
  const columns: PdfColumn<Months>[] = [
    { title: 'Month', width: 50, text: (it) => it[0].month },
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
  const missed = months.filter((month) => month.verdict === 'missed');
  const named = missed.slice(0, MAX_NAMED).map((row) => `${row.description} (${row.month})`);
  const more = missed.length > MAX_NAMED ? `, and ${missed.length - MAX_NAMED} more` : '';
  const scope = missed.some((month) => month.partial) ? ' on these days' : '';
  if (missed.length > 0) paper.paragraph(`Missed${scope}: ${named.join(', ')}${more}.`, { size: 7.8 });
}

function commitments(paper: Paper, evaluation: Evaluation): void {
  const quarters = quarterRows(evaluation);
  paper.heading('Commitments: the best five hours');
  if (quarters.some((quarter) => quarter.partial))
    paper.note(
      'The Commitments are judged over a whole quarter. These ratios are for the days of this report alone.',
    );
  const columns: PdfColumn<QuarterRow>[] = [
    { title: 'Quarter', width: 42, text: (row) => row.quarter },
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
    byGroup(quarters).sort((a, b) => a.quarter.localeCompare(b.quarter)),
  );
  drawLegend(paper, RATIO_LEGEND);
  if (quarters.some(isOpen)) paper.note(SETTLED_NOTE);
}

export function drawOverview(paper: Paper, report: ComplianceReport): void {
  paper.write('QUOTING OBLIGATIONS OF A MARKET MAKER', LEFT, paper.y, {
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
  if (report.evaluation.days.length === 0) {
    paper.paragraph('No instrument carries an obligation in this period.');
  } else {
    strategy(paper, report.evaluation);
    commitments(paper, report.evaluation);
  }
  paper.heading('The records behind these figures', 70);
  paper.facts(checkedFacts(report));
  paper.facts(anchors(report), () => ({ face: 'mono', size: 8 }));
  paper.note(howToCheck(report));
}
