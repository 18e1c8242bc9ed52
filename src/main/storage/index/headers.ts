// What a day's file says of itself, so that a reader opens only the files that hold what it wants.
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import type { EventOf } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { DayPath } from '../journal/folder';
import type { DayInfo, DayReader } from '../journal/reader';
import type { DayIndex } from './day-index';
import { stampOf } from '../journal/files';

/** Rises whenever `FileHeader` changes. */
const BASIS = 'headers 1';

export interface FileHeader {
  info: DayInfo;
  /** The kinds of event in its rows. */
  kinds: string[];
  traders: string[];
  /** The days for which it holds a report that the venue sent. */
  reportedDates: IsoDate[];
}

export function readHeader(reader: DayReader): FileHeader {
  const reports = reader.events({ kinds: ['venueReport'], bulk: false });
  return {
    info: reader.info,
    kinds: reader.kinds(),
    traders: reader.traders(),
    reportedDates: [...new Set(Array.from(reports, ({ event }) => (event as EventOf<'venueReport'>).date))],
  };
}

/** Starts the names of a folder's entries, since a review reads several folders. */
export function folderKey(folder: string): string {
  return createHash('sha256').update(resolve(folder)).digest('hex').slice(0, 8);
}

type Entries = Record<IsoDate, { stamp: string; header: FileHeader }>;

/** The headers of one folder's sealed days. A day that is not sealed may still grow, and is read each time. */
export class FolderHeaders {
  private readonly name: string;
  private readonly entries: Entries;
  private changed = false;

  constructor(
    folder: string,
    private readonly index: DayIndex | undefined,
  ) {
    this.name = `${folderKey(folder)}-headers`;
    this.entries = (index?.get(this.name, BASIS) ?? {}) as Entries;
  }

  of({ date, path }: DayPath, read: () => FileHeader | null): FileHeader | null {
    const stamp = this.index && stampOf(path);
    const known = this.entries[date];
    if (known && known.stamp === stamp) return known.header;
    const header = read();
    if (stamp && header?.info.seal) {
      this.entries[date] = { stamp, header };
      this.changed = true;
    }
    return header;
  }

  save(): void {
    if (this.changed) this.index?.put(this.name, BASIS, this.entries);
  }
}
