// What waits for the writer. Work leaves in the order it came, except that rows pass a block that is still being
// compressed. Nothing leaves the queue until it is on disk, or is counted as lost.
import { messageOf } from '../../../shared/base/errors';
import type { Clock } from '../../base/clock';
import type { Batch } from './day-writer';
import { compress, type PartHeader, type PlainPart } from './part';
import type { WriterPort } from './port';
import type { Action, DayAddress, WriterRequest } from './writer';
import { sum } from '../../../shared/base/collections';

export interface QueueOptions {
  clock: Clock;
  /** Recording stopped or went on. The reason for `resumed` says what was lost. */
  onHealth(state: 'failed' | 'resumed', reason: string): void;
  onWarning(text: string): void;
  /** The most events that may wait. */
  maxBacklog?: number;
}

type Work =
  | { type: 'rows'; positions: number[]; rows: string[] }
  | { type: 'part'; header: PartHeader; data: Uint8Array | null }
  | { type: 'step'; action: Action; then?: () => void };
type Job = Work & { serial: number; day: DayAddress; sending: boolean };

interface Waiter {
  serial: number;
  rowsOnly: boolean;
  resolve(): void;
  reject(error: unknown): void;
}

const MAX_BACKLOG = 500_000;
const ROWS_TO_A_JOB = 1024;
const JOBS_TO_A_COMMIT = 16;
/** Rows that nobody waits for linger this long, so that they seldom hold up the commit of a command. */
const LINGER_MS = 10;
/** A commit rewrites an index page for each instrument in it, so a flood of rows is written in fewer commits. */
const FLOOD = { rowsAMs: 5, lingerMs: 100 };
const RETRY_MS = 1000;

function eventsIn(job: Job): number {
  return job.type === 'rows' ? job.rows.length : job.type === 'part' ? job.header.count : 0;
}

function requestFor(first: Job, jobs: Job[]): WriterRequest {
  if (first.type === 'step') return { ...first.day, ...first.action };
  const batch: Batch = { positions: [], rows: [], parts: [] };
  for (const job of jobs) {
    if (job.type === 'part' && job.data) batch.parts.push({ header: job.header, data: job.data });
    if (job.type !== 'rows') continue;
    batch.positions.push(...job.positions);
    batch.rows.push(...job.rows);
  }
  return { ...first.day, action: 'write', ...batch };
}

export class WriteQueue {
  backlog = 0;
  private jobs: Job[] = [];
  private waiters: Waiter[] = [];
  private serial = 0;
  private lingerMs = LINGER_MS;
  private busy = false;
  private stopped = false;
  private failure: Error | null = null;
  private lost = { rows: 0, bulk: 0 };
  private cancelTimer: (() => void) | null = null;

  constructor(
    private readonly port: Pick<WriterPort, 'send'>,
    private readonly options: QueueOptions,
  ) {}

  /** Drops market data if it must. False where the next row will be lost even so. */
  makeRoom(): boolean {
    return !this.full || this.dropBlock();
  }

  addRow(day: DayAddress, position: number, json: string): void {
    if (!this.makeRoom()) return this.loseRow();
    const last = this.jobs.at(-1);
    this.backlog += 1;
    if (last?.type === 'rows' && !last.sending && last.rows.length < ROWS_TO_A_JOB) {
      last.positions.push(position);
      if (last.rows.push(json) === ROWS_TO_A_JOB) this.wake();
    } else this.push(day, { type: 'rows', positions: [position], rows: [json] });
    this.sendAfter(this.lingerMs);
  }

  addPart(day: DayAddress, { header, plain }: PlainPart): void {
    if (this.full && header.type === 'block') return this.loseBulk(header.count);
    const job = this.push(day, { type: 'part', header, data: null });
    this.backlog += header.count;
    compress(plain).then(
      (data) => {
        job.data = data;
        if (this.mayLinger) this.sendAfter(this.lingerMs);
        else this.wake();
      },
      (error: unknown) => {
        this.remove([job]);
        this.options.onWarning(`A ${header.type} could not be compressed and is lost: ${messageOf(error)}`);
        this.wake();
      },
    );
  }

  /** `then` runs once the step is done, also if that takes a retry. */
  addStep(day: DayAddress, action: Action, then?: () => void): void {
    this.push(day, { type: 'step', action, then });
  }

