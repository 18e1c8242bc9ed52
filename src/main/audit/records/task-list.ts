// The long jobs that were started from the screen. They outlive the window that started them.
import { isDeepStrictEqual } from 'node:util';
import type { RecordsTask, TaskResult, TaskView } from '../../../shared/audit/records/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { EpochUs } from '../../../shared/market/time';
import { EXPORT_TITLES } from '../../../shared/audit/records/exports';
import { nameOfRange, yearOrRange } from '../../../shared/audit/records/period-names';
import { CancelledError, type JobOptions } from '../../base/job';

/** Each is a thread, and the terminal's own must not go short. Further ones wait. */
const MAX_RUNNING = 2;
const MAX_KEPT = 50;

type About = Pick<TaskView, 'id' | 'type' | 'title' | 'startedUs'>;

function titleOf(task: RecordsTask): string {
  switch (task.type) {
    case 'verify':
      return 'Verification';
    case 'backup':
      return 'Backup';
    case 'evidence':
      return `Evidence pack, ${task.date}`;
    case 'report':
      return `Compliance report, ${nameOfRange(task).name} (${task.format})`;
    case 'selfAssessment':
      return `Self-assessment extract, ${yearOrRange(task)} (${task.format})`;
    case 'export':
      return `${EXPORT_TITLES[task.name]}, ${nameOfRange(task).name}`;
  }
}

export class TaskList {
  /** Newest first. A new list with every change. */
  views: TaskView[] = [];
  private readonly running = new Map<number, AbortController>();
  /** Oldest first. */
  private readonly waiting = new Map<number, { about: About; task: RecordsTask }>();
  /** What each job that has not ended was asked to do. */
  private readonly asked = new Map<number, RecordsTask>();
  private count = 0;

  constructor(private readonly run: (task: RecordsTask, options: JobOptions) => Promise<TaskResult>) {}

  start(task: RecordsTask, startedUs: EpochUs): { id: number } {
    const about = { id: ++this.count, type: task.type, title: titleOf(task), startedUs };
    const twin = this.views.find((view) => view.state === 'running' && view.title === about.title);
    // A double click asks twice for the same, and gets it once.
    if (twin && isDeepStrictEqual(this.asked.get(twin.id), task)) return { id: twin.id };
    if (twin) throw new InputError(`${about.title} is running already`);
    this.asked.set(about.id, task);
    this.views = [{ ...about, state: 'running', fraction: null }, ...this.views.slice(0, MAX_KEPT)];
    this.waiting.set(about.id, { about, task });
    this.runNext();
    return { id: about.id };
  }

  cancel(id: number): void {
    const about = this.waiting.get(id)?.about;
    this.waiting.delete(id);
    if (about) this.show({ ...about, state: 'cancelled' });
    this.running.get(id)?.abort();
  }

  /** Before the running jobs are stopped, lest each make room for another. */
  dropWaiting(): void {
    this.waiting.clear();
  }

  /** Only what a job of this list wrote can be fetched. */
  downloadPath(id: number): string {
    const view = this.views.find((it) => it.id === id);
    if (view?.state !== 'done' || !view.result.output?.download)
      throw new InputError('That job has no file to download');
    return view.result.output.path;
  }

  private show(view: TaskView): void {
    if (view.state !== 'running') this.asked.delete(view.id);
    this.views = this.views.map((it) => (it.id === view.id ? view : it));
  }

  private runNext(): void {
    const [next] = this.waiting.values();
    if (!next || this.running.size >= MAX_RUNNING) return;
    const { about, task } = next;
    const abort = new AbortController();
    const onProgress = (done: number, total: number): void =>
      this.show({ ...about, state: 'running', fraction: done / total });
    const end = (view: TaskView): void => {
      this.show(view);
      this.running.delete(about.id);
      this.runNext();
    };
    this.waiting.delete(about.id);
    this.running.set(about.id, abort);
    onProgress(0, 1);
    this.run(task, { signal: abort.signal, onProgress }).then(
      (result) => end({ ...about, state: 'done', result }),
      (error: unknown) =>
        end(
          error instanceof CancelledError
            ? { ...about, state: 'cancelled' }
            : { ...about, state: 'failed', error: messageOf(error) },
        ),
    );
  }
}
