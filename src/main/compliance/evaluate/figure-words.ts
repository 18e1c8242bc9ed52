// How figures are worded, in tables and reports alike. A figure is bare only where nothing can change it.
import { formatDuration } from '../../../shared/market/time';
import { disputedRatio, disputedSeconds } from '../../../shared/obligations/dispute';
import type {
  Coverage,
  DayResult,
  Evaluation,
  StrategyResult,
  ObligationVerdict,
} from '../../../shared/obligations/results';
import { READING_WORDS, type Readings } from '../../../shared/rulebook/readings';
import type { MeanRatio } from '../../../shared/obligations/sums';
import type { QuarterRow } from '../../../shared/obligations/periods';

/** Cut rather than rounded, so that 99.99% never reads as 100%. */
export function percent(ratio: number): string {
  return `${(Math.floor(ratio * 1000 + 1e-9) / 10).toFixed(1)}%`;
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
  if (!range) return '-';
  const [least, most] = [percent(range.certain), percent(range.atBest)];
  return least === most ? least : `${least} to ${most}`;
}

/** Some of its days are not settled. */
export function isOpen(row: QuarterRow): boolean {
  return row.settled?.days !== row.workingDays;
}

export function meanText(row: QuarterRow): string {
  if (!row.settled || !isOpen(row)) return rangeText(row);
  return `${settledText(row)} settled; ${rangeText(row)} over all ${row.workingDays}`;
}

export const SETTLED_NOTE =
  'A day is settled once no cap, unobserved time or dispute can change its ratio. The mean of those days is given ' +
  'with their number. The range is over all days, and counts a day with unobserved time from zero.';

export function compliantText(row: Pick<StrategyResult, 'compliantSeconds' | 'possibleSeconds'>): string {
  const certain = formatDuration(row.compliantSeconds);
  return row.possibleSeconds > row.compliantSeconds
    ? `${certain} to ${formatDuration(row.possibleSeconds)}`
    : certain;
}

export function capText({ cap, capBasis }: Pick<StrategyResult, 'cap' | 'capBasis'>): string {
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

export function dayVerdict(day: DayResult): string {
  const { commitments, bestSize, minSize, quotedSeconds, source } = day;
  const theirs = disputedRatio(day);
  if (theirs !== undefined) return `venue: ${percent(theirs)}`;
  const { verdict, restsOnReading } = commitments;
  const word = verdict === 'partlyMet' ? 'partly met' : verdict;
  if (source === 'venue') return `${word} (venue's figures)`;
  if (verdict !== 'missed') return restsOnReading ? `${word} *` : word;
  if (quotedSeconds === 0) return 'missed: time';
  return bestSize !== null && bestSize < minSize ? 'missed: size' : 'missed: spread';
}

export function settledByVenue(day: DayResult): boolean {
  return day.source === 'venue' && day.venue?.ratio !== undefined;
}

const MAX_NAMED = 4;

/** What a reader must know first where the venue's report contradicts our figures. */
export function disputes({ days, months, quarters }: Evaluation): string[] {
  const { length } = days.filter((day) => (disputedRatio(day) ?? disputedSeconds(day)) !== undefined);
  if (length === 0) return [];
  const ratios = quarters.flatMap(({ group, quarter, ratio, venueRatio }) =>
    venueRatio === undefined
      ? []
      : `${group} has ${percent(venueRatio)} in ${quarter}, not ${percent(ratio)}`,
  );
  const unmet = months
    .filter((month) => month.disputed)
    .map(({ description, month }) => `${description} falls short of the Strategy in ${month}`);
  const effects = [
    ...ratios,
    ...(unmet.length > MAX_NAMED ? [`${unmet.length} instrument-months fall short of the Strategy`] : unmet),
  ];
  return [
    `The venue disputes our figures for ${length} instrument-day${length === 1 ? '' : 's'}, and has the last word.` +
      (effects.length > 0 ? ` By its figures, ${effects.join('; ')}.` : ''),
  ];
}

export function legend({ days, months, quarters }: Evaluation): string[] {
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