  /** Settles when what was added so far is on disk, or as soon as it is known that it may not be. */
  written(rowsOnly: boolean): Promise<void> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      this.waiters.push({ serial: this.serial, rowsOnly, resolve, reject });
      this.release();
      this.wake();
    });
  }

  /** Tries once more even while recording has failed, then stops for good. */
  async drain(): Promise<void> {
    try {
      await new Promise<void>((resolve, reject) => {
        this.waiters.push({ serial: this.serial, rowsOnly: false, resolve, reject });
        this.release();
        void this.send();
      });
    } finally {
      this.stopped = true;
      this.cancelTimer?.();
    }
  }

  private get full(): boolean {
    return this.backlog >= (this.options.maxBacklog ?? MAX_BACKLOG);
  }

  private get mayLinger(): boolean {
    return this.lingerMs > LINGER_MS && this.waiters.length === 0 && this.jobs.length < JOBS_TO_A_COMMIT;
  }

  private push<Kind extends Work>(day: DayAddress, work: Kind): Job & { data?: Uint8Array | null } {
    const job = { ...work, serial: ++this.serial, day, sending: false };
    this.jobs.push(job);
    return job;
  }

  private remove(jobs: Job[]): void {
    this.jobs = this.jobs.filter((job) => !jobs.includes(job));
    for (const job of jobs) this.backlog -= eventsIn(job);
    this.release();
  }

  private dropBlock(): boolean {
    const block = this.jobs.find((job) => job.type === 'part' && !job.sending && job.header.count > 0);
    if (!block) return false;
    this.loseBulk(eventsIn(block));
    this.remove([block]);
    return true;
  }

  private loseBulk(count: number): void {
    const first = this.lost.bulk === 0;
    this.lost.bulk += count;
    this.fail(new Error('the disk does not keep up'));
    if (first) this.options.onWarning('Too much waits to be recorded: market data is being dropped.');
  }

  private loseRow(): void {
    const first = this.lost.rows++ === 0;
    this.fail(new Error('the disk does not keep up'));
    if (first)
      this.options.onWarning("Too much waits to be recorded: the desk's own entries are being lost.");
  }

  private wake(): void {
    // Waiting for the end of this turn lets everything that it adds share one commit.
    if (!this.failure) queueMicrotask(() => void this.send());
  }

  private sendAfter(delayMs: number): void {
    if (this.stopped) return;
    this.cancelTimer ??= this.options.clock.after(this.failure ? RETRY_MS : delayMs, () => {
      this.cancelTimer = null;
      void this.send();
    });
  }

  private nextJobs(): Job[] {
    const jobs: Job[] = [];
    let compressing = false;
    for (const job of this.jobs) {
      if (job.type === 'step') return job === this.jobs[0] ? [job] : jobs;
      if (job.type === 'part' && (compressing ||= job.data === null)) continue;
      if (jobs.push(job) === JOBS_TO_A_COMMIT) break;
    }
    return jobs;
  }

  private async send(): Promise<void> {
    if (this.busy || this.stopped) return;
    const jobs = this.nextJobs();
    const [first] = jobs;
    if (!first) return this.failure ? this.sendAfter(RETRY_MS) : undefined;
    this.busy = true;
    for (const job of jobs) job.sending = true;
    let warning: string | null;
    try {
      warning = await this.port.send(requestFor(first, jobs));
    } catch (error) {
      for (const job of jobs) job.sending = false;
      return this.retryLater(error instanceof Error ? error : new Error(messageOf(error)));
    } finally {
      this.busy = false;
    }
    if (first.type === 'step') first.then?.();
    this.remove(jobs);
    if (warning) this.options.onWarning(warning);
    if (this.failure && !this.full) this.resume(this.failure);
    const rows = sum(jobs, (job) => (job.type === 'rows' ? job.rows.length : 0));
    this.lingerMs = rows >= FLOOD.rowsAMs * this.lingerMs ? FLOOD.lingerMs : LINGER_MS;
    if (this.failure || this.waiters.length > 0 || (this.jobs.length > 1 && !this.mayLinger))
      void this.send();
    else if (this.jobs.length > 0) this.sendAfter(this.lingerMs);
  }

  private release(): void {
    if (this.waiters.length === 0) return;
    const oldest = this.jobs[0]?.serial ?? Infinity;
    const oldestRows = this.jobs.find((job) => job.type !== 'part')?.serial ?? Infinity;
    this.waiters = this.waiters.filter((waiter) => {
      const done = waiter.serial < (waiter.rowsOnly ? oldestRows : oldest);
      if (done) waiter.resolve();
      return !done;
    });
  }

  private retryLater(error: Error): void {
    this.cancelTimer?.();
    this.cancelTimer = null;
    this.fail(error);
    this.sendAfter(RETRY_MS);
  }

  private fail(error: Error): void {
    const first = this.failure === null;
    this.failure ??= error;
    for (const waiter of this.waiters.splice(0)) waiter.reject(error);
    if (!first) return;
    this.sendAfter(RETRY_MS);
    this.options.onHealth('failed', error.message);
  }

  private resume(failure: Error): void {
    const { rows, bulk } = this.lost;
    this.failure = null;
    this.lost = { rows: 0, bulk: 0 };
    const loss =
      rows + bulk === 0 ? 'nothing was lost' : `${rows} entries and ${bulk} market data events were lost`;
    this.options.onHealth('resumed', `recording had stopped (${failure.message}); ${loss}`);
  }
}
