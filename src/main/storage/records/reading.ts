import type { DeskEvent, EventOf } from '../../../shared/desk/events';
import { BULK_KINDS } from '../../../shared/desk/stamp';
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
