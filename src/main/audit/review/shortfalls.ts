// The instruments that certainly fell short on a day, each with its cause.
import { groupBy } from '../../../shared/base/collections';
import { reviewItem, type ReviewItem } from '../../../shared/audit/review/review';
import { REASON_WORDS, timeByReason } from '../../../shared/desk/reason-words';
import { certainStrip, type ShownReason } from '../../../shared/desk/strip';
import { formatDuration, SECOND_US } from '../../../shared/market/time';
import { disputedSeconds, mostRatio, settledRatio } from '../../../shared/obligations/dispute';
import { certainCap, tallyOf, type Evidence } from '../../../shared/obligations/evidence';
import type { SchemeDay } from '../../../shared/obligations/results';
import { boundsUs, groupPassOf, ratioBounds, timeBounds } from '../../../shared/obligations/sums';
import { figure } from '../../compliance/evaluate/figure-words';
import { bestHours } from '../../../shared/obligations/best-hours';
import { boundsText } from '../../../shared/obligations/forecast/figure';

/** Time that counted, that may yet count, or that was not owed. */
const NO_CAUSE: readonly ShownReason[] = ['counts', 'capUnknown', 'linkDown', 'exempt'];
/** An average of the best hours takes such quotes in, so they cost it no time. */
const AVERAGED: readonly ShownReason[] = ['tooWide', 'tooSmall', 'sizesDiffer'];

/** Met or short only where no cap, unobserved time or dispute can change it. */
export function outcomeOf(day: SchemeDay): 'met' | 'short' | 'undetermined' {
  if (mostRatio(day) < 1) return 'short';
  return settledRatio(day) >= 1 && (disputedSeconds(day) ?? Infinity) >= day.requiredSeconds
    ? 'met'
    : 'undetermined';
}

/** The longest first. */
function lostTime(evidence: Evidence, { method }: SchemeDay): string[] {
  return timeByReason(certainStrip(evidence))
    .filter(
      ([reason]) => !NO_CAUSE.includes(reason) && !(method === 'bestHours' && AVERAGED.includes(reason)),
    )
    .filter(([, elapsedUs]) => elapsedUs >= SECOND_US)
    .sort(([, a], [, b]) => b - a)
    .map(([reason, us]) => `${REASON_WORDS[reason].toLowerCase()} for ${formatDuration(us / SECOND_US)}`);
}

/** The weightiest first. */
function causesOf(evidence: Evidence, day: SchemeDay): string[] {
  if (day.source === 'venue') return ["by the venue's figures, with no records of ours"];
  if (day.method !== 'bestHours') return lostTime(evidence, day);
  const { bestSize, bestSpread, minSize, cap, unit } = day;
  const small = bestSize !== null && bestSize < minSize;
  const { best } = bestHours(tallyOf(evidence), evidence.obligation.requiredUs);
  const wide = best && day.capBasis === 'final' && !certainCap(evidence).admits(best.spread);
  return [
    ...(small ? [`best hours too small: ${figure(bestSize)} million, of ${minSize} required`] : []),
    ...(wide ? [`best hours too wide: ${figure(bestSpread)} ${unit}, with a cap of ${figure(cap)}`] : []),
    ...(day.quotedSeconds < day.requiredSeconds ? lostTime(evidence, day) : []),
  ];
}

function timeWords(day: SchemeDay): string {
  const had = boundsText('seconds', boundsUs(timeBounds(day)));
  return `${day.method === 'bestHours' ? 'quoted' : 'compliant'} ${had} of ${formatDuration(day.requiredSeconds)}`;
}

/** Where only so many of a group need pass and they did, the others owed nothing. */
function excused(figures: readonly SchemeDay[]): Set<SchemeDay> {
  const daily = figures.filter(({ judgedBy }) => judgedBy === 'everyDay');
  const groups = [...groupBy(daily, (day) => `${day.market} ${day.scheme} ${day.group}`).values()];
  return new Set(groups.filter((days) => groupPassOf(days).verdict !== 'missed').flat());
}

/** `figures` are those of `obligations`, in their order. */
export function shortfallItems(
  obligations: readonly Evidence[],
  figures: readonly SchemeDay[],
): ReviewItem[] {
  const notOwed = excused(figures);
  const short = obligations.flatMap((evidence, index) => {
    const day = figures[index];
    if (!day?.requiredSeconds || notOwed.has(day) || outcomeOf(day) !== 'short') return [];
    return {
      day,
      ratio: `${day.title} ${boundsText('ratioInTenths', ratioBounds(day))}`,
      causes: causesOf(evidence, day),
    };
  });
  return Array.from(
    groupBy(short, ({ day }) => day.isin),
    ([isin, rows]) => {
      const { date, description } = rows[0].day;
      const [cause] = rows.toSorted((a, b) => a.day.ratio - b.day.ratio).flatMap(({ causes }) => causes);
      return reviewItem({
        id: `${date} shortfall ${isin}`,
        kind: 'shortfall',
        date,
        isin,
        subject: description,
        summary: rows.map(({ ratio }) => ratio).join(', ') + (cause ? `: ${cause}` : ''),
        details: rows.map(({ day, causes }) => `${day.title}: ${[timeWords(day), ...causes].join('; ')}`),
      });
    },
  );
}
