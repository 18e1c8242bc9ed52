// The records of one firm: its day files, and the facts of its firm logs.
import { exemptionEvent, importEvent, logEvent } from '../../../shared/audit/firm-log/day-events';
import type { Fact } from '../../../shared/audit/firm-log/fact';
import { Facts } from '../../../shared/audit/firm-log/facts';
import { getOrCreate, groupBy } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import type { EventOf, Mode } from '../../../shared/desk/events';
import { addDays, type IsoDate } from '../../../shared/market/dates';
import { terminalInstant } from '../../../shared/market/time';
import { rulesOn, type DayRules } from '../../../shared/rulebook/day-rules';
import { liftEntries } from '../firm-log/lift';
import { DamagedJournalError } from '../journal/errors';
import { chooseMode } from './modes';
import { DayFiles, type RecordedFile, type ScanOptions } from './day-files';
import { DayFacts, type FactEvent } from './facts';
import { firmFacts } from './firm-facts';
import { fileSource, type Refold, type Source, type SourceOptions } from './sources';

/** A fact in the form of an event, and the day on which it was recorded. */
export interface FiledFact {
  journalDate: IsoDate;
  event: FactEvent | EventOf<'logImported'>;
}

export interface DateRange {
  from: IsoDate;
  to: IsoDate;
}

interface RecordOptions extends ScanOptions {
  /** In place of the folders' firm logs, as in an evidence pack. */
  facts?: readonly Fact[];
}

/** The kind of records that all of `folders` hold. Practice and live records never mix. */
export function commonMode(folders: readonly string[], wanted?: Mode): Mode {
  const [mode, other] = new Set(folders.map((folder) => chooseMode(folder, wanted)));
  if (!mode) throw new InputError('Name at least one folder of records');
  if (other) throw new InputError('Some of these folders hold practice records and others live ones');
  return mode;
}

export class RecordSet extends DayFiles {
  readonly facts: Facts;
  private readonly dayFacts = new Map<IsoDate, DayFacts>();
  private reporting: Map<IsoDate, { file: RecordedFile }[]> | undefined;
  private lastCountry: { country: string | undefined } | undefined;

  /** `stated` are events from files that are not among the folders, as in an evidence pack. */
  constructor(
    folders: readonly string[],
    mode: Mode,
    private readonly stated: readonly FiledFact[] = [],
    options: RecordOptions = {},
  ) {
    super(folders, mode, options);
    const lifted = (): Fact[] =>
      stated.flatMap(({ journalDate: date, event }, position) =>
        liftEntries({ date, identity: 'stated' }, [{ position, event }]),
      );
    const facts = options.facts ? Facts.merge(options.facts) : firmFacts(this, lifted());
    const { asOf } = options;
    this.facts = asOf ? facts.knownAt(terminalInstant(addDays(asOf, 1), '00:00') - 1) : facts;
  }

  /** Where they are kept, in words. */
  get place(): string {
    return this.folders.join(', ');
  }

  /** The facts that are in no folder's log. */
  get sharedFacts(): readonly Fact[] {
    return [];
  }

  /** For a day that no workstation recorded. */
  rulesOn(date: IsoDate): DayRules {
    if (this.facts.country !== undefined) return this.facts.rulesOn(date);
    // Until the log names the firm's country, the last recorded day does.
    const last = this.lastCountry ? undefined : this.files.findLast((file) => file.tradingDay);
    this.lastCountry ??= { country: last && this.openingOf(last)?.rules.country };
    return rulesOn({ ...this.facts.library(date), ...this.lastCountry }, date);
  }

  factsOn(date: IsoDate): DayFacts {
    return getOrCreate(this.dayFacts, date, () => {
      const imported = this.eventsFrom(this.facts.on(date, 'venueReport', 'peers'), (fact) => ({
        ...importEvent(this.facts, fact),
        localUs: fact.order,
      }));
      const reports = this.venueReports(date).map(({ event }) => event);
      const facts = new DayFacts();
      for (const event of [...reports, ...imported].sort((a, b) => a.localUs - b.localUs)) facts.add(event);
      for (const fact of this.facts.exemptionsOn(date)) facts.add(exemptionEvent(fact));
      return facts;
    });
  }

  /** In the order of the folders. */
  sourcesOn(date: IsoDate, { refold, keptSources }: SourceOptions): Source[] {
    return this.tradingFilesOn(date).flatMap((file) => {
      const kept = keptSources?.get(file.path);
      const source = kept?.file.info.head === file.info.head ? kept : this.sourceOf(file, refold);
      for (const warning of source?.setAside ?? []) this.warnings.add(warning);
      if (source) keptSources?.set(file.path, source);
      return source ?? [];
    });
  }

  /** The imported logs that stand, oldest first. */
  logsOn(date: IsoDate): EventOf<'logImported'>[] {
    const [file] = this.tradingFilesOn(date);
    let rules: DayRules | undefined;
    return this.eventsFrom(this.facts.on(date, 'quotes'), (fact) =>
      logEvent(
        this.facts,
        fact,
        () => (rules ??= (file && this.openingOf(file)?.rules) ?? this.rulesOn(date)),
      ),
    );
  }

  /** The venue's own reports stay in the file that was open when they came, which may be a later day's. */
  venueReports(
    date: IsoDate,
    { lateOnly = false } = {},
  ): { journalDate: IsoDate; event: EventOf<'venueReport'> }[] {
    const filed = this.filesReporting(date)
      .filter((file) => !lateOnly || file.date !== date)
      .flatMap((file) =>
        this.eventsIn(file, ['venueReport']).map((event) => ({
          journalDate: file.date,
          event,
        })),
      );
    return [...filed, ...this.stated].flatMap(({ journalDate, event }) =>
      event.kind === 'venueReport' && event.date === date && !(lateOnly && journalDate === date)
        ? { journalDate, event }
        : [],
    );
  }

  /** Every day that was traded here, or that an import or the venue speaks of. */
  get dates(): IsoDate[] {
    const recorded = this.files.flatMap((file) => [
      ...(file.tradingDay ? [file.date] : []),
      ...file.reportedDates,
    ]);
    return [...new Set([...recorded, ...this.facts.importedDates])].sort();
  }

  /** An end that is not given is that of the records. */
  range(wanted: Partial<DateRange> = {}): DateRange {
    const { dates } = this;
    const { from = dates[0], to = dates.at(-1) } = wanted;
    if (!from || !to) throw new InputError(`No trading day is recorded in ${this.place}`);
    if (from <= to) return { from, to };
    const recorded = dates.length > 0 ? `; the records run from ${dates[0]} to ${dates.at(-1)}` : '';
    throw new InputError(`The period would start on ${from}, after its end on ${to}${recorded}`);
  }

  private filesReporting(date: IsoDate): RecordedFile[] {
    this.reporting ??= groupBy(
      this.files.flatMap((file) => file.reportedDates.map((reported) => ({ reported, file }))),
      ({ reported }) => reported,
    );
    return this.reporting.get(date)?.map(({ file }) => file) ?? [];
  }

  protected sourceOf(file: RecordedFile, refold?: Refold): Source | null {
    return fileSource(this, file, refold);
  }

  /** A bulky body is checked only now. One that was changed is left out, with a warning. */
  private eventsFrom<One, Event>(facts: readonly One[], eventOf: (fact: One) => Event): Event[] {
    return facts.flatMap((fact) => {
      try {
        return [eventOf(fact)];
      } catch (error) {
        if (!(error instanceof DamagedJournalError)) throw error;
        this.warnings.add(`${error.message}. That part of an import is left out.`);
        return [];
      }
    });
  }
}
