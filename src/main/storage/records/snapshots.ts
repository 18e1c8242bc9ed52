// Snapshots of the desk, so that a restart or a seek need not fold the day from its start. They are caches:
// where one is missing or of another version, the events are folded instead.
import { Desk, FOLD_VERSION } from '../../../shared/desk/desk';
import { SLICES } from '../../../shared/app/slices';
import { finish, type Steps } from '../../../shared/base/steps';
import { messageOf } from '../../../shared/base/errors';
import { keepEventsYoung } from '../../base/heap';
import { DamagedJournalError } from '../journal/errors';
import type { Journal } from '../journal/journal';
import type { DayReader } from '../journal/reader';
import { DeskCopy, deskStateOf, extentOf, positionBefore, type Extent } from './snapshot-format';

const SNAPSHOT = 'snapshot';
const GAINS = 'changes';
const EVENTS_PER_PROGRESS = 20_000;

export class SnapshotWriter {
  private underWay: Steps<void> | null = null;

  /** Goes on from the day's opening at `position`, or with `stored` from the snapshot there. */
  constructor(
    public position = 0,
    private stored: ReadonlyMap<string, Extent> | null = null,
  ) {}

  /** Of the desk as it is now. It may go on folding between the steps. */
  begin(journal: Journal, desk: Desk): Steps<void> {
    this.complete();
    const at = { position: journal.position, venueUs: desk.state.nowUs, version: FOLD_VERSION };
    const copy = new DeskCopy(desk.state, this.stored && this.position, this.stored ?? new Map());
    this.position = at.position;
    this.stored = copy.extents;
    desk.beforeChange = (isin) => copy.take(isin);
    function* steps(): Steps<void> {
      for (const isin of copy.untaken.keys()) {
        yield;
        copy.take(isin);
      }
      desk.beforeChange = null;
      const { gains, rest } = copy.finish();
      journal.attach({ ...at, name: GAINS, data: gains });
      journal.attach({ ...at, name: SNAPSHOT, data: rest });
    }
    return (this.underWay = steps());
  }

  /** Before the day's file is left. */
  complete(): void {
    if (this.underWay) finish(this.underWay);
    this.underWay = null;
  }
}

/** From the day's first snapshot to the one at `position`. Null where one is missing. */
function gainsUpTo(reader: DayReader, position: number): Uint8Array[] | null {
  const all: Uint8Array[] = [];
  for (let wanted: number | null = position; wanted !== null;) {
    const gains = reader.attachment(GAINS, { atOrBeforePosition: wanted });
    if (gains?.version !== FOLD_VERSION || gains.position !== wanted) return null;
    all.unshift(gains.data);
    wanted = positionBefore(gains.data);
    if (wanted !== null && wanted >= gains.position) return null;
  }
  return all;
}

export interface Restored {
  desk: Desk;
  /** Of the last event folded. */
  position: number;
  /** For recording more of the same day. */
  snapshots: SnapshotWriter;
}

function fromSnapshot(reader: DayReader, toPosition: number | undefined): Restored | null {
  const snapshot = reader.attachment(SNAPSHOT, { atOrBeforePosition: toPosition });
  if (snapshot?.version !== FOLD_VERSION) return null;
  const { position } = snapshot;
  const gains = gainsUpTo(reader, position);
  const state = gains && finish(deskStateOf(snapshot.data, gains));
  if (!state || !SLICES.every((slice) => state.slices.has(slice.name))) return null;
  const stored = new Map(Array.from(state.instruments, ([isin, it]) => [isin, extentOf(it)]));
  return { desk: new Desk(state, SLICES), position, snapshots: new SnapshotWriter(position, stored) };
}

function fromOpening(reader: DayReader, toPosition: number | undefined): Restored | null {
  for (const { position, event } of reader.events({ kinds: ['dayOpened'], toPosition, bulk: false })) {
    if (event.kind === 'setAside') throw new DamagedJournalError(reader.path, event.reason);
    if (event.kind !== 'dayOpened') continue;
    try {
      return { desk: Desk.open(event, SLICES), position, snapshots: new SnapshotWriter(position) };
    } catch (error) {
      // Nothing else folds without it, so the whole file is set aside.
      throw new DamagedJournalError(reader.path, `its day cannot be opened (${messageOf(error)})`);
    }
  }
  return null;
}

interface RestoreOptions {
  toPosition?: number;
  useSnapshots?: boolean;
  bulk?: boolean;
  /** Called now and then. It may throw, to cancel the fold. */
  progress?(): void;
}

/** The desk after the event at `toPosition`, or at the file's end. Null where no trading day was opened by then. */
export function restoreDesk(
  reader: DayReader,
  { toPosition, useSnapshots = true, bulk, progress }: RestoreOptions = {},
): Restored | null {
  const restored =
    (useSnapshots ? fromSnapshot(reader, toPosition) : null) ?? fromOpening(reader, toPosition);
  if (!restored) return null;
  keepEventsYoung();
  for (const { position, event } of reader.events({ afterPosition: restored.position, toPosition, bulk })) {
    restored.desk.apply(event);
    restored.position = position;
    if (position % EVENTS_PER_PROGRESS === 0) progress?.();
  }
  return restored;
}
