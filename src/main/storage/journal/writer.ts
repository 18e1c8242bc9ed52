// What runs on the writer's thread. Each request names its day and may be repeated, so a retry needs no memory
// of what went before, even on a new thread.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import type { Predecessor } from './chain';
import { DayFile } from './day-file';
import { createDay, DayWriter, makeSingleFile, type Batch } from './day-writer';
import type { Database } from './driver';
import { DamagedJournalError, whenWriting } from './errors';
import { dayPath, listDamaged, listDays } from './folder';
import { signingKey } from './key';
import { FORMAT } from './schema';
import { publicKeyOf } from './seal';

export interface DayAddress {
  dataDir: string;
  mode: Mode;
  date: IsoDate;
}

export type Action =
  | { action: 'open'; nowUs: EpochUs }
  | ({ action: 'write' } & Batch)
  | { action: 'seal'; late: boolean; nowUs: EpochUs; firmLog?: string }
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

function create(path: string, address: DayAddress, createdUs: EpochUs): void {
  const { dataDir, mode, date } = address;
  const damaged = listDamaged(dataDir, mode).findLast((day) => day.date === date);
  createDay(path, {
    date,
    mode,
    format: FORMAT,
    createdUs,
    publicKey: publicKeyOf(signingKey(dataDir, mode)),
    predecessor: predecessorOf(address),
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
  private current: { path: string; day: DayWriter } | null = null;

  /** `tune` sees each connection as it opens; with it a test can limit the file's size. */
  constructor(private readonly tune?: (db: Database) => void) {}

  handle(request: WriterRequest): WriterReply {
    const path = dayPath(request.dataDir, request.mode, request.date);
    try {
      return this.perform(path, request);
    } catch (error) {
      this.abandon();
      throw whenWriting(path, error);
    }
  }

  abandon(): void {
    this.current?.day.abandon();
    this.current = null;
  }

  private perform(path: string, request: WriterRequest): WriterReply {
    switch (request.action) {
      case 'open':
        if (!existsSync(path)) create(path, request, request.nowUs);
        this.day(path);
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
        this.abandon();
        return finish(path);
      case 'close':
        this.current?.day.close();
        this.current = null;
        return null;
    }
  }

  private day(path: string): DayWriter {
    if (this.current?.path !== path) {
      this.abandon();
      this.current = { path, day: DayWriter.open(path, this.tune) };
    }
    return this.current.day;
  }
}
