// Each witness of a day's quoting: a workstation's file, or an imported log.
import type { Desk } from '../../shared/desk/desk';
import { unpackChanges, type RecordedChange } from '../../shared/desk/packed-changes';
import type { Span } from '../../shared/market/spans';
import type { EpochUs } from '../../shared/market/time';
import { DamagedJournalError } from '../journal/errors';
import { withDay } from './reading';
import type { RecordedFile, RecordSet } from './record-set';
import { restoreDesk } from './snapshots';
import { obligationsSummary, readSummary, type ObligationsSummary } from './summary';

export const ALL_TIME: Span = { fromUs: 0, toUs: Infinity };

export interface Source {
  /** The figures that a workstation kept. An imported log has none. */
  summary: ObligationsSummary | null;
  unobserved(isin: string): Span[];
  /** In time order. It reads the day's intervals, which costs far more than the summary. */
  changes(isin: string): RecordedChange[];
  halts(isin: string): Span[];
}

export function inTimeOrder<Change extends { atUs: EpochUs }>(changes: Change[]): Change[] {
  // The sort is stable, so at equal times the later one still wins.
  return changes.sort((a, b) => a.atUs - b.atUs);
}

/** A quote that is live where the records end is not known to have lasted. */
function endedAt(changes: RecordedChange[], atUs: EpochUs): RecordedChange[] {
  const latest = new Map(changes.map((change) => [change.quoteId, change]));
  const open = [...latest.values()].filter((change) => change.status === 'live');
  const ends = open.map((change): RecordedChange => {
    return { ...change, atUs: Math.max(atUs, change.atUs), status: 'unobserved', bid: null, ask: null };
  });
  return changes.concat(ends);
}

export function workstationSource(records: RecordSet, file: RecordedFile, refold: boolean): Source | null {
  let desk: Desk | null = null;
  const summary = records.read(file, (reader) => {
    if (file.info.seal && !refold) return readSummary(reader, obligationsSummary);
    // A day in progress is folded once, so that its summary and its intervals end at the same moment.
    desk = restoreDesk(reader, { useSnapshots: !refold })?.desk ?? null;
    return desk && obligationsSummary.of(desk);
  });
  if (!summary) return null;
  const restored = (): Desk => (desk ??= restoreTradingDay(file));
  return {
    summary,
    unobserved: (isin) => summary.instruments.get(isin)?.unobserved ?? [ALL_TIME],
    halts: (isin) => restored().instrument(isin).halts,
    changes(isin) {
      const changes = unpackChanges(restored().instrument(isin).record.changes);
      return endedAt(inTimeOrder(changes), restored().state.nowUs);
    },
  };
}

function restoreTradingDay({ path }: RecordedFile): Desk {
  const restored = withDay(path, restoreDesk);
  if (!restored) throw new DamagedJournalError(path, 'its trading day is gone');
  return restored.desk;
}
