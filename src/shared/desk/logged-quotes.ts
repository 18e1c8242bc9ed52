// The rows of an imported log as quote changes. A log fills the spans that nobody observed, and nothing else.
import { venueKey, type QuoteSide } from '../market/quote';
import { without, type Span } from '../market/spans';
import type { EpochUs } from '../market/time';
import type { EventOf } from './events';
import type { RecordedChange } from './packed-changes';

import { UndeterminedSpans } from './undetermined';

type LoggedChange = EventOf<'logImported'>['quotes'][string][number];

/** What one log says of an instrument. */
export interface InstrumentLog {
  untilUs: EpochUs;
  /** Those that it speaks for; all unless given. */
  venues?: readonly string[] | undefined;
  rows: readonly LoggedChange[];
}

/** Oldest first. A log replaces the earlier ones, but where both name their venues, only on its own. */
export function standingLogs(earlier: readonly InstrumentLog[], log: InstrumentLog): InstrumentLog[] {
  if (!log.venues) return [log];
  const taken = new Set(log.venues.map(venueKey));
  const isLeft = (venue = ''): boolean => venue !== '' && !taken.has(venueKey(venue));
  const left = earlier.flatMap((it) => {
    const venues = it.venues?.filter(isLeft) ?? [];
    if (venues.length === 0) return [];
    if (venues.length === it.venues?.length) return it;
    return { ...it, venues, rows: it.rows.filter(([, , , , , venue]) => isLeft(venue)) };
  });
  return [...left, log];
}

/** As one, which is complete only as far as each is. Two logs may give one id to different quotes. */
export function joinedLog(logs: readonly InstrumentLog[]): InstrumentLog {
  const [only, second] = logs;
  if (only && !second) return only;
  return {
    untilUs: Math.min(...logs.map(({ untilUs }) => untilUs)),
    rows: logs.flatMap(({ rows }, index) =>
      rows.map(([atUs, quoteId, ...rest]): LoggedChange => [atUs, `${index + 1}#${quoteId}`, ...rest]),
    ),
  };
}

/** Starts the id of each quote that a day's nth log added. */
export function importPrefix(number: number): string {
  return `import${number}/`;
}

export function isImported({ quoteId }: RecordedChange): boolean {
  return /^import\d+\//.test(quoteId);
}

/** The sort is stable, so at equal times the later one still wins. */
export function inTimeOrder<Change extends { atUs: EpochUs }>(changes: Change[]): Change[] {
  return changes.sort((a, b) => a.atUs - b.atUs);
}

export function withdrawal(quoteId: string, atUs: EpochUs, venue?: string): RecordedChange {
  const author = { trader: '', algorithm: null, ...(venue && { venue }) };
  return { atUs, quoteId, bid: null, ask: null, marketMaking: true, status: 'withdrawn', ...author };
}

function sideOf(side: LoggedChange[3]): QuoteSide | null {
  return side && { price: side[0], size: side[1], hiddenSize: side[2] ?? 0 };
}

function changeOf(
  [atUs, quoteId, marketMaking, bid, ask, venue]: LoggedChange,
  prefix: string,
): RecordedChange {
  const status = bid || ask ? 'live' : 'withdrawn';
  return {
    ...withdrawal(prefix + quoteId, atUs, venue),
    marketMaking,
    bid: sideOf(bid),
    ask: sideOf(ask),
    status,
  };
}

/** The quotes that stand at the span's start, the changes within it, and an end to each at its end. */
function clipped(changes: readonly RecordedChange[], { fromUs, toUs }: Span): RecordedChange[] {
  const before = new Map(changes.filter(({ atUs }) => atUs <= fromUs).map((it) => [it.quoteId, it]));
  const standing = [...before.values()].filter(({ status }) => status === 'live');
  const kept = [
    ...standing.map((change) => ({ ...change, atUs: fromUs })),
    ...changes.filter(({ atUs }) => atUs > fromUs && atUs < toUs),
  ];
  const last = new Map(kept.map((change) => [change.quoteId, change]));
  const open = [...last.values()].filter(({ status }) => status === 'live');
  return [...kept, ...open.map(({ quoteId, venue }) => withdrawal(quoteId, toUs, venue))];
}

/** What a log that is complete up to `untilUs` fills of the window. Where it cannot tell, it fills nothing. */
export function spansFilled(
  window: Span,
  untilUs: EpochUs,
  unobserved: readonly Span[],
  logged: readonly LoggedChange[],
): Span[] {
  const doubts = new UndeterminedSpans();
  if (logged.some((it) => it[6])) {
    const changes = logged.map(([atUs, quoteId, , , , , undetermined]) => ({ atUs, quoteId, undetermined }));
    inTimeOrder(changes).forEach(doubts.take);
  }
  const covered = without([window], [{ fromUs: untilUs, toUs: Infinity }, ...doubts.spans]);
  return without(covered, without(covered, unobserved));
}

export function loggedWithin(
  logged: readonly LoggedChange[],
  prefix: string,
  spans: readonly Span[],
): RecordedChange[] {
  const changes = inTimeOrder(logged.map((it) => changeOf(it, prefix)));
  return spans.flatMap((span) => clipped(changes, span));
}
