// How figures are worded, in tables and reports alike. A figure is bare only where nothing can change it.
import { formatDuration } from '../../../shared/market/time';
import { disputedRatio, disputedSeconds } from '../../../shared/obligations/dispute';
import type {
  Coverage,
  SchemeDay,
  ObligationVerdict,
  RatioPeriod,
  SchemeEvaluation,
  PeriodResult,
} from '../../../shared/obligations/results';
import { READING_WORDS, type Readings } from '../../../shared/rulebook/readings';
import { boundsUs, quotedBounds, type MeanRatio } from '../../../shared/obligations/sums';
import { isSpoilable } from '../../../shared/obligations/obligation';
import { REPORTED_FIGURES, type ReportedFigure } from '../../../shared/obligations/reported';
import { periodsBy, figuresByScheme, type SchemeFigures } from '../../../shared/obligations/periods';
import { boundsText } from '../../../shared/obligations/forecast/figure';

/** Cut rather than rounded, so that 99.99% never reads as 100%. */
export function percent(ratio: number): string {
  return boundsText('ratioInTenths', { certain: ratio, atBest: ratio });
}

export function figure(value: number | null): string {
  return value === null ? '-' : String(Number(value.toFixed(3)));
}

export function ratioText(row: { ratio: number; possibleRatio: number }, coverage: Coverage): string {
  // Unobserved time can hide a quote that zeroes the day, so the ratio is no bound then.
  if (coverage === 'incomplete') return `${percent(row.ratio)}?`;
  return row.possibleRatio > row.ratio
    ? `${percent(row.ratio)} to ${percent(row.possibleRatio)}`
    : percent(row.ratio);
}

export function settledText({ settled }: MeanRatio): string {
  return settled ? `${percent(settled.ratio)} on ${settled.days}` : 'none';
}

export function rangeText({ range }: MeanRatio): string {
  return range ? boundsText('ratioInTenths', range) : '-';
}

/** Some of its days are not settled. */
export function isOpen(row: RatioPeriod): boolean {
  return row.settled?.days !== row.workingDays;
}

export function meanText(row: RatioPeriod): string {
  if (!row.settled || !isOpen(row)) return rangeText(row);
  return `${settledText(row)} settled; ${rangeText(row)} over all ${row.workingDays}`;
}

export const SETTLED_NOTE =
  'A day is settled once no cap, unobserved time or dispute can change its ratio. The mean of those days is given ' +
  'with their number. The range is over all days, and counts a day with unobserved time from zero.';

/** Of the time quoted and the best hours' averages, which unobserved time may change. */
export function observedText(day: SchemeDay, text: string): string {
  return day.coverage === 'incomplete' && day.source !== 'venue' && /\d/.test(text) ? `${text}?` : text;
}

export function compliantText(row: Pick<SchemeDay, 'compliantSeconds' | 'possibleSeconds'>): string {
  const certain = formatDuration(row.compliantSeconds);
  return row.possibleSeconds > row.compliantSeconds
    ? `${certain} to ${formatDuration(row.possibleSeconds)}`
    : certain;
}

export function capText({ cap, capBasis }: Pick<SchemeDay, 'cap' | 'capBasis'>): string {
  if (cap === null) return 'unknown';
  return capBasis === 'final' ? figure(cap) : `${figure(cap)} ${capBasis}`;
}

export function periodVerdict(
  verdict: ObligationVerdict,
  row: { partial: boolean; disputed?: true },
): string {
  if (row.disputed) return `${verdict}, disputed`;
  return row.partial ? `${verdict} on these days` : verdict;
}

export function scopeText(row: { workingDays: number; partial: boolean; coverage: Coverage }): string {
  const marks = [row.partial && 'partial', row.coverage === 'incomplete' && 'gaps'].filter(Boolean);
  return marks.length ? `${row.workingDays} (${marks.join(', ')})` : String(row.workingDays);
}

/** Whether unobserved time leaves the day's ratio free to move either way. */
export function ratioCoverage(day: SchemeDay): Coverage {
  return settledByVenue(day) || !isSpoilable(day) ? 'complete' : day.coverage;
}

export const COMPARED: Record<
  ReportedFigure,
  { title: string; ours(day: SchemeDay): string; show(value: number): string }
