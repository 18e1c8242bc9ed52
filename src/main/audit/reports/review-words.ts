// The review's lines that the PDF and the workbook share.
import { casesIn, leftOpen, openWords, type Case } from '../../../shared/audit/review/cases';
import { countsInWords, schemeResults, type Review } from '../../../shared/audit/review/review';
import type { CheckedLine } from '../../../shared/audit/records/review';
import { capitalise, counted } from '../../../shared/base/words';
import { reviewTitle } from './checked-words';
import type { ComplianceReport } from './compliance';
import { utcMinute } from './phrases';

/** A review with all that officers have written about it. */
export interface ReviewPage {
  review: Review;
  cases: Case[];
  lines: readonly CheckedLine[];
  /** The days under review that carry an obligation. */
  dates: readonly string[];
}

export function reviewPage({
  dailyReview: review,
  cases,
  review: lines,
  rules,
}: ComplianceReport): ReviewPage | null {
  return review && { review, cases: casesIn(review, cases), lines, dates: rules.map(({ date }) => date) };
}

export function reviewHeading({ from, to }: Review): string {
  return from === to ? 'Daily review' : 'Review of the period';
}

export function signOffOn(lines: readonly CheckedLine[], date: string): CheckedLine | undefined {
  return lines.findLast((line) => line.kind === 'signOff' && line.date === date);
}

export function signOffWords(line: CheckedLine | undefined): string {
  if (!line) return 'Not signed off';
  const open = line.leftOpen ? `, with ${openWords(line.leftOpen)}` : '';
  return `${reviewTitle(line)}: ${line.officer}, ${utcMinute(line.atUs)} UTC${open}`;
}

/** Signed off, unchanged since, and verified. */
export function signedDays({ lines, dates }: ReviewPage): string[] {
  return dates.filter((date) => {
    const line = signOffOn(lines, date);
    return line?.verified && !line.overtaken;
  });
}

export function reviewFacts(page: ReviewPage): [string, string][] {
  const { review, cases, lines, dates } = page;
  const oneDay = review.from === review.to;
  const unit = oneDay ? 'Instruments' : 'Instrument-days';
  return [
    ...schemeResults(review).map(([scheme, words]): [string, string] => [
      'Results',
      `${scheme}. ${unit}: ${words}`,
    ]),
    ['To review', countsInWords(review.items)],
    ['Open now', capitalise(openWords(leftOpen(review, cases)))],
    [
      'Sign-off',
      oneDay
        ? signOffWords(signOffOn(lines, review.to))
        : `${signedDays(page).length} of ${counted(dates.length, 'day')}`,
    ],
  ].map(
    ([label, words], index, all) => [all[index - 1]?.[0] === label ? '' : label, words] as [string, string],
  );
}

export function caseSteps({ steps }: Case): string {
  return steps
    .map(
      ({ atUs, officer, title, text }) =>
        `${utcMinute(atUs)} UTC, ${officer}. ${title}${text && `${title === 'Note' ? ':' : '.'} ${text}`}`,
    )
    .join('\n');
}
