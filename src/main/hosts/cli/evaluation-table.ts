// An evaluation for a person to read.
import { groupBy } from '../../../shared/base/collections';
import { formatDuration } from '../../../shared/market/time';
import type {
  ClassResult,
  DayResult,
  Evaluation,
  MonthResult,
  ObligationVerdict,
} from '../../../shared/obligations/results';
import {
  capText,
  compliantText,
  dayVerdict,
  disputes,
  figure,
  isOpen,
  legend,
  percent,
  periodVerdict,
  rangeText,
  ratioText,
  scopeText,
  SETTLED_NOTE,
  settledByVenue,
  settledText,
} from '../../compliance/evaluate/figure-words';
import { textTable, wrap, type TextColumn } from './text-table';
import { quarterRows, type QuarterRow } from '../../../shared/obligations/periods';

export { readingsNote } from '../../compliance/evaluate/figure-words';

function quarterRatio(row: QuarterRow): string {
  const ours = rangeText(row);
  return row.venueRatio === undefined ? ours : `${ours} (venue: ${percent(row.venueRatio)})`;
}

const QUARTER_COLUMNS: TextColumn<QuarterRow>[] = [
  { title: 'Quarter', cell: (row) => row.quarter },
  { title: 'Group', cell: (row) => row.group },
  { title: 'Days', cell: scopeText },
  { title: 'On settled days', right: true, cell: settledText },
  { title: 'Ratio', right: true, cell: quarterRatio },
  {
    title: 'Pass mark',
    right: true,
    cell: (row) => (row.passMark === null ? 'not set' : percent(row.passMark)),
  },
  { title: 'Verdict', cell: (row) => (row.verdict ? periodVerdict(row.verdict, row) : '-') },
];

const MONTH_COLUMNS: TextColumn<MonthResult>[] = [
  { title: 'Month', cell: (row) => row.month },
  { title: 'ISIN', cell: (row) => row.isin },
  { title: 'Instrument', cell: (row) => row.description },
  { title: 'Days', cell: scopeText },
  { title: 'Required', right: true, cell: (row) => formatDuration(row.requiredSeconds) },
  { title: 'Compliant', right: true, cell: compliantText },
  { title: 'Verdict', cell: (row) => periodVerdict(row.verdict, row) },
];

const CLASS_COLUMNS: TextColumn<ClassResult>[] = [
  { title: 'Date', cell: (row) => row.date },
  { title: 'Group', cell: (row) => row.group },
  {
    title: 'Compliant',
    right: true,
    cell: ({ compliantInstruments: certain, possibleInstruments: possible }) =>
      possible > certain ? `${certain} to ${possible}` : String(certain),
  },
  { title: 'Needed', right: true, cell: (row) => String(row.minInstruments ?? 'not set') },
  { title: 'Verdict', cell: (row) => row.verdict ?? '-' },
];

const DAY_KEYS: TextColumn<DayResult>[] = [
  { title: 'Date', cell: (day) => day.date },
  { title: 'ISIN', cell: (day) => day.isin },
];

const DAY_COLUMNS: TextColumn<DayResult>[] = [
  ...DAY_KEYS,
  { title: 'Quoted', right: true, cell: (day) => formatDuration(day.quotedSeconds) },
  { title: 'Size/min', right: true, cell: (day) => `${figure(day.bestSize)}/${figure(day.minSize)}` },
  { title: 'Spread', right: true, cell: (day) => `${figure(day.bestSpread)} ${day.unit.padEnd(5)}` },
  { title: 'Cap', cell: (day) => capText(day.commitments) },
  {
    title: 'Ratio',
    right: true,
    cell: (day) => ratioText(day.commitments, settledByVenue(day) ? 'complete' : day.coverage),
  },
  { title: 'Commitments', cell: dayVerdict },
  { title: 'Strategy cap', cell: (day) => capText(day.strategy) },
  { title: 'Compliant', right: true, cell: (day) => compliantText(day.strategy) },
];

function beside(ours: number | null, theirs: number | undefined, show: (value: number) => string): string {
  return theirs === undefined ? '' : `${ours === null ? '-' : show(ours)} / ${show(theirs)}`;
}

const VENUE_COLUMNS: TextColumn<DayResult>[] = [
  ...DAY_KEYS,
  { title: 'Quoted', cell: (day) => beside(day.quotedSeconds, day.venue?.quotedSeconds, formatDuration) },
  { title: 'Spread', cell: (day) => beside(day.bestSpread, day.venue?.bestSpread, figure) },
  { title: 'Size', cell: (day) => beside(day.bestSize, day.venue?.bestSize, figure) },
  {
    title: 'Ratio',
    cell: ({ commitments, coverage, venue }) =>
      venue?.ratio === undefined ? '' : `${ratioText(commitments, coverage)} / ${percent(venue.ratio)}`,
  },
];

