// Snapshots of the desk, so that a restart or a seek need not fold the day from its start. They are caches:
// where one is missing or of another version, the events are folded instead.
import { deserialize, serialize } from 'node:v8';
import { Desk, FOLD_VERSION } from '../../../shared/desk/desk';
import { SLICES } from '../../../shared/app/slices';
import type { DeskState, InstrumentState } from '../../../shared/desk/state';
import { messageOf } from '../../../shared/base/errors';
import { DamagedJournalError } from '../journal/errors';
import type { Journal } from '../journal/journal';
import type { DayReader } from '../journal/reader';

const SNAPSHOT = 'snapshot';
/** The quote changes only grow, so each snapshot stores those since the one before. */
const CHANGES = 'changes';
const EVENTS_PER_PROGRESS = 20_000;

interface ChangesPiece {
  first: boolean;
  pieces: Map<string, { offset: number; bytes: Uint8Array }>;
}

export class SnapshotWriter {
  /** Goes on from the snapshot at `position`, up to which so many bytes of each instrument's changes are stored. */
  constructor(
    public position = 0,
    private readonly written = new Map<string, number>(),
  ) {}

  write(journal: Journal, { state }: Desk): void {
    const changes: ChangesPiece = { first: this.written.size === 0, pieces: new Map() };
    const instruments = new Map<string, InstrumentState>();
    for (const [isin, instrument] of state.instruments) {
      const packed = instrument.record.changes;
      const offset = this.written.get(isin) ?? 0;
      changes.pieces.set(isin, { offset, bytes: packed.bytes.subarray(offset, packed.length) });
      this.written.set(isin, packed.length);
      const record = { ...instrument.record, changes: { ...packed, bytes: new Uint8Array() } };
      instruments.set(isin, { ...instrument, record });
    }
    this.position = journal.position;
    const at = { position: journal.position, venueUs: state.nowUs, version: FOLD_VERSION };
    journal.attach({ ...at, name: CHANGES, data: serialize(changes) });
    journal.attach({ ...at, name: SNAPSHOT, data: serialize({ ...state, instruments }) });
  }
}

function restoreChanges(reader: DayReader, state: DeskState, position: number): boolean {
  for (const { record } of state.instruments.values())
    record.changes.bytes = new Uint8Array(record.changes.length);
  for (let before = position; ;) {
    const attachment = reader.attachment(CHANGES, { atOrBeforePosition: before });
    if (attachment?.version !== FOLD_VERSION) return false;
    const { first, pieces } = deserialize(attachment.data) as ChangesPiece;
    for (const [isin, { offset, bytes }] of pieces)
      state.instruments.get(isin)?.record.changes.bytes.set(bytes, offset);
    if (first) return true;
    before = attachment.position - 1;
  }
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
  const state = deserialize(snapshot.data) as DeskState;
  const whole =
    SLICES.every((slice) => state.slices.has(slice.name)) && restoreChanges(reader, state, snapshot.position);
  if (!whole) return null;
  const { position } = snapshot;
  const written = new Map(Array.from(state.instruments, ([isin, it]) => [isin, it.record.changes.length]));
  return { desk: new Desk(state, SLICES), position, snapshots: new SnapshotWriter(position, written) };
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
  for (const { position, event } of reader.events({ afterPosition: restored.position, toPosition, bulk })) {
    restored.desk.apply(event);
    restored.position = position;
    if (position % EVENTS_PER_PROGRESS === 0) progress?.();
  }
  return restored;
}
