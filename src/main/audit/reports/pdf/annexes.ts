// What qualifies the figures, and what proves them.
import { exemptScope } from '../../../../shared/obligations/exemption';
import type { SchemeEvaluation } from '../../../../shared/obligations/results';
import { stateInWords } from '../../../../shared/audit/records/verification';
import { COMPARED, instrumentDays, isCompared } from '../../../compliance/evaluate/figure-words';
import { reviewTitle } from '../checked-words';
import type { ComplianceReport, Difference } from '../compliance';
import { grouped, utcMinute } from '../phrases';
import { daysWithGaps, openReadings, READINGS_TITLE, methods } from '../report-words';
import { INSTRUMENT_COLUMNS, verdictStyle, withDagger, DAGGER_NOTE } from './cells';
import type { Paper } from './paper';
import { drawTable, type PdfColumn } from './table';
import { figuresByScheme, groupDaysOf, type GroupDay } from '../../../../shared/obligations/periods';
import { counted } from '../../../../shared/base/words';
import { unobservedWords } from '../../review/figure-items';
import { lineText } from '../../../../shared/audit/review/cases';

type RowOf<Name extends 'exemptions' | 'records' | 'review'> = ComplianceReport[Name][number];

const DATE: PdfColumn<{ date: string }> = { title: 'Date', width: 52, text: (row) => row.date };

const PASSES: PdfColumn<GroupDay>[] = [
  DATE,
  { title: 'Group', width: 90, text: (row) => row.group },
  { title: 'Required', width: 60, right: true, text: (row) => String(row.needed ?? 'not set') },
  { title: 'Compliant', width: 60, right: true, text: (row) => String(row.certain) },
  { title: 'At most', width: 60, right: true, text: (row) => String(row.possible) },
  { title: 'Verdict', text: (row) => row.verdict ?? 'none', style: (row) => verdictStyle(row.verdict) },
];

const EXEMPTIONS: PdfColumn<RowOf<'exemptions'>>[] = [
  DATE,
  { title: 'Instrument', width: 64, text: (row) => exemptScope(row.exemption) ?? 'All' },
  {
    title: 'Span',
    width: 84,
    text: ({ exemption }) => `${exemption.from ?? 'open'} to ${exemption.to ?? 'close'}`,
  },
  { title: 'State', width: 50, text: (row) => row.state },
  { title: 'Reason', text: (row) => row.exemption.reason },
];

const REVIEW: PdfColumn<RowOf<'review'>>[] = [
  DATE,
  {
    title: 'What',
    width: 84,
    text: reviewTitle,
  },
  { title: 'Officer', width: 84, text: (row) => row.officer },
  { title: 'Written (UTC)', width: 74, text: (row) => utcMinute(row.atUs) },
  { title: 'Text', text: lineText },
];

const RECORDS: PdfColumn<RowOf<'records'>>[] = [
  DATE,
  { title: 'Workstation', width: 56, right: true, text: (row) => String(row.workstation) },
  { title: 'Entries', width: 50, right: true, text: (row) => row.entries.toLocaleString('en-GB') },
  { title: 'State', width: 52, text: stateInWords, style: (row) => verdictStyle(row.state) },
  {
    title: 'Chain head',
    text: (row) => row.fault?.words ?? grouped(row.head ?? ''),
    style: (row) => (row.fault ? verdictStyle('broken') : { face: 'mono', size: 6.7 }),
  },
];

const DIFFERENCES: PdfColumn<Difference>[] = [
  DATE,
  ...INSTRUMENT_COLUMNS,
  { title: 'Scheme', width: 66, text: (row) => row.title },
  { title: 'Figure', text: (row) => COMPARED[row.figure].title },
  { title: 'Ours', width: 70, right: true, text: (row) => withDagger(COMPARED[row.figure].ours(row)) },
  {
    title: "The venue's",
    width: 70,
    right: true,
    text: (row) => COMPARED[row.figure].show(row.venue?.[row.figure] ?? 0),
  },
];

