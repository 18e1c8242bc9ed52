import { listDays } from '../../src/main/storage/journal/folder';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { eventsOfKinds, withDay } from '../../src/main/storage/records/reading';
import type { DeskEvent } from '../../src/shared/desk/events';

/** What the first day's file on disk holds of these kinds. */
export async function recorded(rig: Rig, ...kinds: DeskEvent['kind'][]) {
  await rig.core.recorder.durable();
  return withDay(listDays(rig.core.dataDir, 'practice')[0].path, (reader) => eventsOfKinds(reader, kinds));
}
