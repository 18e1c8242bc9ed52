// One recorded day at one position. A thread does all the reading. Going forward a little folds the next events
// here; anything else asks it for the desk. Either way it is the same fold over the same events as on the day.
import { SLICES } from '../../../shared/app/slices';
import { Desk } from '../../../shared/desk/desk';
import type { Span } from '../../../shared/market/spans';
import type { EpochUs } from '../../../shared/market/time';
import type { Entry } from '../../storage/journal/reader';
import type { Turns } from '../../base/turns';
import { deskStateOf, type DeskBytes } from '../../storage/records/snapshot-format';
import type { DayThread } from './day-thread';

/** Few enough to fold without keeping a quote waiting. */
const BATCH = 500;
/** Past this many events, a snapshot is quicker than folding. */
const FOLD_LIMIT = 4 * BATCH;

export class Player {
  desk!: Desk;
  position = 0;
  /** The playhead, which also moves between events. */
  atUs: EpochUs = 0;
  span: Span = { fromUs: 0, toUs: 0 };
  private opening = 0;
  private lastPosition = 0;
  private ahead: Entry[] = [];

  constructor(
    private readonly thread: Pick<DayThread, 'run'>,
    private readonly turns: Turns,
  ) {}

  get atEnd(): boolean {
    return this.position >= this.lastPosition;
  }

  /** Today's file grows while it is replayed. */
  async findEnd(): Promise<void> {
    const { opening, lastPosition, fromUs, toUs } = await this.thread.run('extent');
    this.opening = opening;
    this.lastPosition = lastPosition;
    this.span = { fromUs, toUs: Math.max(this.span.toUs, toUs) };
  }

  async seek(atUs: EpochUs): Promise<void> {
    await this.open();
    const withinUs = Math.min(Math.max(atUs, this.span.fromUs), this.span.toUs);
    await this.moveTo(await this.thread.run('positionAt', withinUs));
    this.atUs = withinUs;
  }

  /** Returns the event there. */
  async seekEntry(position: number): Promise<Entry | undefined> {
    await this.open();
    const [entry] = await this.entriesBetween(this.within(position) - 1, this.within(position));
    await this.moveTo(position);
    this.atUs = Math.max(this.desk.state.nowUs, entry?.event.venueUs ?? 0);
    return entry;
  }

  /** Without `marketData`, it steps from one of the firm's own records to the next. */
  async step(by: 1 | -1, marketData: boolean): Promise<Entry | undefined> {
    if (marketData) return this.seekEntry(this.position + by);
    return this.seekEntry(await this.thread.run(by === 1 ? 'rowAfter' : 'rowBefore', this.position));
  }

  /** Folds one batch towards an instant, and says whether it has got there. */
  async playTowards(untilUs: EpochUs): Promise<boolean> {
    if (this.ahead.length === 0) this.ahead = await this.entriesBetween(this.position, this.position + BATCH);
    const due = this.ahead.findIndex(({ event }) => event.venueUs > untilUs);
    this.fold(this.ahead.splice(0, due < 0 ? BATCH : due));
    const arrived = due >= 0 || this.atEnd;
    this.atUs = arrived ? Math.min(untilUs, this.span.toUs) : Math.max(this.atUs, this.desk.state.nowUs);
    return arrived;
  }

  /** In slices, since a whole desk would hold up a pull. */
  async deskFrom({ rest, gains }: DeskBytes): Promise<Desk> {
    return new Desk(await this.turns.run(deskStateOf(rest, [gains])), SLICES);
  }

  private async open(): Promise<void> {
    if (this.opening === 0) await this.findEnd();
  }

  private within(position: number): number {
    return Math.min(Math.max(position, this.opening), this.lastPosition);
  }

  private async moveTo(wanted: number): Promise<void> {
    const target = this.within(wanted);
    this.ahead = [];
    if (this.position > 0 && target >= this.position && target - this.position <= FOLD_LIMIT) {
      return this.fold(await this.entriesBetween(this.position, target));
    }
    const { position, ...bytes } = await this.thread.run('seek', target);
    this.desk = await this.deskFrom(bytes);
    this.position = position;
  }

  private entriesBetween(afterPosition: number, toPosition: number): Promise<Entry[]> {
    return this.thread.run('entries', { afterPosition, toPosition });
  }

  private fold(entries: readonly Entry[]): void {
    for (const { position, event } of entries) {
      this.desk.apply(event);
      this.position = position;
    }
  }
}
