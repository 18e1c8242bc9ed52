// What a day's evidence alone puts on the review.
import { groupBy } from '../../../shared/base/collections';
import { counted } from '../../../shared/base/words';
import { reviewItem, type ReviewItem } from '../../../shared/audit/review/review';
import {
  countDifferences,
  reconcile,
  type ReconciledRow,
} from '../../../shared/compliance/reconciliation/reconciliation';
import type { IsoDate } from '../../../shared/market/dates';
import { without } from '../../../shared/market/spans';
import { formatClock, formatDuration, SECOND_US } from '../../../shared/market/time';
import { unknownSpans, type DayEvidence, type Evidence } from '../../../shared/obligations/evidence';
import type { SchemeDay } from '../../../shared/obligations/results';
import { COMPARED, instrumentDays } from '../../compliance/evaluate/figure-words';
import { shortfallItems } from './shortfalls';

const MAX_SPANS = 6;

function differenceWords({ ours, differing, remarks }: ReconciledRow): string[] {
  const figures = differing.flatMap((name) => {
    const { title, show, ours: ourFigure } = COMPARED[name];
    return ours ? `${title}: ours ${ourFigure(ours)}, the venue's ${show(ours.venue?.[name] ?? 0)}` : [];
  });
  return [...figures, ...remarks];
}

function explanations({ alternatives, suspects }: ReconciledRow): string[] {
  return [
    ...alternatives.map(({ words }) => `It would differ less if ${words}`),
    ...suspects
      .filter(({ exact }) => exact)
      .map(
        ({ words, totalUs }) => `${words}: ${formatDuration(totalUs / SECOND_US)}, as long as the difference`,
      ),
  ];
}

function differenceItems(day: DayEvidence, figures: SchemeDay[]): ReviewItem[] {
  if (countDifferences(day, figures) === 0) return [];
  const { date, rows } = reconcile(day);
  const differing = rows.filter(({ status }) => status === 'differs');
  return Array.from(
    groupBy(differing, ({ isin }) => isin),
    ([isin, own]) =>
      reviewItem({
        id: `${date} difference ${isin}`,
        kind: 'difference',
        date,
        isin,
        subject: own[0].description,
        summary: own.flatMap(differenceWords).join('. '),
        details: [...new Set(own.flatMap(explanations))],
      }),
  );
}

function gapWords({ obligation: { counted: owed }, quoting }: Evidence): string {
  const gaps = without(owed, without(owed, unknownSpans(quoting)));
  const shown = gaps.slice(0, MAX_SPANS).map((it) => `${formatClock(it.fromUs)} to ${formatClock(it.toUs)}`);
  return shown.join(', ') + (gaps.length > MAX_SPANS ? `, and ${gaps.length - MAX_SPANS} more` : '');
}

/** Null where all was observed. */
export function unobservedWords(figures: readonly SchemeDay[]): string | null {
  const gaps = figures.filter((day) => day.unobservedSeconds > 0);
  if (gaps.length === 0) return null;
  if (!figures.some(({ source }) => source === 'quotes' || source === 'import'))
    return gaps.some(({ source }) => source === 'venue')
      ? "No records; the venue's figures stand in"
      : 'No records';
  const longest = formatDuration(Math.max(...gaps.map((day) => day.unobservedSeconds)));
  return `Up to ${longest} on ${counted(instrumentDays(gaps), 'instrument')}`;
}

function unobservedItems({ rules: { date }, obligations }: DayEvidence, figures: SchemeDay[]): ReviewItem[] {
  const summary = unobservedWords(figures);
  if (!summary) return [];
  const withGaps = obligations.filter((_, index) => figures[index]?.unobservedSeconds);
  const details = Array.from(groupBy(withGaps, gapWords), ([words, own]) => {
    const names = [...new Set(own.map(({ obligation }) => obligation.listing.instrument.description))];
    return `${words}: ${names.length > 3 ? counted(names.length, 'instrument') : names.join(', ')}`;
  });
  return [reviewItem({ id: `${date} unobserved`, kind: 'unobserved', date, summary, details })];
}

function capItems(date: IsoDate, figures: SchemeDay[]): ReviewItem[] {
  const count = instrumentDays(
    figures.filter((day) => day.capBasis !== 'final' && day.lowerBound && day.quotedSeconds > 0),
  );
  const summary = `Undetermined on ${counted(count, 'instrument')}, until the venue's report is imported`;
  return count > 0 ? [reviewItem({ id: `${date} caps`, kind: 'caps', date, summary })] : [];
}

/** `figures` are those of the day's obligations, in their order. */
export function figureItems(day: DayEvidence, figures: SchemeDay[]): ReviewItem[] {
  return [
    ...shortfallItems(day.obligations, figures),
    ...differenceItems(day, figures),
    ...unobservedItems(day, figures),
    ...capItems(day.rules.date, figures),
  ];
}
