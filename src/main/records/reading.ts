import type { DeskEvent, EventOf, Mode } from '../../shared/desk/events';
import { BULK_KINDS } from '../../shared/desk/stamp';
import { listDays } from '../journal/folder';
import { DayReader } from '../journal/reader';

export function withDay<T>(path: string, read: (reader: DayReader) => T): T {
  const reader = DayReader.open(path);
  try {
    return read(reader);
  } finally {
    reader.close();
  }
}

export function eventsOfKinds<Kind extends DeskEvent['kind']>(
  reader: DayReader,
  kinds: readonly Kind[],
): EventOf<Kind>[] {
  return Array.from(
    reader.events({ kinds, bulk: kinds.some((kind) => BULK_KINDS.has(kind)) }),
    ({ event }) => event as EventOf<Kind>,
  );
}

/** Rare kinds of event from every day's file, oldest first: a fact may be in any file after the day it concerns. */
export function factsIn<Kind extends DeskEvent['kind']>(
  dataDir: string,
  mode: Mode,
  kinds: readonly Kind[],
): EventOf<Kind>[] {
  return listDays(dataDir, mode).flatMap(({ path }) =>
    withDay(path, (reader) => eventsOfKinds(reader, kinds)),
  );
}
