// What runs on the writer's thread. Each request names its day and may be repeated, so a retry needs no memory
// of what went before, even on a new thread.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import type { Predecessor } from './chain';
import { DayFile } from './day-file';
import { createDay, DayWriter, makeSingleFile, type Batch } from './day-writer';
import type { Database } from './driver';
import { DamagedJournalError, whenWriting } from './errors';
import { draftOf, publish, removeSideFiles } from './files';
import { footprintOf, isCutShort, isUnlinked, wasWrittenTo, type Footprint } from './footprint';
import { dayPath, listDamaged, listDays } from './folder';
import { signingKey } from './key';
import { FORMAT } from './schema';
import { publicKeyOf } from './seal';
import { inspectDay } from './start';
import { retryInUseSync } from '../../base/in-use';

export interface DayAddress {
  dataDir: string;
  mode: Mode;
  date: IsoDate;
}

export type Action =
  | { action: 'open'; nowUs: EpochUs }
  | ({ action: 'write' } & Batch)
  | { action: 'seal'; late: boolean; nowUs: EpochUs; firmLog?: string }
  /** Only sees that the file is still in place. */
  | { action: 'check' }
  | { action: 'close' };

export type WriterRequest = DayAddress & Action;

/** A warning for the user, if there is one. */
export type WriterReply = string | null;

function predecessorOf({ dataDir, mode, date }: DayAddress): Predecessor | null {
  const before = listDays(dataDir, mode).findLast((day) => day.date < date);
  if (!before) return null;
  try {
    return { date: before.date, head: DayFile.read(before.path, (file) => file.head()) };
  } catch (error) {
    if (error instanceof DamagedJournalError) return { date: before.date, head: null };
    throw error;
  }
}

function create(
  path: string,
  address: DayAddress,
  createdUs: EpochUs,
  predecessor: Predecessor | null,
): void {
  const { dataDir, mode, date } = address;
  const damaged = listDamaged(dataDir, mode).findLast((day) => day.date === date);
  createDay(path, {
    date,
    mode,
    format: FORMAT,
    createdUs,
    publicKey: publicKeyOf(signingKey(dataDir, mode)),
    predecessor,
    replaces: damaged ? basename(damaged.path) : null,
  });
}

function finish(path: string): WriterReply {
  try {
    makeSingleFile(path);
    return null;
  } catch (error) {
    return `${path} is sealed but still has its -wal file (${messageOf(error)}). Copy it only with bestfive backup; the next start tries again.`;
  }
}

export class Writer {
  private current: { path: string; day: DayWriter; left: Footprint } | null = null;
  private lastSealed: Predecessor | null = null;

  /** `tune` sees each connection as it opens; with it a test can limit the file's size. */
  constructor(private readonly tune?: (db: Database) => void) {}

  handle(request: WriterRequest): WriterReply {
    const path = dayPath(request.dataDir, request.mode, request.date);
    const warnings = [this.keepInPlace(path, request)];
    try {
      warnings.push(this.perform(path, request));
    } catch (error) {
      this.abandon();
      throw whenWriting(path, error);
    }
    warnings.push(this.keepInPlace(path, request, true));
    return warnings.filter(Boolean).join(' ') || null;
  }

  abandon(): void {
    this.current?.day.abandon();
    this.current = null;
  }

  private perform(path: string, request: WriterRequest): WriterReply {
    switch (request.action) {
      case 'open':
        return this.open(path, request, request.nowUs);
      case 'check':
        return null;
      case 'write':
        this.day(path).write(request);
        return null;
      case 'seal':
        this.day(path).seal(
          request.late,
          request.nowUs,
          signingKey(request.dataDir, request.mode),
          request.firmLog,
        );
        this.lastSealed = { date: request.date, head: this.day(path).head };
        this.abandon();
        return finish(path);
      case 'close':
        this.current?.day.close();
        this.current = null;
        return null;
    }
  }

  private open(path: string, address: DayAddress, nowUs: EpochUs): WriterReply {
    let lost: Predecessor | null = null;
    if (!existsSync(path)) {
      const found = predecessorOf(address);
      // The chain must not close over a day that was deleted after its seal.
      if (this.lastSealed && this.lastSealed.date > (found?.date ?? '')) lost = this.lastSealed;
      mkdirSync(dirname(path), { recursive: true });
      create(path, address, nowUs, lost ?? found);
    }
    this.day(path);
    return (
      lost &&
      `The sealed day ${lost.date} is no longer in ${dirname(path)}. Put back its copy from the archive.`
    );
  }

  /** A failure here leaves the connection open, since it may hold the only copy of the day. */
  private keepInPlace(path: string, { date, mode }: DayAddress, afterOwnWrite = false): WriterReply {
    const { current } = this;
    if (current?.path !== path) return null;
    try {
      const { left } = current;
      const found = footprintOf(path);
      if (isUnlinked(left, found))
        return this.putBack(current.day, path, found.file && found.file.ino !== left.file?.ino);
      const damage = isCutShort(left, found)
        ? new DamagedJournalError(path, 'another program cut it short')
        : !afterOwnWrite && wasWrittenTo(left, found) && inspectDay({ path, date }, mode);
      if (damage instanceof DamagedJournalError)
        throw new InputError(`${damage.message}. Restart Bestfive, which goes on in a new file`);
      current.left = found;
      return null;
    } catch (error) {
      throw whenWriting(path, error);
    }
  }

  private putBack(day: DayWriter, path: string, replaced = false): WriterReply {
    mkdirSync(dirname(path), { recursive: true });
    const draft = draftOf(path);
    day.copyTo(draft);
    let number = 1;
    while (existsSync(`${path}.replaced-${number}`)) number++;
    const kept = `${path}.replaced-${number}`;
    if (replaced) retryInUseSync(() => renameSync(path, kept));
    removeSideFiles(path);
    publish(draft, path);
    this.abandon();
    this.day(path);
    const other = replaced ? ` The file in its place is kept as ${kept}.` : '';
    return `${path} or its -wal file was ${replaced ? 'replaced' : 'deleted or moved'} while in use. It was written again, and nothing is lost.${other}`;
  }

  private day(path: string): DayWriter {
    if (this.current?.path !== path) {
      this.abandon();
      if (!existsSync(path)) throw new InputError(`${path} is gone. Put it back, or restart Bestfive`);
      this.current = { path, day: DayWriter.open(path, this.tune), left: footprintOf(path) };
    }
    return this.current.day;
  }
}
