// An imported log fills the spans that the terminal did not observe, and nothing else.
import type { Desk } from '../../desk/desk';
import type { EventOf } from '../../desk/events';
import { foldGap } from '../../desk/own-quotes';
import { packChange, unpackChanges, type RecordedChange } from '../../desk/packed-changes';
import { rebuildLedger, type QuoteRecord } from '../../desk/quote-record';
import type { Slice } from '../../desk/slice';
import type { QuoteSide } from '../../market/quote';
import { without, type Span } from '../../market/spans';
import type { EpochUs } from '../../market/time';
import type { LoggedChange } from './events';

export interface FilledIn {
  file: string;
  spans: Span[];
  /** Starts the id of each quote that this import added. */
  prefix: string;
}

interface FillIns {
  imports: number;
  byIsin: Map<string, FilledIn>;
}

function withdrawal(quoteId: string, atUs: EpochUs): RecordedChange {
  const author = { trader: '', algorithm: null };
  return { atUs, quoteId, bid: null, ask: null, marketMaking: true, status: 'withdrawn', ...author };
}

function sideOf(side: LoggedChange[3]): QuoteSide | null {
  return side && { price: side[0], size: side[1], hiddenSize: side[2] ?? 0 };
}

function changeOf([atUs, quoteId, marketMaking, bid, ask]: LoggedChange, prefix: string): RecordedChange {
  const status = bid || ask ? 'live' : 'withdrawn';
  return { ...withdrawal(prefix + quoteId, atUs), marketMaking, bid: sideOf(bid), ask: sideOf(ask), status };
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
  return [...kept, ...open.map(({ quoteId }) => withdrawal(quoteId, toUs))];
}

/** The record only grows, so an earlier import is undone by withdrawing each of its quotes as it appears. */
function undo(record: QuoteRecord, earlier: FilledIn): void {
  for (const { quoteId, atUs, status } of unpackChanges(record.changes)) {
    if (status === 'live' && quoteId.startsWith(earlier.prefix))
      packChange(record.changes, withdrawal(quoteId, atUs));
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
  const prefix = `import${++state.imports}/`;
  for (const [isin, logged] of Object.entries(event.quotes)) {
    const obligation = desk.obligation(isin);
    if (!obligation) continue;
    const { record } = desk.touch(isin);
    const earlier = state.byIsin.get(isin);
    if (earlier) undo(record, earlier);

    const covered = without([obligation.window], [{ fromUs: event.untilUs, toUs: Infinity }]);
    const spans = without(covered, without(covered, record.unobserved));
    const changes = logged.map((it) => changeOf(it, prefix)).sort((a, b) => a.atUs - b.atUs);
    for (const change of spans.flatMap((span) => clipped(changes, span))) packChange(record.changes, change);
    record.unobserved = without(record.unobserved, spans);
    if (spans.length > 0) state.byIsin.set(isin, { file: event.file, spans, prefix });
    else state.byIsin.delete(isin);
    if (earlier || spans.length > 0) rebuildLedger(record, obligation);
  }
}

export const fillInSlice: Slice<FillIns> = {
  name: 'fillIn',
  initial: () => ({ imports: 0, byIsin: new Map() }),
  apply(state, event, desk) {
    if (event.kind === 'logImported' && event.date === desk.date) fillIn(state, event, desk);
  },
};
