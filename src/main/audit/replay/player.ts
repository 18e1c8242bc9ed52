// One recorded day at one position. Going forward a little folds the next events here; anything else asks a
// thread for the desk. Either way it is the same fold over the same events as on the day.
import { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import type { Span } from '../../../shared/market/spans';
import type { EpochUs } from '../../../shared/market/time';
import type { DayReader, Entry } from '../../storage/journal/reader';
import { withDay } from '../../storage/records/reading';
import type { DayThread } from './day-thread';
import { SLICES } from '../../../shared/app/slices';

/** Few enough to read and fold without keeping a quote waiting. */
const BATCH = 500;
/** Past this many events, a snapshot is quicker than folding. */
const FOLD_LIMIT = 4 * BATCH;

function first(entries: Iterable<Entry>): Entry | undefined {
  for (const entry of entries) return entry;
  return undefined;
}

export class Player {
  desk!: Desk;
  position = 0;
  /** The playhead, which also moves between events. */
  atUs: EpochUs = 0;
  span: Span;
  private readonly opening: number;
  private lastPosition = 0;
  private ahead: Entry[] = [];

  constructor(
    private readonly path: string,
    private readonly thread: Pick<DayThread, 'run'>,
  ) {
    const opened = this.read((reader) => first(reader.events({ kinds: ['dayOpened'] })));
    if (!opened) throw new InputError('No trading was recorded on that day');
    this.opening = opened.position;
    this.span = { fromUs: opened.event.venueUs, toUs: opened.event.venueUs };
    this.findEnd();
  }

  get atEnd(): boolean {
    return this.position >= this.lastPosition;
  }

  /** Today's file grows while it is replayed. */
  findEnd(): void {
    this.read((reader) => {
      this.lastPosition = reader.info.lastPosition;
      for (const { event } of reader.events({
        afterPosition: Math.max(this.opening, this.lastPosition - BATCH),
      })) {
        this.span = { ...this.span, toUs: Math.max(this.span.toUs, event.venueUs) };
      }
    });
  }

  async seek(atUs: EpochUs): Promise<void> {
    const withinUs = Math.min(Math.max(atUs, this.span.fromUs), this.span.toUs);
    await this.moveTo(this.read((reader) => reader.positionAt(withinUs)));
    this.atUs = withinUs;
  }

  /** Returns the event there. */
  async seekEntry(position: number): Promise<Entry | undefined> {
    await this.moveTo(position);
    const entry = this.read((reader) =>
      first(reader.events({ afterPosition: this.position - 1, toPosition: this.position })),
    );
    this.atUs = Math.max(this.desk.state.nowUs, entry?.event.venueUs ?? 0);
    return entry;
  }

  /** Without `marketData`, it steps from one of the firm's own records to the next. */
  step(by: 1 | -1, marketData: boolean): Promise<Entry | undefined> {
    if (marketData) return this.seekEntry(this.position + by);
    const next = (reader: DayReader): number =>
      first(reader.events({ afterPosition: this.position, bulk: false }))?.position ?? this.position;
    return this.seekEntry(this.read(by === 1 ? next : (reader) => this.rowBefore(reader)));
  }

  /** Folds one batch towards an instant, and says whether it has got there. */
  playTowards(untilUs: EpochUs): boolean {
    if (this.ahead.length === 0) this.ahead = this.entriesTo(this.position + BATCH);
    const due = this.ahead.findIndex(({ event }) => event.venueUs > untilUs);
    this.fold(this.ahead.splice(0, due < 0 ? BATCH : due));
    const arrived = due >= 0 || this.atEnd;
    this.atUs = arrived ? Math.min(untilUs, this.span.toUs) : Math.max(this.atUs, this.desk.state.nowUs);
    return arrived;
  }

  private async moveTo(wanted: number): Promise<void> {
    const target = Math.min(Math.max(wanted, this.opening), this.lastPosition);
    this.ahead = [];
    if (this.position > 0 && target >= this.position && target - this.position <= FOLD_LIMIT) {
      return this.fold(this.entriesTo(target));
    }
    const { state, position } = await this.thread.run('seek', target);
    this.desk = new Desk(state, SLICES);
    this.position = position;
  }

  private entriesTo(toPosition: number): Entry[] {
    return this.read((reader) => [...reader.events({ afterPosition: this.position, toPosition })]);
  }

  private fold(entries: readonly Entry[]): void {
    for (const { position, event } of entries) {
      this.desk.apply(event);
      this.position = position;
    }
  }

  private rowBefore(reader: DayReader): number {
    for (
      let width = 64, toPosition = this.position - 1;
      toPosition > this.opening;
      toPosition -= width, width *= 2
    ) {
      const found = [
        ...reader.events({ afterPosition: Math.max(0, toPosition - width), toPosition, bulk: false }),
      ].at(-1);
      if (found) return found.position;
    }
    return this.opening;
  }

  /** The file is never held open, so that today's can be sealed while it is replayed. */
  private read<T>(use: (reader: DayReader) => T): T {
    return withDay(this.path, use);
  }
}
