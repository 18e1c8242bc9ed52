// The firm's fills of past days with their marks, from each day's summary.
import type { IsoDate } from '../../../shared/market/dates';
import {
  groupKey,
  markedDay,
  type MarkedDay,
  type MarkedFill,
} from '../../../shared/trading/costs/mark-outs';
import type { RecordSet } from './record-set';
import { fullestFirst } from './sources';
import type { SummaryPart } from './summary';

export const marksSummary: SummaryPart<MarkedDay> = { name: 'marks', of: markedDay };

/** Each workstation is sent all of the firm's fills, but one may have seen a book that another missed. */
function merged(date: IsoDate, days: readonly MarkedDay[], cancelled: ReadonlySet<string>): MarkedDay {
  const fills = new Map<string, MarkedFill>();
  for (const fill of days.flatMap((day) => day.fills)) {
    if (cancelled.has(`${date} ${fill.tradeId}`)) continue;
    const key = [fill.tradeId, fill.isin, fill.side].join(' ');
    const first = fills.get(key) ?? fill;
    // What the day's records end before will never be known.
    const marks = first.marks.map(
      (mark, index) => [mark, fill.marks[index]].find((it) => typeof it === 'object') ?? 'unknown',
    );
    fills.set(key, { ...first, marks });
  }
  const groups = days.flatMap((day) => day.groups).sort((a, b) => a.quotedUs - b.quotedUs);
  return {
    date,
    fills: [...fills.values()].sort((a, b) => a.atUs - b.atUs),
    groups: [...new Map(groups.map((it) => [groupKey(it), it])).values()],
  };
}

/** Those of `dates` that a workstation recorded. A trade that was cancelled, on whatever day, is left out. */
export function* markedDays(records: RecordSet, dates: Iterable<IsoDate>): Generator<MarkedDay> {
  const cancelled = new Set(records.eventsOf(['tradeCancelled']).map((it) => `${it.date} ${it.tradeId}`));
  for (const date of dates) {
    const files = records.tradingFilesOn(date).sort(fullestFirst);
    const days = files.flatMap((file) => records.summaryOf(file, marksSummary) ?? []);
    if (days.length > 0) yield merged(date, days, cancelled);
  }
}
