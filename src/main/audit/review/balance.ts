// Each group's results on the days under review, and where its month or quarter stands after them.
import { groupBy } from '../../../shared/base/collections';
import { counted } from '../../../shared/base/words';
import { reviewItem, type GroupResult, type ReviewItem } from '../../../shared/audit/review/review';
import { quarterBook } from '../../../shared/compliance/standings/quarter-book';
import {
  schemesToDate,
  type SchemeToDate,
  type SubjectToDate,
} from '../../../shared/compliance/standings/to-date';
import type { IsoDate } from '../../../shared/market/dates';
import { formatDuration } from '../../../shared/market/time';
import { labelOf, schemeKey } from '../../../shared/obligations/periods';
import type { PeriodResult, SchemeDay, SchemeEvaluation } from '../../../shared/obligations/results';
import { boundsText } from '../../../shared/obligations/forecast/figure';
import { percent } from '../../compliance/evaluate/figure-words';
import { outcomeOf } from './shortfalls';
import { periodNamed } from '../../../shared/audit/records/period-names';
import { finish } from '../../../shared/base/steps';

interface Balance {
  results: GroupResult[];
  items: ReviewItem[];
  notes: string[];
}

const signed = (seconds: number): string => `${seconds < 0 ? '' : '+'}${formatDuration(seconds)}`;

function standingWords({ judgedBy }: SchemeToDate, { time, ratio, passes }: SubjectToDate): string {
  if (time) return `balance ${boundsText(signed, time.bankedSeconds)}`;
  if (judgedBy === 'everyDay')
    return `${counted(passes.missed, 'day')} missed${passes.undetermined ? `, ${passes.undetermined} undetermined` : ''}`;
  const mark = ratio.passMark === null ? 'no pass mark' : `pass mark ${percent(ratio.passMark)}`;
  const { settled, daysPast } = ratio;
  const all = ratio.ratio ? boundsText(percent, ratio.ratio) : 'not known';
  return settled && settled.days < daysPast
    ? `${percent(settled.ratio)} on ${settled.days} settled, ${all} on all; ${mark}`
    : `mean ${all}; ${mark}`;
}

function neededWords({ time, ratio }: SubjectToDate): string | null {
  const needed = time
    ? time.neededSeconds && boundsText((seconds) => formatDuration(Math.ceil(seconds)), time.neededSeconds)
    : ratio.neededRatio && boundsText(percent, ratio.neededRatio);
  return needed && `needs ${needed} a day on the ${counted((time ?? ratio).daysLeft, 'day')} left`;
}

function groupBalance(scheme: SchemeToDate, group: SubjectToDate): string {
  const [lowest] = scheme.instruments
    .filter((it) => it.group === group.group && it.time)
    .sort((a, b) => (a.time?.bankedSeconds.certain ?? 0) - (b.time?.bankedSeconds.certain ?? 0));
  return lowest ? `lowest ${standingWords(scheme, lowest)}` : standingWords(scheme, group);
}

/** A case that was closed while the period could still be made does not cover its loss. */
function itemId(
  { period, market, scheme, subject }: Pick<PeriodResult, 'period' | 'market' | 'scheme' | 'subject'>,
  state: string,
): string {
  return `${period} ${state} ${market} ${scheme} ${subject}`;
}

/** The months and quarters that ended earlier in a long review. */
function missedItems({ schemePeriods }: SchemeEvaluation, current: readonly SchemeToDate[]): ReviewItem[] {
  return schemePeriods
    .filter(
      (row) =>
        row.verdict === 'missed' && !row.partial && !current.some(({ period }) => period === row.period),
    )
    .map((row) =>
      reviewItem({
        id: itemId(row, 'lost'),
        kind: 'balance',
        date: periodNamed(row.period)?.last ?? '',
        isin: row.judgedBy === 'totalTime' ? row.subject : null,
        subject: row.description,
        summary: `Missed the ${row.title} in ${row.period}`,
      }),
    );
}

/** Those that will miss, and those that will unless they do better than so far. */
function missingItems(scheme: SchemeToDate, date: IsoDate): ReviewItem[] {
  const byBond = scheme.judgedBy === 'totalTime';
  return (byBond ? scheme.instruments : scheme.groups).flatMap((row) => {
    if (row.state !== 'lost' && row.state !== 'atRisk') return [];
    const over = (row.time ?? row.ratio).daysLeft === 0;
    const verdict = row.state === 'atRisk' ? 'Behind on' : over ? 'Missed' : 'Will miss';
    const figures = [standingWords(scheme, row), row.state === 'atRisk' && neededWords(row)].filter(Boolean);
    return reviewItem({
      id: itemId({ ...scheme, subject: row.subject }, row.state),
      kind: 'balance',
      date,
      isin: byBond ? row.subject : null,
      subject: row.description,
      summary: `${verdict} the ${scheme.label} in ${scheme.period}: ${figures.join('; ')}`,
    });
  });
}

/** `quarter` has every day of the quarter that holds `through`, those after it with nothing quoted yet. */
export function balanceOf(
  evaluation: SchemeEvaluation,
  toDate: { quarter: readonly SchemeDay[]; through: IsoDate } | null,
): Balance {
  const book = toDate && quarterBook(toDate.quarter, toDate.through);
  const schemes = book ? finish(schemesToDate(book, [], toDate.through.slice(0, 7))) : [];
  const byScheme = [
    ...groupBy(
      evaluation.schemeDays.filter((day) => day.requiredSeconds > 0),
      schemeKey,
    ),
  ];
  // As in the reports, what must be passed comes before what goes by a mean.
  byScheme.sort(
    ([, [a]], [, [b]]) => Number(a.judgedBy === 'meanRatio') - Number(b.judgedBy === 'meanRatio'),
  );
  const terms = byScheme.map(([, [first]]) => first);
  const results = byScheme.flatMap(([key, days]) =>
    Array.from(
      groupBy(days, (day) => day.group),
      ([group, own]): GroupResult => {
        const scheme = schemes.find((it) => it.key === key);
        const standing = scheme?.groups.find((it) => it.group === group);
        const outcomes = groupBy(own, outcomeOf);
        return {
          scheme: labelOf(own[0], terms),
          group,
          met: outcomes.get('met')?.length ?? 0,
          short: outcomes.get('short')?.length ?? 0,
          undetermined: outcomes.get('undetermined')?.length ?? 0,
          period: scheme?.period ?? '',
          state: standing?.state ?? null,
          balance: scheme && standing ? groupBalance(scheme, standing) : '',
        };
      },
    ),
  );
  const blank = book?.blankDates.length ?? 0;
  return {
    results,
    items: [
      ...missedItems(evaluation, schemes),
      ...(toDate ? schemes.flatMap((scheme) => missingItems(scheme, toDate.through)) : []),
    ],
    notes:
      blank > 0
        ? [
            `Nothing is known of ${counted(blank, 'day')} of the quarter so far, so a balance over them is a range.`,
          ]
        : [],
  };
}
