// The player's short reads. They too run on the replay's thread, since the file may be on a slow share.
import { InputError } from '../../../shared/base/errors';
import type { EpochUs } from '../../../shared/market/time';
import type { DayReader, Entry } from '../../storage/journal/reader';

/** The last event need not be the latest, so this many are looked at. */
const TAIL = 500;

interface Extent {
  /** The position at which the day was opened. */
  opening: number;
  lastPosition: number;
  fromUs: EpochUs;
  toUs: EpochUs;
}

function extent(reader: DayReader): Extent {
  const [opened] = reader.events({ kinds: ['dayOpened'], bulk: false });
  if (!opened) throw new InputError('No trading was recorded on that day');
  const { lastPosition } = reader.info;
  const tail = reader.events({ afterPosition: Math.max(opened.position, lastPosition - TAIL) });
  const fromUs = opened.event.venueUs;
  let toUs = fromUs;
  for (const { event } of tail) toUs = Math.max(toUs, event.venueUs);
  return { opening: opened.position, lastPosition, fromUs, toUs };
}

function rowAfter(reader: DayReader, position: number): number {
  const [row] = reader.events({ afterPosition: position, bulk: false });
  return row?.position ?? position;
}

/** 0 where there is none. */
function rowBefore(reader: DayReader, position: number): number {
  for (let width = 64, toPosition = position - 1; toPosition > 0; toPosition -= width, width *= 2) {
    const afterPosition = Math.max(0, toPosition - width);
    const found = [...reader.events({ afterPosition, toPosition, bulk: false })].at(-1);
    if (found) return found.position;
  }
  return 0;
}

export const PLAYER_JOBS = {
  extent,
  rowAfter,
  rowBefore,
  positionAt: (reader: DayReader, atUs: EpochUs): number => reader.positionAt(atUs),
  entries: (reader: DayReader, range: { afterPosition: number; toPosition: number }): Entry[] => [
    ...reader.events(range),
  ],
};