> = {
  quotedSeconds: {
    title: 'Time quoted',
    ours: (day) => boundsText('seconds', boundsUs(quotedBounds(day))),
    show: formatDuration,
  },
  bestSpread: { title: 'Spread', ours: (day) => observedText(day, figure(day.bestSpread)), show: figure },
  bestSize: { title: 'Size', ours: (day) => observedText(day, figure(day.bestSize)), show: figure },
  ratio: { title: 'Ratio', ours: (day) => ratioText(day, ratioCoverage(day)), show: percent },
};

export function instrumentDays(days: readonly SchemeDay[]): number {
  return new Set(days.map((day) => day.date + day.isin)).size;
}

/** The venue's report has figures of its own under the day's scheme. */
export function isCompared({ venue, source }: SchemeDay): boolean {
  return source !== 'venue' && REPORTED_FIGURES.some((name) => venue?.[name] !== undefined);
}

export function dayVerdict(day: SchemeDay): string {
  const { verdict, restsOnReading, bestSize, minSize, quotedSeconds, source } = day;
  const theirs = disputedRatio(day);
  if (theirs !== undefined) return `venue: ${percent(theirs)}`;
  const word = verdict === 'partlyMet' ? 'partly met' : verdict;
  if (source === 'venue') return `${word} (venue's figures)`;
  if (verdict !== 'missed') return restsOnReading ? `${word} *` : word;
  if (quotedSeconds === 0) return 'missed: time';
  if (day.method === 'momentByMoment') return word;
  return bestSize !== null && bestSize < minSize ? 'missed: size' : 'missed: spread';
}

function settledByVenue(day: SchemeDay): boolean {
  return day.source === 'venue' && day.venue?.ratio !== undefined;
}

const MAX_NAMED = 4;

function disputeEffects({ label, judgedOver, periods }: SchemeFigures): string[] {
  const ratios = periodsBy(periods, 'meanRatio').flatMap(({ group, period, ratio, venueRatio }) =>
    venueRatio === undefined || percent(venueRatio) === percent(ratio)
      ? []
      : `${group} has ${percent(venueRatio)} in ${period}, not ${percent(ratio)}`,
  );
  const unmet = periodsBy(periods, 'totalTime')
    .filter((row) => row.disputed)
    .map(({ description, period }) => `${description} falls short of the ${label} in ${period}`);
  return [
    ...ratios,
    ...(unmet.length > MAX_NAMED
      ? [`${unmet.length} instrument-${judgedOver}s fall short of the ${label}`]
      : unmet),
  ];
}

/** What a reader must know first where the venue's report contradicts our figures. */
export function disputes(evaluation: SchemeEvaluation): string[] {
  const count = instrumentDays(
    evaluation.schemeDays.filter((day) => (disputedRatio(day) ?? disputedSeconds(day)) !== undefined),
  );
  if (count === 0) return [];
  const effects = figuresByScheme(evaluation).flatMap(disputeEffects);
  return [
    `The venue disputes our figures for ${count} instrument-day${count === 1 ? '' : 's'}, and has the last word.` +
      (effects.length > 0 ? ` By its figures, ${effects.join('; ')}.` : ''),
  ];
}

export function legend({ schemeDays: days, schemePeriods }: SchemeEvaluation): string[] {
  const bases = new Set(days.map((day) => day.capBasis));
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
      '"gaps" and "?": some time was not observed. It is neither quoted nor missed, and the figure may yet move.',
    ],
    [
      schemePeriods.some((row) => row.partial),
      '"partial": the month or quarter has trading days outside this period, which can change its verdict.',
    ],
    [
      days.some((day) => day.restsOnReading),
      '"*": the ratio rests on averaging the best hours, and would be lower if each moment were tested.',
    ],
    [
      days.length > 0,
      'Times are H:MM:SS and sizes are millions. Size and spread are those of the best hours.',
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

export function verdictCounts(
  rows: readonly Pick<PeriodResult, 'verdict'>[],
): Record<ObligationVerdict, number> {
  const count = (verdict: ObligationVerdict): number =>
    rows.filter((row) => (row.verdict ?? 'undetermined') === verdict).length;
  return { met: count('met'), undetermined: count('undetermined'), missed: count('missed') };
}

export function countsText(rows: readonly PeriodResult[]): string {
  return Object.entries(verdictCounts(rows))
    .map(([verdict, count]) => `${count} ${verdict}`)
    .join(', ');
}
