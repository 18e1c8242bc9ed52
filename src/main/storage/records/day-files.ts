// The day files of one folder, or of several workstations' folders. Opening them reads only each file's header,
// and changes none of them. Even that takes seconds for years of days, so the trading thread never does it.
import { realpathSync } from 'node:fs';
import { FOLD_VERSION } from '../../../shared/desk/desk';
import type { DeskEvent, EventOf, Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { DayIndex } from '../index/day-index';
import { FolderHeaders, folderKey, readHeader, type FileHeader } from '../index/headers';
import { DamagedJournalError } from '../journal/errors';
import { listDamaged, listDays, type DayPath } from '../journal/folder';
import type { DayReader, Entry } from '../journal/reader';
import { entriesOfKinds, withDay } from './reading';
import { restoreDesk } from './snapshots';
import { sealedSummary, type SummaryPart } from './summary';
import { stampOf } from '../journal/files';

export interface RecordedFile extends DayPath, FileHeader {
  folder: string;
  /** False for a file that so far holds only what came after the last seal. */
  tradingDay: boolean;
}

export interface ScanOptions {
  /** Later files are left out. */
  asOf?: IsoDate;
  /** For screens only: a report, an export or a verdict on the records must rest on the files alone. */
  index?: DayIndex;
  /** Where a day has to be folded for one summary, these go into the index too, so that it is folded once. */
  summaries?: readonly SummaryPart<unknown>[];
  /** Called often during long reads. It may throw, to cancel them. */
  progress?(): void;
}

export function distinctFolders(folders: readonly string[]): string[] {
  const real = folders.map((folder) => realpathSync(folder));
  return folders.filter((folder, index) => real.indexOf(realpathSync(folder)) === index);
}

export class DayFiles {
  /** In date order. A copy of a file that is already here is left out. */
  readonly files: RecordedFile[] = [];
  /** For the path of each such copy, the file that stands for it. */
  readonly copies = new Map<string, RecordedFile>();
  /** What a reader of the figures must be told, such as a file that could not be read. */
  readonly warnings = new Set<string>();
  readonly folders: string[];
  private readonly byDate = new Map<IsoDate, RecordedFile[]>();

  constructor(
    folders: readonly string[],
    readonly mode: Mode,
    private readonly scanning: ScanOptions = {},
  ) {
    this.folders = distinctFolders(folders);
    for (const folder of this.folders) this.scan(folder);
    this.files.sort((a, b) => a.date.localeCompare(b.date));
    for (const { path } of this.folders.flatMap((folder) => listDamaged(folder, mode)))
      this.warnings.add(`${path} was set aside as damaged. What it holds is left out.`);
  }

  holding(kinds: readonly string[]): RecordedFile[] {
    return this.files.filter((file) => kinds.some((kind) => file.kinds.includes(kind)));
  }

  /** Rare kinds of event from every file, oldest first. */
  eventsOf<Kind extends DeskEvent['kind']>(kinds: readonly Kind[]): EventOf<Kind>[] {
    return this.filedEvents(kinds).map(({ event }) => event);
  }

  /** The same, each with the date of its file. */
  filedEvents<Kind extends DeskEvent['kind']>(
    kinds: readonly Kind[],
  ): { date: IsoDate; event: EventOf<Kind> }[] {
    return this.holding(kinds).flatMap((file) =>
      this.eventsIn(file, kinds).map((event) => ({ date: file.date, event })),
    );
  }

  /** Reports read entries through this and never through `read`, so that the firm's database can stand in. */
  entriesIn(file: RecordedFile, kinds: readonly string[]): Entry[] {
    return this.read(file, (reader) => entriesOfKinds(reader, kinds)) ?? [];
  }

  eventsIn<Kind extends DeskEvent['kind']>(file: RecordedFile, kinds: readonly Kind[]): EventOf<Kind>[] {
    return this.entriesIn(file, kinds).map(({ event }) => event as EventOf<Kind>);
  }

  tradingFilesOn(date: IsoDate): RecordedFile[] {
    return this.byDate.get(date)?.filter((file) => file.tradingDay) ?? [];
  }

  openingOf(file: RecordedFile): EventOf<'dayOpened'> | undefined {
    const found = this.read(file, (reader) => reader.search({ kinds: ['dayOpened'], limit: 1 }));
    return found?.[0]?.event as EventOf<'dayOpened'> | undefined;
  }

  /** From the index, else from the seal, else by folding the day. Null for a damaged file or one with no trading day. */
  summaryOf<Value>(file: RecordedFile, part: SummaryPart<Value>): Value | null {
    const { summaries = [], progress } = this.scanning;
    const index = file.info.seal ? this.scanning.index : undefined;
    const basis = index ? `${file.info.head} fold ${FOLD_VERSION} file ${stampOf(file.path)}` : '';
    const nameOf = ({ name }: SummaryPart<unknown>): string =>
      `${folderKey(file.folder)}-${file.date}-${name}`;
    const indexed = index?.get(nameOf(part), basis);
    if (indexed !== undefined) return indexed as Value;

    const value = this.read(file, (reader) => {
      const sealed = sealedSummary(reader, part);
      if (sealed !== null) return sealed;
      const desk = restoreDesk(reader, { progress })?.desk;
      if (!desk) return null;
      for (const other of summaries) if (other !== part) index?.put(nameOf(other), basis, other.of(desk));
      return part.of(desk);
    });
    if (value !== null) index?.put(nameOf(part), basis, value);
    return value;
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

  private scan(folder: string): void {
    const { asOf, index, progress } = this.scanning;
    const headers = new FolderHeaders(folder, index);
    for (const day of listDays(folder, this.mode).filter(({ date }) => !asOf || date <= asOf)) {
      const header = headers.of(day, () => {
        progress?.();
        return this.read(day, (reader) => this.headerOf(day, reader));
      });
      if (header) this.add({ ...day, ...header, folder, tradingDay: header.kinds.includes('dayOpened') });
    }
    headers.save();
  }

  private headerOf({ date, path }: DayPath, reader: DayReader): FileHeader {
    const header = readHeader(reader);
    const { info } = header;
    if (info.date !== date || info.mode !== this.mode)
      throw new DamagedJournalError(path, `it holds the ${info.mode} records of ${info.date}`);
    return header;
  }

  protected add(file: RecordedFile): void {
    const sameDay = this.byDate.get(file.date) ?? [];
    const original = sameDay.find(({ info }) => info.head === file.info.head);
    if (original) return void this.copies.set(file.path, original);
    this.byDate.set(file.date, [...sameDay, file]);
    this.files.push(file);
  }
}
