// The records of one firm: its day files, and the facts that they hold.
import type { EventOf, Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { chooseMode } from '../journal/folder';
import { DayFiles, type RecordedFile, type ScanOptions } from './day-files';
import { DayFacts, FACT_KINDS, factsByDate, type FactEvent } from './facts';
import { eventsOfKinds } from './reading';

/** A fact, and the date of the file that holds it. */
export interface FiledFact {
  journalDate: IsoDate;
  event: FactEvent | EventOf<'logImported'>;
}

export interface DateRange {
  from: IsoDate;
  to: IsoDate;
}

/** The kind of records that all of `folders` hold. Practice and live records never mix. */
export function commonMode(folders: readonly string[], wanted?: Mode): Mode {
  const [mode, other] = new Set(folders.map((folder) => chooseMode(folder, wanted)));
  if (!mode) throw new InputError('Name at least one folder of records');
  if (other) throw new InputError('Some of these folders hold practice records and others live ones');
  return mode;
}

export class RecordSet extends DayFiles {
  private readonly filed: FiledFact[];
  private readonly facts: Map<IsoDate, DayFacts>;

  /** `stated` are facts from files that are not among the folders, as in an evidence pack. */
  constructor(
    folders: readonly string[],
    mode: Mode,
    stated: readonly FiledFact[] = [],
    options?: ScanOptions,
  ) {
    super(folders, mode, options);
    this.filed = this.holding(FACT_KINDS)
      .flatMap((file): FiledFact[] =>
        (this.read(file, (reader) => eventsOfKinds(reader, FACT_KINDS)) ?? []).map((event) => ({
          journalDate: file.date,
          event,
        })),
      )
      .concat(stated)
      .sort((a, b) => a.journalDate.localeCompare(b.journalDate));
    this.facts = factsByDate(
      this.filed.flatMap(({ event }) => (event.kind === 'logImported' ? [] : [event])),
    );
  }

  factsOn(date: IsoDate): DayFacts {
    return this.facts.get(date) ?? new DayFacts();
  }

  /** The facts about a day that its own files lack, oldest first. */
  factsFiledElsewhere(date: IsoDate): FiledFact[] {
    const query = { kinds: ['logImported'], ref: date, bulk: false };
    const logsIn = (file: RecordedFile): FiledFact[] =>
      (this.read(file, (reader) => [...reader.events(query)]) ?? []).map(({ event }) => ({
        journalDate: file.date,
        event: event as EventOf<'logImported'>,
      }));
    const holders = this.files.filter((file) => file.date !== date && file.importedLogs.includes(date));
    const others = this.filed.filter(({ journalDate, event }) => event.date === date && journalDate !== date);
    return [...others, ...holders.flatMap(logsIn)];
  }

  /** Every day that was traded here, or that an import speaks of. */
  get dates(): IsoDate[] {
    const traded = this.files.filter((file) => file.tradingDay).map((file) => file.date);
    const imported = this.files.flatMap((file) => file.importedLogs);
    const reported = [...this.facts].filter(([, facts]) => facts.venue.size > 0).map(([date]) => date);
    return [...new Set([...traded, ...imported, ...reported])].sort();
  }

  /** An end that is not given is that of the records. */
  range(wanted: Partial<DateRange> = {}): DateRange {
    const { dates } = this;
    const { from = dates[0], to = dates.at(-1) } = wanted;
    if (!from || !to) throw new InputError(`No trading day is recorded in ${this.folders.join(', ')}`);
    if (from <= to) return { from, to };
    const recorded = dates.length > 0 ? `; the records run from ${dates[0]} to ${dates.at(-1)}` : '';
    throw new InputError(`The period would start on ${from}, after its end on ${to}${recorded}`);
  }
}
