import { runJob, type Job, type JobOptions } from './job';

/** Jobs that end with their owner. */
export class RunningJobs {
  private readonly running = new Set<Promise<unknown>>();
  private readonly closing = new AbortController();

  constructor(private readonly options: Pick<JobOptions, 'background'> = {}) {}

  run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Output> {
    const answer = runJob(job, input, { ...this.options, signal: this.closing.signal });
    this.running.add(answer);
    return answer.finally(() => this.running.delete(answer));
  }

  /** Cancels them, and waits until they have let go of their files. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.allSettled(this.running);
  }
}
