// What each workstation's file says of a day's quoting.
import { isDeepStrictEqual } from 'node:util';
import type { Desk } from '../../../shared/desk/desk';
import { changesUntil } from '../../../shared/desk/evidence';
import { importedSpans } from '../../../shared/desk/fill-in-slice';
import { ALL_TIME, type RecordedQuoting } from '../../../shared/desk/firm-quoting';
import { isImported } from '../../../shared/desk/logged-quotes';
import type { IsoDate } from '../../../shared/market/dates';
import { obligationOf, type Obligation } from '../../../shared/obligations/obligation';
import { DamagedJournalError } from '../journal/errors';
import { withDay } from './reading';
import type { RecordedFile } from './day-files';
import type { RecordSet } from './record-set';
import { restoreDesk } from './snapshots';
import { obligationsSummary, type ObligationsSummary } from './summary';

/** `rows` leaves out the market data, which the figures of a sealed day do not need. */
export type Refold = 'all' | 'rows';

export interface SourceOptions {
  /** Folds every entry again, and trusts no summary or snapshot. */
  refold?: Refold;
  /** By path, for a reader that asks about one day again and again. */
  keptSources?: Map<string, Source>;
}

export class Source {
  constructor(
    readonly file: RecordedFile,
    readonly summary: ObligationsSummary,
    private restored?: Desk,
  ) {}

  /** Costs far more than the summary. */
  get desk(): Desk {
    this.restored ??= withDay(this.file.path, restoreDesk)?.desk;
    if (!this.restored) throw new DamagedJournalError(this.file.path, 'its trading day is gone');
    return this.restored;
  }

  /** What it observed itself. A log that filled its gaps on the day may have been replaced or withdrawn since. */
  quoting(isin: string): RecordedQuoting {
    const { tallies, unobserved = [ALL_TIME], filledIn } = this.summary.instruments.get(isin) ?? {};
    return {
      untilUs: Infinity,
      unobserved: filledIn ? [...unobserved, ...importedSpans(this.desk, isin)] : unobserved,
      imported: [],
      changes: () => {
        const changes = changesUntil(this.desk.instrument(isin).record, this.desk.state.nowUs);
        return changes.filter((change) => !isImported(change));
      },
      halts: () => this.desk.instrument(isin).halts,
      quickTally: (obligation) =>
        !filledIn && this.wasTalliedUnder(obligation) ? (tallies?.get(obligation.ledgerKey) ?? null) : null,
    };
  }

  /** False where other rules or a later exemption have overtaken the summary. */
  private wasTalliedUnder({ listing, scheme, window, counted }: Obligation): boolean {
    const { rules, exemptions } = this.summary;
    if (listing.rules !== rules) return false;
    const then = exemptions.length === 0 ? [window] : obligationOf(listing, scheme, exemptions)?.counted;
    return isDeepStrictEqual(then, counted);
  }
}

function sourceOf(records: RecordSet, file: RecordedFile, refold?: Refold): Source | null {
  if (file.info.seal && !refold) {
    const summary = records.summaryOf(file, obligationsSummary);
    return summary && new Source(file, summary);
  }
  return records.read(file, (reader) => {
    const desk = restoreDesk(reader, { useSnapshots: !refold, bulk: refold !== 'rows' })?.desk;
    return desk ? new Source(file, obligationsSummary.of(desk), desk) : null;
  });
}

/** In the order of the folders. */
export function sourcesOn(
  records: RecordSet,
  date: IsoDate,
  { refold, keptSources }: SourceOptions,
): Source[] {
  return records.tradingFilesOn(date).flatMap((file) => {
    const kept = keptSources?.get(file.path);
    const source = kept?.file.info.head === file.info.head ? kept : sourceOf(records, file, refold);
    for (const warning of source?.summary.setAside ?? []) records.warnings.add(warning);
    if (source) keptSources?.set(file.path, source);
    return source ?? [];
  });
}

/** For what one workstation must speak for all: the order of the folders has no say in which. */
export function fullestFirst({ info: a }: RecordedFile, { info: b }: RecordedFile): number {
  return b.lastPosition - a.lastPosition || a.head.localeCompare(b.head);
}
