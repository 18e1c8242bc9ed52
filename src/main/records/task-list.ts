// The long jobs that were started from the screen. They outlive the window that started them.
import type { RecordsTask, TaskResult, TaskView } from '../../shared/api/records';
import { InputError, messageOf } from '../../shared/errors';
import type { EpochUs } from '../../shared/market/time';
import { EXPORT_TITLES } from '../../shared/records/exports';
import { nameOfRange } from '../../shared/records/period-names';
import { CancelledError, type JobOptions } from '../jobs/job';

/** Each is a thread, and the terminal's own must not go short. */
const MAX_RUNNING = 2;
const MAX_KEPT = 50;

function titleOf(task: RecordsTask): string {
  switch (task.type) {
    case 'verify':
      return 'Verification';
    case 'backup':
      return 'Backup';
    case 'evidence':
      return `Evidence pack, ${task.date}`;
    case 'report':
      return `Compliance report, ${nameOfRange(task).name}`;
    case 'export':
      return `${EXPORT_TITLES[task.name]}, ${nameOfRange(task).name}`;
  }
}

export class TaskList {
  /** Newest first. A new list with every change. */
  views: TaskView[] = [];
  private readonly running = new Map<number, AbortController>();
  private count = 0;

  constructor(private readonly run: (task: RecordsTask, options: JobOptions) => Promise<TaskResult>) {}

  start(task: RecordsTask, startedUs: EpochUs): void {
    const about = { id: ++this.count, type: task.type, title: titleOf(task), startedUs };
    if (this.running.size >= MAX_RUNNING)
      throw new InputError('Two jobs are running. Wait for one, or cancel it');
    if (this.views.some((view) => view.state === 'running' && view.title === about.title))
      throw new InputError(`${about.title} is running already`);
    const abort = new AbortController();
    const show = (view: TaskView): void => {
      this.views = this.views.map((it) => (it.id === view.id ? view : it));
      if (view.state !== 'running') this.running.delete(view.id);
    };
    const onProgress = (done: number, total: number): void =>
      show({ ...about, state: 'running', fraction: done / total });
    this.running.set(about.id, abort);
    this.views = [{ ...about, state: 'running', fraction: 0 }, ...this.views.slice(0, MAX_KEPT)];
    this.run(task, { signal: abort.signal, onProgress }).then(
      (result) => show({ ...about, state: 'done', result }),
      (error: unknown) =>
        show(
          error instanceof CancelledError
            ? { ...about, state: 'cancelled' }
            : { ...about, state: 'failed', error: messageOf(error) },
        ),
    );
  }

  cancel(id: number): void {
    this.running.get(id)?.abort();
  }

  /** Only what a job of this list wrote can be fetched. */
  downloadPath(id: number): string {
    const view = this.views.find((it) => it.id === id);
    if (view?.state !== 'done' || !view.result.output?.download)
      throw new InputError('That job has no file to download');
    return view.result.output.path;
  }
}
