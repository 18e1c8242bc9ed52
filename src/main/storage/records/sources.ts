// Each witness of a day's quoting: a workstation's file, or the logs imported for a day that has none.
import type { Desk } from '../../../shared/desk/desk';
import type { EventOf } from '../../../shared/desk/events';
import { unpackChanges, type RecordedChange } from '../../../shared/desk/packed-changes';
import type { IsoDate } from '../../../shared/market/dates';
import type { Span } from '../../../shared/market/spans';
import type { EpochUs } from '../../../shared/market/time';
import { importedDesk } from '../../../shared/compliance/imports/fill-in';
import { DamagedJournalError } from '../journal/errors';
import { withDay } from './reading';
import type { RecordedFile } from './day-files';
import type { RecordSet } from './record-set';
import { restoreDesk } from './snapshots';
import { obligationsSummary, type ObligationsSummary } from './summary';

/** `rows` leaves out the market data, which the figures of a sealed day do not need. */
export type Refold = 'all' | 'rows';

export const ALL_TIME: Span = { fromUs: 0, toUs: Infinity };

export function inTimeOrder<Change extends { atUs: EpochUs }>(changes: Change[]): Change[] {
  // The sort is stable, so at equal times the later one still wins.
  return changes.sort((a, b) => a.atUs - b.atUs);
}

export class Source {
  private restored: Desk | undefined;

  constructor(
    readonly summary: ObligationsSummary,
    private readonly restore: () => Desk,
  ) {}

  static of(desk: Desk): Source {
    return new Source(obligationsSummary.of(desk), () => desk);
  }

  /** Costs far more than the summary. */
  get desk(): Desk {
    return (this.restored ??= this.restore());
  }

  unobserved(isin: string): Span[] {
    return this.summary.instruments.get(isin)?.unobserved ?? [ALL_TIME];
  }

  /** In time order. A quote that is live where the records end is not known to have lasted. */
  changes(isin: string): RecordedChange[] {
    const changes = inTimeOrder(unpackChanges(this.desk.instrument(isin).record.changes));
    const { nowUs } = this.desk.state;
    const known = changes.filter(({ atUs }) => atUs <= nowUs);
    const latest = new Map(known.map((change) => [change.quoteId, change]));
    const end = { atUs: nowUs, status: 'unobserved', bid: null, ask: null } as const;
    for (const change of latest.values()) if (change.status === 'live') known.push({ ...change, ...end });
    return known;
  }
}

function restoreTradingDay({ path }: RecordedFile): Desk {
  const restored = withDay(path, restoreDesk);
  if (!restored) throw new DamagedJournalError(path, 'its trading day is gone');
  return restored.desk;
}

function workstationSource(
  records: RecordSet,
  file: RecordedFile,
  logs: EventOf<'logImported'>[],
  refold?: Refold,
): Source | null {
  if (file.info.seal && !refold && logs.length === 0) {
    const summary = records.summaryOf(file, obligationsSummary);
    return summary && new Source(summary, () => restoreTradingDay(file));
  }
  return records.read(file, (reader) => {
    const desk = restoreDesk(reader, { useSnapshots: !refold, bulk: refold !== 'rows' })?.desk;
    for (const log of logs) desk?.apply(log);
    return desk ? Source.of(desk) : null;
  });
}

export function sourcesOn(records: RecordSet, date: IsoDate, refold?: Refold): Source[] {
  const logs = records
    .factsFiledElsewhere(date)
    .flatMap(({ event }) => (event.kind === 'logImported' ? [event] : []));
  const sources: Source[] = [];
  for (const file of records.tradingFilesOn(date)) {
    // The first one's gaps take in all of the firm's, so the logs need fill only those.
    const source = workstationSource(records, file, sources.length === 0 ? logs : [], refold);
    if (source) sources.push(source);
  }
  const imported = sources.length === 0 && importedDesk(records.mode, logs);
  return imported ? [Source.of(imported)] : sources;
}
