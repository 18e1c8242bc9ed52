// The terminal's way to record. It never waits for the disk: events get their position here and queue for the
// writer. Days follow each other in date order, and each is sealed before the next begins.
import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { DeskEvent, Mode } from '../../../shared/desk/events';
import { BULK_KINDS, type Stamp } from '../../../shared/desk/stamp';
import { versioned } from '../../../shared/desk/versions';
import { InputError, messageOf } from '../../../shared/base/errors';
import { dateSchema, type IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import { every } from '../../base/clock';
import { runJob } from '../../base/job';
import { archiveJob } from './archive-job';
import { DamagedJournalError, whenWriting } from './errors';
import { dayPath, listDays, storageWarning } from './folder';
import { signingKey } from './key';
import { FolderLock, FolderTakenError } from './lock';
import { attachmentPart, OpenBlock, type Attachment } from './part';
import { workerPort, type WriterPort } from './port';
import { WriteQueue, type QueueOptions } from './queue';
import { checkWritable, inspectDay, isLogged, setAside } from './start';
import type { DayAddress } from './writer';

export interface JournalOptions extends QueueOptions {
  dataDir: string;
  mode: Mode;
  archiveDir?: string | null;
  port?: WriterPort;
}

export interface AppendOptions {
  asRow?: boolean;
  /** What `JSON.stringify` gives for the event, where that is at hand. */
  json?: string;
}

const WATCH_MS = 1000;
const BLOCK_CHECK_MS = 1000;
/** Blocks of one second would take twice the disk. A crash loses at most this much market data, and no row. */
const MAX_BLOCK_AGE_MS = 30_000;

/** Text cut from a frame keeps the whole frame in memory, until reading a character makes V8 copy it. */
function detached(text: string): string {
  text.charCodeAt(0);
  return text;
}

export class Journal {
  private readonly queue: WriteQueue;
  private readonly port: WriterPort;
  private readonly stopWatching: () => void;
  private watching: Promise<void> | null = null;
  private checking = false;
  /** Once another terminal has taken the folder, nothing more is written to it. */
  private ousted: InputError | null = null;
  private archiveDir: string | null = null;
  private archiving = Promise.resolve();
  private closing: Promise<void> | null = null;
  private day: (DayAddress & { position: number; sealed: boolean }) | null = null;
  private open: { block: OpenBlock; cancelTimer(): void } | null = null;

  private constructor(
    private readonly options: JournalOptions,
    private readonly lock: FolderLock,
  ) {
    this.port = options.port ?? workerPort();
    const send: WriterPort['send'] = (request) =>
      this.ousted ? Promise.reject(this.ousted) : this.port.send(request);
    this.queue = new WriteQueue({ send }, options);
    this.stopWatching = every(options.clock, WATCH_MS, () => void this.watchFolder());
  }

  static async open(options: JournalOptions): Promise<Journal> {
    const dataDir = resolve(options.dataDir);
    const journal = new Journal({ ...options, dataDir }, new FolderLock(dataDir, options.mode));
    try {
      await journal.prepare();
    } catch (error) {
      await journal.close().catch((failure: unknown) => options.onWarning(messageOf(failure)));
      throw whenWriting(dataDir, error);
    }
    return journal;
  }

  get date(): IsoDate | null {
    return this.day?.date ?? null;
  }

  /** Of the last event appended. */
  get position(): number {
    return this.day?.position ?? 0;
  }

  /** True from the call of `seal` until the next day is in use. */
  get sealed(): boolean {
    return this.day?.sealed ?? false;
  }

  /** Events not yet on disk. */
  get backlog(): number {
    return this.queue.backlog + (this.open?.block.count ?? 0);
  }

  /** Takes effect at once. Where it refuses the date, the day in use stays as it was. */
  async useDay(date: IsoDate): Promise<void> {
    if (this.closing) throw new Error('the journal is closed');
    if (!dateSchema.safeParse(date).success) throw new InputError(`${date} is not a date`);
    if (this.day?.date !== date || this.day.sealed) this.begin(date, this.lastPositionIn(date));
    await this.queue.written(true);
  }

  /** For damage that shows only when the day in use is read: keeps its file, and starts the day afresh. */
  async replaceDamagedDay(damage: DamagedJournalError): Promise<void> {
    const day = this.writableDay();
    this.closeBlock();
    this.queue.addStep(day, { action: 'close' });
    await this.queue.written(false);
    this.keepDamaged(day.date, damage);
    this.begin(day.date, 0);
    await this.queue.written(true);
  }

  /** Returns the event's position in the day. Throws if no day is in use, or if it is sealed. */
  append(
    event: DeskEvent | Stamp,
    { asRow = !BULK_KINDS.has(event.kind), json }: AppendOptions = {},
  ): number {
    const day = this.writableDay();
    if (!Number.isFinite(event.venueUs) || !Number.isFinite(event.localUs))
      throw new Error(`an event of kind ${event.kind} lacks its times`);
    const position = ++day.position;
    const stored = versioned(event);
    const text = (stored === event && json) || JSON.stringify(stored);
    if (asRow) this.queue.addRow(day, position, detached(text));
    else this.addToBlock(position, event, text);
    return position;
  }

  /** False where so much waits for the disk that the next row will be lost. */
  makeRoom(): boolean {
    return this.queue.makeRoom();
  }

  attach(attachment: Attachment): void {
    const day = this.writableDay();
    // A snapshot must not reach the disk before the events that it sums up.
    this.closeBlock();
    this.queue.addPart(day, attachmentPart(attachment));
  }

  /** Resolves when every row so far is on disk. While recording has failed it rejects at once. */
  durable(): Promise<void> {
    return this.queue.written(true);
  }

  /** As `durable`, for blocks and attachments too. */
  flush(): Promise<void> {
    this.closeBlock();
    return this.queue.written(false);
  }

  /** As `flush`, but the open block stays open. */
  written(): Promise<void> {
    return this.queue.written(false);
  }

  /** If it rejects, the day still takes no more events, and is sealed when recording resumes. */
  async seal({ late, firmLog }: { late: boolean; firmLog?: string }): Promise<void> {
    if (!this.sealed) {
      const day = this.writableDay();
      this.closeBlock();
      day.sealed = true;
      const nowUs = this.options.clock.wallUs();
      this.queue.addStep(day, { action: 'seal', late, nowUs, firmLog }, () => this.updateArchive());
    }
    await this.queue.written(false);
    await this.archiving;
  }

  /** Days sealed before now are copied too. */
  setArchiveDir(archiveDir: string | null | undefined): void {
    this.archiveDir = archiveDir || null;
    this.updateArchive();
  }

  /** Rejects if events could not be written. The folder is freed either way. */
  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  /** Each commit finds a deleted file too, but a quiet desk makes none. This never holds up its thread. */
  watchFolder(): Promise<void> {
    return (this.watching ??= this.lookAtFolder().finally(() => (this.watching = null)));
  }

  private async lookAtFolder(): Promise<void> {
    await this.lock.renew().catch((error: unknown) => {
      if (!(error instanceof FolderTakenError))
        return this.options.onWarning(`The folder's lock is lost: ${messageOf(error)}`);
      this.ousted = new InputError(`another Bestfive has taken over ${this.options.dataDir}. Close this one`);
    });
    const { day } = this;
    if (!day) return;
    const path = dayPath(day.dataDir, day.mode, day.date);
    const found = day.sealed ? [] : await Promise.allSettled([access(path), access(`${path}-wal`)]);
    if (this.closing || this.checking) return;
    if (!this.ousted && found.every(({ status }) => status === 'fulfilled')) return;
    this.checking = true;
    this.queue.addStep(day, { action: 'check' }, () => (this.checking = false));
    // A failure reaches the user through the journal's health.
    await Promise.allSettled([this.queue.written(true)]);
  }

  private async prepare(): Promise<void> {
    const { dataDir, mode, clock, archiveDir, onWarning } = this.options;
    const warning = mode === 'live' && storageWarning(dataDir);
    if (warning) onWarning(warning);
    // A key that cannot be read should stop the start, not the close.
    signingKey(dataDir, mode);
    // The last seal may have been cut short, or held up by a reader, before its day became one file.
    const latest = listDays(dataDir, mode).slice(-2);
    // The newest is inspected in any case, since one from a newer version must stop the start.
    for (const day of latest.filter((it) => it === latest.at(-1) || isLogged(it))) {
      const state = inspectDay(day, mode);
      if (state instanceof DamagedJournalError || !state.sealed || !isLogged(day)) continue;
      this.queue.addStep(
        { dataDir, mode, date: day.date },
        { action: 'seal', late: true, nowUs: clock.wallUs() },
      );
    }
    await this.queue.written(false);
    this.setArchiveDir(archiveDir);
  }

  /** Where `date` stands, if it may be written. */
  private lastPositionIn(date: IsoDate): number {
    const { dataDir, mode, onWarning } = this.options;
    const newest = listDays(dataDir, mode).at(-1);
    const state = this.day ?? (newest && inspectDay(newest, mode));
    const newestDate = this.day?.date ?? newest?.date;
    if (!state || !newestDate) return 0;
    if (date < newestDate)
      throw new InputError(
        `the ${mode} records in ${dataDir} run to ${newestDate}, so ${date} cannot be added`,
      );
    if (state instanceof DamagedJournalError) {
      if (date === newestDate) this.keepDamaged(date, state);
      else onWarning(`${state.message}. It was left as it is.`);
      return 0;
    }
    if (date > newestDate) {
      if (!state.sealed) throw new InputError(`${newestDate} must be sealed before ${date} begins`);
      return 0;
    }
    if (state.sealed) throw new InputError(`${date} is sealed in ${dataDir}, so nothing can be added to it`);
    checkWritable(dayPath(dataDir, mode, date));
    return state.position;
  }

  private keepDamaged(date: IsoDate, damage: DamagedJournalError): void {
    const { dataDir, mode, onWarning } = this.options;
    const kept = setAside(dayPath(dataDir, mode, date));
    onWarning(`${damage.message}. It is kept as ${kept}, and the day goes on in a new file.`);
  }

  private begin(date: IsoDate, position: number): void {
    const { dataDir, mode, clock } = this.options;
    this.day = { dataDir, mode, date, position, sealed: false };
    this.queue.addStep(this.day, { action: 'open', nowUs: clock.wallUs() });
  }

  private writableDay(): NonNullable<Journal['day']> {
    if (this.closing) throw new Error('the journal is closed');
    if (!this.day) throw new Error('the journal has no day in use');
    if (this.day.sealed) throw new Error(`${this.day.date} is sealed`);
    return this.day;
  }

  private addToBlock(position: number, event: Stamp, json: string): void {
    this.open ??= { block: new OpenBlock(), cancelTimer: this.watchBlock(event.venueUs, BLOCK_CHECK_MS) };
    this.open.block.add(position, event, json);
    if (this.open.block.full) this.closeBlock();
  }

  /** The open block is closed once it is old, or as soon as market time stands still. */
  private watchBlock(seenUs: EpochUs, ageMs: number): () => void {
    return this.options.clock.after(BLOCK_CHECK_MS, () => {
      const { open } = this;
      if (!open || open.block.highUs <= seenUs || ageMs >= MAX_BLOCK_AGE_MS) this.closeBlock();
      else open.cancelTimer = this.watchBlock(open.block.highUs, ageMs + BLOCK_CHECK_MS);
    });
  }

  private closeBlock(): void {
    const { open, day } = this;
    if (!open || !day) return;
    this.open = null;
    open.cancelTimer();
    this.queue.addPart(day, open.block.toPart());
  }

  private updateArchive(): void {
    const { archiveDir } = this;
    const { dataDir, mode, onWarning } = this.options;
    if (!archiveDir) return;
    this.archiving = this.archiving
      .then(() => runJob(archiveJob, { dataDir, mode, archiveDir }))
      .catch((error: unknown) => [`Sealed days were not archived: ${messageOf(error)}`])
      .then((failures) => failures.forEach((failure) => onWarning(failure)));
  }

  private async shutDown(): Promise<void> {
    this.stopWatching();
    this.closeBlock();
    if (this.day) this.queue.addStep(this.day, { action: 'close' });
    try {
      await this.queue.drain();
    } catch (error) {
      throw new InputError(`the journal closed with ${this.backlog} events unwritten: ${messageOf(error)}`);
    } finally {
      await this.archiving;
      await this.port.close();
      this.lock.release();
    }
  }
}
