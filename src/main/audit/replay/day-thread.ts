import { Worker } from 'node:worker_threads';
import { InputError } from '../../../shared/base/errors';
import { entryPath } from '../../base/paths';
import type { JobInput, JobName, JobResult } from './day-jobs';

export type JobRequest = { name: JobName; input: unknown };
export type JobAnswer = { result: unknown } | { badInput: string } | { fault: Error };

/** Runs jobs on one day's file, one after another, on a read-only connection. */
export class DayThread {
  private worker: Worker | null = null;
  private readonly waiting: { resolve(result: never): void; reject(error: Error): void }[] = [];

  constructor(private readonly path: string) {}

  run<Name extends JobName>(name: Name, input?: JobInput<Name>): Promise<JobResult<Name>> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ resolve, reject });
      (this.worker ??= this.start()).postMessage({ name, input } satisfies JobRequest);
    });
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(entryPath('replay'), { workerData: this.path });
    let cause: Error = new InputError('The replay was closed');
    worker.on('message', (answer: JobAnswer) => {
      const job = this.waiting.shift();
      if ('result' in answer) job?.resolve(answer.result as never);
      else job?.reject('fault' in answer ? answer.fault : new InputError(answer.badInput));
    });
    worker.on('error', (error: Error) => (cause = error));
    worker.on('exit', () => {
      this.worker = null;
      for (const job of this.waiting.splice(0)) job.reject(cause);
    });
    return worker;
  }
}
