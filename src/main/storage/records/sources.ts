// What each workstation's file says of a day's quoting.
import { isDeepStrictEqual } from 'node:util';
import type { Desk } from '../../../shared/desk/desk';
import { changesUntil } from '../../../shared/desk/evidence';
import { importedSpans } from '../../../shared/desk/fill-in-slice';
import { ALL_TIME, type RecordedQuoting } from '../../../shared/desk/firm-quoting';
import { isImported } from '../../../shared/desk/logged-quotes';
import type { Background } from '../../../shared/desk/monitor';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import { obligationOf, type Obligation } from '../../../shared/obligations/obligation';
import { DamagedJournalError } from '../journal/errors';
import { withDay } from './reading';
import type { DayFiles, RecordedFile } from './day-files';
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

export interface Source {
  file: RecordedFile;
  rules: DayRules;
  /** A warning for each entry that the fold left out. */
  setAside: readonly string[];
  /** Only a day file has one. */
  desk: Desk;
  quoting(isin: string): RecordedQuoting;
  background(isin: string): Background;
}

export class FileSource implements Source {
  constructor(
    readonly file: RecordedFile,
    private readonly summary: ObligationsSummary,
    private restored?: Desk,
  ) {}

  get rules(): DayRules {
    return this.summary.rules;
  }

  get setAside(): readonly string[] {
    return this.summary.setAside ?? [];
  }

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

  background(isin: string): Background {
    return this.desk.instrument(isin);
  }

  /** False where other rules or a later exemption have overtaken the summary. */
  private wasTalliedUnder({ listing, scheme, window, counted }: Obligation): boolean {
    const { rules, exemptions } = this.summary;
    if (listing.rules !== rules) return false;
    const then = exemptions.length === 0 ? [window] : obligationOf(listing, scheme, exemptions)?.counted;
    return isDeepStrictEqual(then, counted);
  }
}

export function fileSource(records: DayFiles, file: RecordedFile, refold?: Refold): Source | null {
  if (file.info.seal && !refold) {
    const summary = records.summaryOf(file, obligationsSummary);
    return summary && new FileSource(file, summary);
  }
  return records.read(file, (reader) => {
    const desk = restoreDesk(reader, { useSnapshots: !refold, bulk: refold !== 'rows' })?.desk;
    return desk ? new FileSource(file, obligationsSummary.of(desk), desk) : null;
  });
}

/** For what one workstation must speak for all: the order of the folders has no say in which. */
export function fullestFirst({ info: a }: RecordedFile, { info: b }: RecordedFile): number {
  return b.lastPosition - a.lastPosition || a.head.localeCompare(b.head);
}