const SPAN_COLUMNS: TextColumn<DayResult>[] = [
  ...DAY_KEYS,
  { title: 'Exempt', right: true, cell: (day) => formatDuration(day.exemptSeconds) },
  { title: 'Unobserved', right: true, cell: (day) => formatDuration(day.unobservedSeconds) },
  { title: 'Commitments need', right: true, cell: (day) => formatDuration(day.commitments.requiredSeconds) },
  { title: 'Strategy needs', right: true, cell: (day) => formatDuration(day.strategy.requiredSeconds) },
];

function section<Row>(title: string, columns: TextColumn<Row>[], rows: readonly Row[]): string[] {
  return rows.length ? [`${title}\n\n${textTable(columns, rows)}`] : [];
}

function bullets(notes: readonly string[]): string {
  return notes.map((note) => wrap(`- ${note}`)).join('\n');
}

/** Only the rows that read differently, which would otherwise be lost among those that agree. */
function comparison(days: readonly DayResult[]): string[] {
  const reported = days.filter((day) => day.venue && day.source !== 'venue');
  const differing = reported.filter((day) =>
    VENUE_COLUMNS.some(({ cell }) => new Set(cell(day).split(' / ')).size > 1),
  );
  const same = reported.length - differing.length;
  return [
    ...section("Our figures / the venue's", VENUE_COLUMNS, differing),
    ...(same > 0
      ? [`Instrument-days on which the venue's figures are ours: ${same} of ${reported.length}.`]
      : []),
  ];
}

function headline({ from, to, days, months }: Evaluation): string {
  const title = `Quoting obligations, ${from === to ? from : `${from} to ${to}`}`;
  if (days.length === 0) return `${title}\nNo instrument carries an obligation in this period.`;
  if (months.length === 0) return title;
  const count = (verdict: ObligationVerdict): string =>
    `${months.filter((month) => month.verdict === verdict).length} ${verdict}`;
  const counts = [count('met'), count('undetermined'), count('missed')].join(', ');
  return `${title}\nStrategy, by instrument and month, on the days evaluated: ${counts}.`;
}

function neverQuoted(months: readonly MonthResult[]): string[] {
  if (months.length === 0) return [];
  const lines = [...groupBy(months, (row) => `${row.month} ${row.group}`)].map(([name, rows]) =>
    wrap(`${name}, ${periodVerdict('missed', rows[0])}: ${rows.map((row) => row.isin).join(' ')}`),
  );
  return [`Strategy: assigned, and never quoted\n\n${lines.join('\n')}`];
}

/** `notes` are whole sentences, printed at the end, and `cautions` come before any figure. The text has no final line break. */
export function formatEvaluation(
  evaluation: Evaluation,
  notes: readonly string[] = [],
  cautions: readonly string[] = [],
): string {
  const { days, months } = evaluation;
  const quarters = quarterRows(evaluation);
  // Where every day is settled, the ratio says it all.
  const open = quarters.some(isOpen);
  const columns = QUARTER_COLUMNS.filter(({ cell }) => open || cell !== settledText);
  const quoted = days.filter((day) => day.quotedSeconds > 0 || day.source === 'venue');
  const quotedMonths = new Set(quoted.map((day) => day.date.slice(0, 7) + day.isin));
  const isListed = (row: MonthResult): boolean =>
    row.verdict !== 'missed' || row.coverage === 'incomplete' || quotedMonths.has(row.month + row.isin);
  const listed = days.filter(
    (day) => quotedMonths.has(day.date.slice(0, 7) + day.isin) && day.source !== 'none',
  );
  const first = [...disputes(evaluation), ...cautions];
  const remarks = [...(open ? [SETTLED_NOTE] : []), ...legend(evaluation), ...notes];
  return [
    headline(evaluation),
    ...(first.length ? [bullets(first)] : []),
    ...section('Commitments: the best five hours, by group and quarter', columns, quarters),
    ...section('Strategy: compliant time, by instrument and month', MONTH_COLUMNS, months.filter(isListed)),
    ...section('Instruments that pass, by class and day', CLASS_COLUMNS, evaluation.classes ?? []),
    ...neverQuoted(months.filter((row) => !isListed(row))),
    ...section('Day by day', months.length ? DAY_COLUMNS : DAY_COLUMNS.slice(0, -2), listed),
    ...section(
      'Exempt and unobserved time',
      SPAN_COLUMNS,
      listed.filter((day) => day.exemptSeconds > 0 || day.unobservedSeconds > 0),
    ),
    ...comparison(days),
    ...(remarks.length ? [`Notes\n\n${bullets(remarks)}`] : []),
  ].join('\n\n');
}