function annex<Row>(
  paper: Paper,
  title: string,
  note: string,
  columns: PdfColumn<Row>[],
  rows: readonly Row[],
): void {
  if (rows.length === 0) return;
  paper.heading(title);
  if (note) paper.note(note);
  drawTable(paper, columns, rows);
}

function againstVenue(paper: Paper, { evaluation, differences }: ComplianceReport): void {
  const compared = instrumentDays(evaluation.schemeDays.filter(isCompared));
  if (compared === 0) return;
  const different = instrumentDays(differences);
  paper.heading("Comparison with the venue's reports", 30);
  paper.paragraph(
    `The venue gave its own figures for ${counted(compared, 'instrument-day')}. ` +
      `On ${compared - different} they agree with ours, within the rounding of its report.`,
  );
  if (different > 0) drawTable(paper, DIFFERENCES, differences);
}

/** A run of working days with no records takes one line. */
function unobservedLines(report: ComplianceReport): { date: string; words: string }[] {
  const dates = [...new Set(report.evaluation.schemeDays.map(({ date }) => date))];
  const lines: { first: string; last: string; words: string }[] = [];
  for (const days of daysWithGaps(report)) {
    const { date } = days[0];
    const words = unobservedWords(report.evaluation.schemeDays.filter((day) => day.date === date)) ?? '';
    const before = lines.at(-1);
    if (before?.words === words && before.last === dates[dates.indexOf(date) - 1]) before.last = date;
    else lines.push({ first: date, last: date, words });
  }
  return lines.map(({ first, last, words }) => ({
    date: first === last ? first : `${first} to ${last}`,
    words,
  }));
}

function keyOf({ schemeDays: days }: SchemeEvaluation): string[] {
  const lines = [
    'Durations are H:MM:SS, cut to the second. Sizes are millions. Spread and size are those of the best hours.',
    days.some((day) => day.capBasis !== 'final') &&
      '"A to B": A is certain, and B is the most that it can become. A cap marked ≥ is known only by its floor.',
    days.some((day) => day.coverage === 'incomplete') && DAGGER_NOTE,
    days.some((day) => day.restsOnReading) &&
      '* The ratio rests on averaging the best hours, and would be lower if each moment were tested.',
  ];
  return lines.filter((line) => line !== false);
}

export function drawAnnexes(paper: Paper, report: ComplianceReport): void {
  for (const { label, judgedBy, days } of figuresByScheme(report.evaluation))
    if (judgedBy === 'everyDay')
      annex(paper, `${label}: instruments that passed, by group and day`, '', PASSES, groupDaysOf(days));
  annex(
    paper,
    'Exemptions',
    'Only one that the venue has accepted changes a figure.',
    EXEMPTIONS,
    report.exemptions,
  );
  const unobserved = [
    { ...DATE, width: 110 },
    { title: 'Unobserved', text: (row: { words: string }) => row.words },
  ];
  annex<{ date: string; words: string }>(paper, 'Unobserved time', '', unobserved, unobservedLines(report));
  againstVenue(paper, report);
  annex(paper, "Officers' notes and sign-off", '', REVIEW, report.review);
  annex(
    paper,
    'Day files',
    'Each names the head of the one before. An unsealed day has no proof of its end.',
    RECORDS,
    report.records,
  );
  annex(
    paper,
    'Files of other days',
    'They follow the period, or hold facts about it.',
    RECORDS,
    report.supporting,
  );
  paper.heading('Method and readings');
  for (const text of [...methods(report), ...keyOf(report.evaluation)]) paper.paragraph(text, { size: 7.8 });
  paper.paragraph(READINGS_TITLE, { size: 7.8, face: 'bold' });
  const bullets = openReadings(report).map((text) => `•  ${text}`);
  paper.paragraph(bullets.join('\n'), { size: 7.8 });
}
