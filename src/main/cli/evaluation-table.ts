// An evaluation for a person to read. A figure is printed bare only where nothing can change it.
import { groupBy } from '../../shared/collections';
import { formatDuration } from '../../shared/market/time';
import type {
  Coverage,
  DayResult,
  Evaluation,
  MonthResult,
  QuarterResult,
  StrategyResult,
  Verdict,
} from '../../shared/obligations/results';
import { READING_WORDS, type Readings } from '../../shared/rulebook/readings';
import { textTable, wrap, type TextColumn } from './text-table';

/** Cut rather than rounded, so that 99.99% never reads as 100%. */
function percent(ratio: number): string {
  return `${(Math.floor(ratio * 1000 + 1e-9) / 10).toFixed(1)}%`;
}

function figure(value: number | null): string {
  return value === null ? '-' : String(Number(value.toFixed(3)));
}

function ratioText(row: { ratio: number; possibleRatio: number }, coverage: Coverage): string {
  // Unobserved time can hide a quote that zeroes the day, so the ratio is no bound then.
  if (coverage === 'incomplete') return `${percent(row.ratio)}?`;
  return row.possibleRatio > row.ratio
    ? `${percent(row.ratio)} to ${percent(row.possibleRatio)}`
    : percent(row.ratio);
}

function compliantText(row: Pick<StrategyResult, 'compliantSeconds' | 'possibleSeconds'>): string {
  const certain = formatDuration(row.compliantSeconds);
  return row.possibleSeconds > row.compliantSeconds
    ? `${certain} to ${formatDuration(row.possibleSeconds)}`
    : certain;
}

function capText({ cap, capBasis }: Pick<StrategyResult, 'cap' | 'capBasis'>): string {
  if (cap === null) return 'unknown';
  return capBasis === 'final' ? figure(cap) : `${figure(cap)} ${capBasis}`;
}

function periodVerdict(verdict: Verdict, { partial }: { partial: boolean }): string {
  return partial ? `${verdict} on these days` : verdict;
}

function scopeText(row: { workingDays: number; partial: boolean; coverage: Coverage }): string {
  const marks = [row.partial && 'partial', row.coverage === 'incomplete' && 'gaps'].filter(Boolean);
  return marks.length ? `${row.workingDays} (${marks.join(', ')})` : String(row.workingDays);
}

function dayVerdict({ commitments, bestSize, minSize, quotedSeconds, source }: DayResult): string {
  const { verdict, restsOnReading } = commitments;
  const word = verdict === 'partlyMet' ? 'partly met' : verdict;
  if (source === 'venue') return `${word} (venue's figures)`;
  if (verdict !== 'missed') return restsOnReading ? `${word} *` : word;
  if (quotedSeconds === 0) return 'missed: time';
  return bestSize !== null && bestSize < minSize ? 'missed: size' : 'missed: spread';
}

const QUARTER_COLUMNS: TextColumn<QuarterResult>[] = [
  { title: 'Quarter', cell: (row) => row.quarter },
  { title: 'Group', cell: (row) => row.group },
  { title: 'Days', cell: scopeText },
  { title: 'Ratio', right: true, cell: (row) => ratioText(row, row.coverage) },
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

function settledByVenue(day: DayResult): boolean {
  return day.source === 'venue' && day.venue?.ratio !== undefined;
}

function section<Row>(title: string, columns: TextColumn<Row>[], rows: readonly Row[]): string[] {
  return rows.length ? [`${title}\n\n${textTable(columns, rows)}`] : [];
}

function headline({ from, to, months }: Evaluation): string {
  const title = `Quoting obligations, ${from === to ? from : `${from} to ${to}`}`;
  if (months.length === 0) return `${title}\nNo instrument carries an obligation in this period.`;
  const count = (verdict: Verdict): string =>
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

function legend({ days, months, quarters }: Evaluation): string[] {
  const bases = new Set(days.flatMap((day) => [day.commitments.capBasis, day.strategy.capBasis]));
  const entries: [applies: boolean, text: string][] = [
    [
      bases.has('floor') || bases.has('unknown'),
      '"A to B": A is certain, and B is the most it can become once the cap is known. A cap marked "floor" is ' +
        "the least that the cap can be. The venue's report, or the other makers' spreads, settles it.",
    ],
    [
      bases.has('estimate'),
      'A cap marked "estimate" is a forecast, and so is every figure that rests on it.',
    ],
    [
      days.some((day) => day.coverage === 'incomplete'),
      '"gaps" and "?": some time was not observed. It is neither quoted nor missed, and the ratio may move either way.',
    ],
    [
      [...months, ...quarters].some((row) => row.partial),
      '"partial": the month or quarter has trading days outside this period, which can change its verdict.',
    ],
    [
      days.some((day) => day.commitments.restsOnReading),
      '"*": the ratio rests on averaging the best five hours, and would be lower if each moment were tested.',
    ],
    [
      days.length > 0,
      'Times are H:MM:SS and sizes are millions. Size and spread are those of the best five hours.',
    ],
    [days.length > 0, `Rulebook: ${[...new Set(days.map((day) => day.rulebook))].join(', ')}.`],
  ];
  return entries.filter(([applies]) => applies).map(([, text]) => text);
}

/** The switches in force, as a note for `formatEvaluation`. */
export function readingsNote(readings: Readings): string {
  const words = Object.entries(READING_WORDS).map(
    ([name, choices]) => (choices as Record<string, string>)[readings[name as keyof Readings]],
  );
  return `Where the venue's documents are open, these readings apply: ${words.join('; ')}.`;
}

/** `notes` are whole sentences, printed at the end. The text has no final line break. */
export function formatEvaluation(evaluation: Evaluation, notes: readonly string[] = []): string {
  const { days, months, quarters } = evaluation;
  const quoted = days.filter((day) => day.quotedSeconds > 0 || day.source === 'venue');
  const quotedMonths = new Set(quoted.map((day) => day.date.slice(0, 7) + day.isin));
  const isListed = (row: MonthResult): boolean =>
    row.verdict !== 'missed' || row.coverage === 'incomplete' || quotedMonths.has(row.month + row.isin);
  const listedMonths = new Set(months.filter(isListed).map((row) => row.month + row.isin));
  const listed = days.filter(
    (day) => listedMonths.has(day.date.slice(0, 7) + day.isin) && day.source !== 'none',
  );
  const remarks = [...legend(evaluation), ...notes].map((note) => wrap(`- ${note}`));
  return [
    headline(evaluation),
    ...section('Commitments: the best five hours, by group and quarter', QUARTER_COLUMNS, quarters),
    ...section('Strategy: compliant time, by instrument and month', MONTH_COLUMNS, months.filter(isListed)),
    ...neverQuoted(months.filter((row) => !isListed(row))),
    ...section('Day by day', DAY_COLUMNS, listed),
    ...section(
      'Exempt and unobserved time',
      SPAN_COLUMNS,
      listed.filter((day) => day.exemptSeconds > 0 || day.unobservedSeconds > 0),
    ),
    ...section(
      "Our figures / the venue's",
      VENUE_COLUMNS,
      days.filter((day) => day.venue && day.source === 'quotes'),
    ),
    ...(remarks.length ? [`Notes\n\n${remarks.join('\n')}`] : []),
  ].join('\n\n');
}
