// An evaluation for a person to read.
import { groupBy } from '../../../shared/base/collections';
import { formatDuration } from '../../../shared/market/time';
import type {
  SchemeDay,
  RatioPeriod,
  PeriodResult,
  TimePeriod,
  EveryDayPeriod,
  SchemeEvaluation,
} from '../../../shared/obligations/results';
import {
  capText,
  COMPARED,
  compliantText,
  countsText,
  dayVerdict,
  disputes,
  figure,
  isCompared,
  isOpen,
  legend,
  percent,
  periodVerdict,
  rangeText,
  ratioCoverage,
  ratioText,
  scopeText,
  SETTLED_NOTE,
  settledText,
} from '../../compliance/evaluate/figure-words';
import { textTable, wrap, type TextColumn } from './text-table';
import {
  groupDaysOf,
  periodsBy,
  periodOf,
  figuresByScheme,
  type GroupDay,
  type SchemeFigures,
} from '../../../shared/obligations/periods';
import type { SchemeMethod } from '../../../shared/rulebook/schemes';
import { measureWords } from '../../../shared/obligations/scheme-words';
import { capitalise } from '../../../shared/base/words';
import { REPORTED_FIGURES } from '../../../shared/obligations/reported';

export { readingsNote } from '../../compliance/evaluate/figure-words';

function meanRatio(row: RatioPeriod): string {
  const ours = rangeText(row);
  return row.venueRatio === undefined ? ours : `${ours} (venue: ${percent(row.venueRatio)})`;
}

const GROUP: TextColumn<{ group: string }> = { title: 'Group', cell: (row) => row.group };

const DAYS: TextColumn<PeriodResult> = { title: 'Days', cell: scopeText };

const VERDICT: TextColumn<PeriodResult> = {
  title: 'Verdict',
  cell: (row) => (row.verdict ? periodVerdict(row.verdict, row) : '-'),
};

const RATIO_COLUMNS: TextColumn<RatioPeriod>[] = [
  GROUP,
  DAYS,
  { title: 'On settled days', right: true, cell: settledText },
  { title: 'Ratio', right: true, cell: meanRatio },
  {
    title: 'Pass mark',
    right: true,
    cell: (row) => (row.passMark === null ? 'not set' : percent(row.passMark)),
  },
];

const TIME_COLUMNS: TextColumn<TimePeriod>[] = [
  { title: 'ISIN', cell: (row) => row.subject },
  { title: 'Instrument', cell: (row) => row.description },
  DAYS,
  { title: 'Required', right: true, cell: (row) => formatDuration(row.requiredSeconds) },
  { title: 'Compliant', right: true, cell: compliantText },
];

const EVERY_DAY_COLUMNS: TextColumn<EveryDayPeriod>[] = [
  GROUP,
  DAYS,
  { title: 'Missed', right: true, cell: (row) => String(row.daysMissed) },
  { title: 'Undetermined', right: true, cell: (row) => String(row.daysUndetermined) },
];

const PASS_COLUMNS: TextColumn<GroupDay>[] = [
  { title: 'Date', cell: (row) => row.date },
  GROUP,
  {
    title: 'Compliant',
    right: true,
    cell: ({ certain, possible }) => (possible > certain ? `${certain} to ${possible}` : String(certain)),
  },
  { title: 'Needed', right: true, cell: (row) => String(row.needed ?? 'not set') },
  { title: 'Verdict', cell: (row) => row.verdict ?? '-' },
];

const DAY_KEYS: TextColumn<SchemeDay>[] = [
  { title: 'Date', cell: (day) => day.date },
  { title: 'ISIN', cell: (day) => day.isin },
];

const SCHEME: TextColumn<SchemeDay> = { title: 'Scheme', cell: (day) => day.title };

const QUOTED: TextColumn<SchemeDay> = {
  title: 'Quoted',
  right: true,
  cell: COMPARED.quotedSeconds.ours,
};

const REQUIRED: TextColumn<SchemeDay> = {
  title: 'Required',
  right: true,
  cell: (day) => formatDuration(day.requiredSeconds),
};

const RESULT: TextColumn<SchemeDay>[] = [
  { title: 'Ratio', right: true, cell: (day) => ratioText(day, ratioCoverage(day)) },
  { title: 'Verdict', cell: dayVerdict },
];

const DAY_COLUMNS: Record<SchemeMethod, TextColumn<SchemeDay>[]> = {
  bestHours: [
    ...DAY_KEYS,
    QUOTED,
    {
      title: 'Size/min',
      right: true,
      cell: (day) => `${COMPARED.bestSize.ours(day)}/${figure(day.minSize)}`,
    },
    { title: 'Spread', right: true, cell: (day) => `${COMPARED.bestSpread.ours(day)} ${day.unit.padEnd(5)}` },
    { title: 'Cap', cell: capText },
    ...RESULT,
  ],
  momentByMoment: [
    ...DAY_KEYS,
    QUOTED,
    { title: 'Cap', cell: capText },
    { title: 'Unit', cell: (day) => day.unit },
    { title: 'Compliant', right: true, cell: compliantText },
    REQUIRED,
    ...RESULT,
  ],
};

const SPAN_COLUMNS: TextColumn<SchemeDay>[] = [
  ...DAY_KEYS,
  SCHEME,
  { title: 'Exempt', right: true, cell: (day) => formatDuration(day.exemptSeconds) },
  { title: 'Unobserved', right: true, cell: (day) => formatDuration(day.unobservedSeconds) },
  REQUIRED,
];

