// An imported log fills the spans that the terminal did not observe, and nothing else.
import type { Desk } from './desk';
import type { EventOf } from './events';
import { foldGap } from './own-quotes';
import { packChange, unpackChanges } from './packed-changes';
import type { QuoteRecord } from './quote-record';
import type { Slice } from './slice';
import { without, type Span } from '../market/spans';
import type { EpochUs } from '../market/time';
import {
  importPrefix,
  joinedLog,
  loggedWithin,
  spansFilled,
  standingLogs,
  withdrawal,
  type InstrumentLog,
} from './logged-quotes';
import { widestWindow } from '../obligations/obligation';

interface FilledIn {
  file: string;
  spans: Span[];
  /** Starts the id of each quote that this import added. */
  prefix: string;
}

interface FillIns {
  imports: number;
  byIsin: Map<string, FilledIn>;
  /** By ISIN, the logs that name their venues, since another venue's log is joined to them. */
  venueLogs: Map<string, InstrumentLog[]>;
}

/** The record only grows, so an earlier import is undone by withdrawing each of its quotes as it appears. */
function undo(record: QuoteRecord, earlier: FilledIn): void {
  for (const { quoteId, atUs, status, venue } of unpackChanges(record.changes)) {
    if (status === 'live' && quoteId.startsWith(earlier.prefix))
      packChange(record.changes, withdrawal(quoteId, atUs, venue));
  }
  record.unobserved.push(...earlier.spans);
}

/** The records of a past day may end before the log does; the rest becomes a gap that can be filled. */
function extendDay(desk: Desk, untilUs: EpochUs): void {
  const { state } = desk;
  foldGap(desk);
  const fromUs = state.gapFromUs ?? state.nowUs;
  for (const isin of state.instruments.keys()) {
    const { record, quotes } = desk.touch(isin);
    record.unobserved.push({ fromUs, toUs: untilUs });
    quotes.clear();
  }
  state.gapFromUs = null;
  state.nowUs = untilUs;
}

function fillIn(state: FillIns, event: EventOf<'logImported'>, desk: Desk): void {
  if (event.untilUs > desk.state.nowUs) extendDay(desk, event.untilUs);
  const prefix = importPrefix(++state.imports);
  for (const [isin, rows] of Object.entries(event.quotes)) {
    const obligations = desk.obligations(isin);
    if (obligations.length === 0) continue;
    const { record } = desk.touch(isin);
    const earlier = state.byIsin.get(isin);
    if (earlier) undo(record, earlier);

    const log = { untilUs: event.untilUs, venues: event.venues, rows };
    const logs = standingLogs(state.venueLogs.get(isin) ?? [], log);
    state.venueLogs.set(isin, log.venues ? logs : []);
    const { untilUs, rows: logged } = joinedLog(logs);
    const spans = spansFilled(widestWindow(obligations), untilUs, record.unobserved, logged);
    for (const change of loggedWithin(logged, prefix, spans)) packChange(record.changes, change);
    record.unobserved = without(record.unobserved, spans);
    if (spans.length > 0) state.byIsin.set(isin, { file: event.file, spans, prefix });
    else state.byIsin.delete(isin);
    if (earlier || spans.length > 0) desk.dropLedgers(isin);
  }
}

function clear(state: FillIns, desk: Desk): void {
  for (const [isin, filled] of state.byIsin) {
    const { record } = desk.touch(isin);
    undo(record, filled);
    desk.dropLedgers(isin);
  }
  state.byIsin.clear();
  state.venueLogs.clear();
}

export const fillInSlice: Slice<FillIns> = {
  name: 'fillIn',
  initial: () => ({ imports: 0, byIsin: new Map(), venueLogs: new Map() }),
  apply(state, event, desk) {
    if (event.kind === 'logImported' && event.date === desk.date) fillIn(state, event, desk);
    if (event.kind === 'importsCleared' && event.date === desk.date) clear(state, desk);
  },
};

export function importedSpans(desk: Desk, isin: string): Span[] {
  return desk.slice(fillInSlice).byIsin.get(isin)?.spans ?? [];
}
