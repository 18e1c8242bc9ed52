// How a scheme's terms are put into words, on screen and in reports.
import type { SchemePass, Scheme } from '../rulebook/schemes';
import type { SchemeTerms } from './results';

const NUMBERS = ['one', 'two', 'three', 'four', 'five', 'six', 'seven', 'eight', 'nine'];

export const PASS_WORDS: Record<SchemePass['by'], string> = {
  totalTime: 'total time',
  meanRatio: 'mean ratio',
  everyDay: 'every day',
};

/** "best five hours" */
export function bestHoursWords({ time }: { time: string }): string {
  const count = NUMBERS[Number(/^0(\d):00$/.exec(time)?.[1]) - 1];
  return count === 'one' ? 'best hour' : count ? `best ${count} hours` : 'best hours';
}

/** What makes a day. */
export function methodWords({
  method,
  twoWay,
  sizeDifferencePct,
}: Pick<Scheme, 'method' | 'twoWay' | 'sizeDifferencePct'>): string {
  if (method === 'bestHours')
    return 'The tightest hours of the day are averaged. If their spread is within the cap and their size reaches the minimum, the day earns the share of the required time that was quoted. Otherwise it earns nothing.';
  const quote =
    twoWay === 'sameQuote'
      ? 'one flagged quote has both sides'
      : 'a flagged bid and a flagged ask, of any quotes, are both';
  const sizes = sizeDifferencePct === null ? '' : ' comparable sizes and';
  return `A moment counts while ${quote} at the minimum size or more, with${sizes} a spread within the cap.`;
}

/** What makes a month or a quarter. */
export function passWords({ pass, period, eachDay }: Pick<Scheme, 'pass' | 'period' | 'eachDay'>): string {
  if (pass.by === 'meanRatio')
    return `A group's day is the weighted mean of its instruments' ratios, and its ${period} the mean of its days.`;
  if (pass.by === 'totalTime')
    return eachDay
      ? 'Each day stands alone.'
      : `The ${period} is tested as a whole, so a long day makes up for a short one.`;
  const { minInstruments } = pass;
  const some =
    minInstruments === undefined
      ? 'all'
      : minInstruments === null
        ? 'a set number'
        : `at least ${minInstruments}`;
  return `Each day stands alone: on every one, ${some} of a group's instruments must make the full day.`;
}

/** "the best five hours, by group and quarter" */
export function measureWords(terms: SchemeTerms): string {
  const { method, judgedBy, judgedOver } = terms;
  if (judgedBy === 'totalTime') return `compliant time, by instrument and ${judgedOver}`;
  const ratio = method === 'bestHours' ? `the ${bestHoursWords(terms)}` : 'the share of the required time';
  return `${judgedBy === 'everyDay' ? 'every day' : ratio}, by group and ${judgedOver}`;
}
