import type { DeskEvent, EventOf } from '../../../shared/desk/events';
import { DayReader, type Entry } from '../journal/reader';

export function withDay<T>(path: string, read: (reader: DayReader) => T): T {
  const reader = DayReader.open(path);
  try {
    return read(reader);
  } finally {
    reader.close();
  }
}

export function entriesOfKinds(reader: DayReader, kinds: readonly string[]): Entry[] {
  return [...reader.events({ kinds })];
}

export function eventsOfKinds<Kind extends DeskEvent['kind']>(
  reader: DayReader,
  kinds: readonly Kind[],
): EventOf<Kind>[] {
  return entriesOfKinds(reader, kinds).map(({ event }) => event as EventOf<Kind>);
}