const VENUE_COLUMNS: TextColumn<SchemeDay>[] = [
  ...DAY_KEYS,
  ...REPORTED_FIGURES.map((name): TextColumn<SchemeDay> => {
    const { title, ours, show } = COMPARED[name];
    return {
      title: name === 'quotedSeconds' ? QUOTED.title : title,
      cell: (day) => (day.venue?.[name] === undefined ? '' : `${ours(day)} / ${show(day.venue[name])}`),
    };
  }),
];

function section<Row>(title: string, columns: TextColumn<Row>[], rows: readonly Row[]): string[] {
  return rows.length ? [`${title}\n\n${textTable(columns, rows)}`] : [];
}

function bullets(notes: readonly string[]): string {
  return notes.map((note) => wrap(`- ${note}`)).join('\n');
}

/** Only the rows that read differently, which would otherwise be lost among those that agree. */
function comparison(days: readonly SchemeDay[]): string[] {
  const reported = days.filter(isCompared);
  const differing = reported.filter((day) =>
    VENUE_COLUMNS.some(({ cell }) => new Set(cell(day).split(' / ')).size > 1),
  );
  const same = reported.length - differing.length;
  return [
    ...section("Our figures / the venue's", [...VENUE_COLUMNS, SCHEME], differing),
    ...(same > 0
      ? [`Instrument-days on which the venue's figures are ours: ${same} of ${reported.length}.`]
      : []),
  ];
}

function headline({ from, to }: SchemeEvaluation, schemes: readonly SchemeFigures[]): string {
  const title = `Quoting obligations, ${from === to ? from : `${from} to ${to}`}`;
  if (schemes.length === 0) return `${title}\nNo instrument carries an obligation in this period.`;
  const lines = schemes
    .filter(({ judgedBy }) => judgedBy !== 'meanRatio')
    .map(
      ({ label, judgedBy, judgedOver, periods }) =>
        `${label}, by ${judgedBy === 'totalTime' ? 'instrument' : 'group'} and ${judgedOver}, on the days evaluated: ${countsText(periods)}.`,
    );
  return [title, ...lines].join('\n');
}

function wasQuoted(day: SchemeDay): boolean {
  return day.quotedSeconds > 0 || day.source === 'venue';
}

function neverQuoted(label: string, periods: readonly TimePeriod[]): string[] {
  if (periods.length === 0) return [];
  const lines = [...groupBy(periods, (row) => `${row.period} ${row.group}`)].map(([name, rows]) =>
    wrap(`${name}, ${periodVerdict('missed', rows[0])}: ${rows.map((row) => row.subject).join(' ')}`),
  );
  return [`${label}: assigned, and never quoted\n\n${lines.join('\n')}`];
}

function periodSections(scheme: SchemeFigures): string[] {
  const { label, judgedBy, judgedOver, days, periods } = scheme;
  const table = <Row extends PeriodResult>(columns: TextColumn<Row>[], rows: Row[]): string[] =>
    section(
      `${label}: ${measureWords(scheme)}`,
      [{ title: capitalise(judgedOver), cell: (row) => row.period }, ...columns, VERDICT],
      rows,
    );
  if (judgedBy === 'everyDay') {
    const passing = section(
      `${label}: instruments that pass, by group and day`,
      PASS_COLUMNS,
      groupDaysOf(days),
    );
    return [...table(EVERY_DAY_COLUMNS, periodsBy(periods, judgedBy)), ...passing];
  }
  if (judgedBy === 'meanRatio') {
    const rows = periodsBy(periods, judgedBy);
    // Where every day is settled, the ratio says it all.
    return table(
      RATIO_COLUMNS.filter(({ cell }) => rows.some(isOpen) || cell !== settledText),
      rows,
    );
  }
  const rows = periodsBy(periods, judgedBy);
  const quoted = new Set(days.filter(wasQuoted).map((day) => periodOf(judgedOver, day.date).name + day.isin));
  const isListed = (row: TimePeriod): boolean =>
    row.verdict !== 'missed' || row.coverage === 'incomplete' || quoted.has(row.period + row.subject);
  return [
    ...table(TIME_COLUMNS, rows.filter(isListed)),
    ...neverQuoted(
      label,
      rows.filter((row) => !isListed(row)),
    ),
  ];
}

/** `notes` are whole sentences, printed at the end, and `cautions` come before any figure. The text has no final line break. */
export function formatEvaluation(
  evaluation: SchemeEvaluation,
  notes: readonly string[] = [],
  cautions: readonly string[] = [],
): string {
  const { schemeDays, schemePeriods } = evaluation;
  const schemes = figuresByScheme(evaluation);
  const monthOfInstrument = (day: SchemeDay): string => day.date.slice(0, 7) + day.isin;
  const quotedMonths = new Set(schemeDays.filter(wasQuoted).map(monthOfInstrument));
  const isListed = (day: SchemeDay): boolean =>
    quotedMonths.has(monthOfInstrument(day)) && day.source !== 'none';
  const first = [...disputes(evaluation), ...cautions];
  const open = periodsBy(schemePeriods, 'meanRatio').some(isOpen);
  const remarks = [...(open ? [SETTLED_NOTE] : []), ...legend(evaluation), ...notes];
  return [
    headline(evaluation, schemes),
    ...(first.length ? [bullets(first)] : []),
    ...schemes.flatMap(periodSections),
    ...schemes.flatMap(({ label, method, days }) =>
      section(`${label}: day by day`, DAY_COLUMNS[method], days.filter(isListed)),
    ),
    ...section(
      'Exempt and unobserved time',
      SPAN_COLUMNS,
      schemeDays.filter((day) => isListed(day) && day.exemptSeconds + day.unobservedSeconds > 0),
    ),
    ...comparison(schemeDays),
    ...(remarks.length ? [`Notes\n\n${bullets(remarks)}`] : []),
  ].join('\n\n');
}
