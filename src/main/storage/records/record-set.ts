// The records of one firm: one folder, or several workstations' folders. Opening them reads only each file's
// header and its few facts, and changes nothing.
import { realpathSync } from 'node:fs';
import type { DeskEvent, EventOf, Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { DamagedJournalError } from '../journal/errors';
import { chooseMode, listDamaged, listDays, type DayPath } from '../journal/folder';
import type { DayInfo, DayReader } from '../journal/reader';
import { DayFacts, FACT_KINDS, factsByDate, type FactEvent } from './facts';
import { eventsOfKinds, withDay } from './reading';

export interface RecordedFile extends DayPath {
  folder: string;
  info: DayInfo;
  /** False for a file that so far holds only what came after the last seal. */
  tradingDay: boolean;
  /** The kinds of event in its rows. */
  kinds: string[];
  traders: string[];
  /** The days for which it holds imported logs. */
  importedLogs: IsoDate[];
}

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

export function distinctFolders(folders: readonly string[]): string[] {
  const real = folders.map((folder) => realpathSync(folder));
  return folders.filter((folder, index) => real.indexOf(realpathSync(folder)) === index);
}

export class RecordSet {
  /** In date order. A copy of a file that is already here is left out. */
  readonly files: RecordedFile[] = [];
  /** For the path of each such copy, the file that stands for it. */
  readonly copies = new Map<string, RecordedFile>();
  /** What a reader of the figures must be told, such as a file that could not be read. */
  readonly warnings = new Set<string>();
  readonly folders: string[];
  private readonly filed: FiledFact[];
  private readonly facts: Map<IsoDate, DayFacts>;

  /** `stated` are facts from files that are not among the folders, as in an evidence pack. Files later than `asOf` are left out. */
  constructor(
    folders: readonly string[],
    readonly mode: Mode,
    stated: readonly FiledFact[] = [],
    asOf?: IsoDate,
  ) {
    this.folders = distinctFolders(folders);
    const days = this.folders.flatMap((folder) => listDays(folder, mode).map((day) => ({ ...day, folder })));
    days.sort((a, b) => a.date.localeCompare(b.date));
    this.filed = days
      .filter((day) => !asOf || day.date <= asOf)
      .flatMap((day) => this.read(day, (reader) => this.scan(day, reader)) ?? [])
      .concat(stated)
      .sort((a, b) => a.journalDate.localeCompare(b.journalDate));
    this.facts = factsByDate(
      this.filed.flatMap(({ event }) => (event.kind === 'logImported' ? [] : [event])),
    );
    for (const { path } of this.folders.flatMap((folder) => listDamaged(folder, mode)))
      this.warnings.add(`${path} was set aside as damaged. What it holds is left out.`);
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

  /** Rare kinds of event from every file, oldest first. */
  eventsOf<Kind extends DeskEvent['kind']>(kinds: readonly Kind[]): EventOf<Kind>[] {
    return this.files
      .filter((file) => kinds.some((kind) => file.kinds.includes(kind)))
      .flatMap((file) => this.read(file, (reader) => eventsOfKinds(reader, kinds)) ?? []);
  }

  tradingFilesOn(date: IsoDate): RecordedFile[] {
    return this.files.filter((file) => file.date === date && file.tradingDay);
  }

  openingOf(file: RecordedFile): EventOf<'dayOpened'> | undefined {
    const found = this.read(file, (reader) => reader.search({ kinds: ['dayOpened'], limit: 1 }));
    return found?.[0]?.event as EventOf<'dayOpened'> | undefined;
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

  /** Null, with a warning, where the file is damaged: one bad day must not hide the rest. */
  read<T>({ path }: DayPath, use: (reader: DayReader) => T): T | null {
    try {
      return withDay(path, use);
    } catch (error) {
      if (!(error instanceof DamagedJournalError)) throw error;
      this.warnings.add(`${error.message}. What it holds is left out, and its time is unobserved.`);
      return null;
    }
  }

  private scan(day: DayPath & { folder: string }, reader: DayReader): FiledFact[] {
    const { info } = reader;
    if (info.date !== day.date || info.mode !== this.mode)
      throw new DamagedJournalError(day.path, `it holds the ${info.mode} records of ${info.date}`);
    const original = this.files.find((file) => file.date === day.date && file.info.head === info.head);
    if (original) {
      this.copies.set(day.path, original);
      return [];
    }
    const facts = eventsOfKinds(reader, FACT_KINDS);
    const kinds = reader.kinds();
    const contents = { kinds, traders: reader.traders(), importedLogs: reader.refsOf('logImported') };
    this.files.push({ ...day, info, ...contents, tradingDay: kinds.includes('dayOpened') });
    return facts.map((event) => ({ journalDate: day.date, event }));
  }
}
