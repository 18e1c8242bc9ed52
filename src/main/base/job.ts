// Long reads of the records run on a thread of their own, so that they never delay a quote.
import { availableParallelism } from 'node:os';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { sum } from '../../shared/base/collections';
import { InputError, messageOf } from '../../shared/base/errors';
import { entryPath } from './paths';
import { diskError } from './disk-errors';

/** Told how far a job has got. It throws once the job is cancelled, so call it often. */
export type Progress = (done: number, total: number) => void;

export interface Job<Input, Output> {
  /** The file in `src/main/hosts/entries` that calls `serveJob` with this job. */
  entry: string;
  run(input: Input, progress: Progress): Output | Promise<Output>;
}

export interface JobOptions {
  onProgress?: Progress;
  signal?: AbortSignal;
  /** No command waits for it, so it gives way to the thread that trades. */
  background?: boolean;
}

export class CancelledError extends InputError {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled');
  }
}

type Message<Output> =
  { done: number; total: number } | { output: Output } | { error: string; input: boolean };

/** Run from the source, as in unit tests, there may be no built script to start a thread on. */
export const jobThreads = { used: !__filename.endsWith('.ts') };

/** A cancelled job stops at its next report of progress, so that it can close its files and remove its drafts. */
export async function runJob<Input, Output>(
  job: Job<Input, Output>,
  input: Input,
  options: JobOptions = {},
): Promise<Output> {
  if (options.signal?.aborted) throw new CancelledError();
  if (jobThreads.used) return inWorker(job.entry, input, options);
  await new Promise(setImmediate);
  return job.run(input, (done, total) => {
    if (options.signal?.aborted) throw new CancelledError();
    options.onProgress?.(done, total);
  });
}

/** Only on Linux is a priority the thread's own. Elsewhere it would slow the whole process. */
const THREADS_GIVE_WAY = process.platform === 'linux';

/** For one piece of work. Where threads cannot give way, a core is left for trading. */
export const MAX_THREADS = Math.max(1, Math.min(8, availableParallelism() - (THREADS_GIVE_WAY ? 0 : 1)));

/**
 * Runs a job on each input, side by side and in the background. The outputs, or the error, are those of running
 * them in turn. `onProgress` may throw to cancel them all. No job outlasts the answer.
 */
export async function runJobs<Input, Output>(
  job: Job<Input, Output>,
  inputs: readonly Input[],
  onProgress?: Progress,
  threads = MAX_THREADS,
): Promise<Output[]> {
  const runs = inputs.map((input) => ({ input, done: 0, stop: new AbortController() }));
  const outputs: Output[] = [];
  const failure: { index: number; error?: unknown } = { index: Infinity };
  const fail = (index: number, error: unknown): void => {
    if (index < failure.index) Object.assign(failure, { index, error });
    for (const later of runs.slice(index + 1)) later.stop.abort();
  };
  const waiting = runs.entries();
  const work = async (): Promise<void> => {
    for (const [index, run] of waiting) {
      const progress: Progress = (done, total) => {
        run.done = done / Math.max(total, 1);
        try {
          onProgress?.(
            sum(runs, (it) => it.done),
            runs.length,
          );
        } catch (error) {
          fail(-1, error);
        }
      };
      const options = { onProgress: progress, signal: run.stop.signal, background: true };
      try {
        outputs[index] = await runJob(job, run.input, options);
        run.done = 1;
      } catch (error) {
        fail(index, error);
      }
    }
  };
  await Promise.all(Array.from({ length: threads }, work));
  if (failure.index < Infinity) throw failure.error;
  return outputs;
}

function inWorker<Output>(
  entry: string,
  input: unknown,
  { onProgress, signal, background }: JobOptions,
): Promise<Output> {
  // Shared memory, since a thread in the middle of a read takes no messages.
  const cancelled = new Int32Array(new SharedArrayBuffer(4));
  const cancel = (): void => void Atomics.store(cancelled, 0, 1);
  signal?.addEventListener('abort', cancel);
  return new Promise<Output>((resolve, reject) => {
    const path = entryPath(entry);
    const script = background && THREADS_GIVE_WAY ? entryPath('background') : path;
    const worker = new Worker(script, {
      workerData: { input, cancelled, watched: Boolean(onProgress), path },
    });
    worker.on('message', (message: Message<Output>) => {
      if ('done' in message) onProgress?.(message.done, message.total);
      else if ('output' in message) resolve(message.output);
      else if (signal?.aborted) reject(new CancelledError());
      else reject(message.input ? new InputError(message.error) : new Error(message.error));
    });
    worker.on('error', reject);
    worker.on('exit', () => reject(new Error(`the ${entry} thread stopped without an answer`)));
  }).finally(() => signal?.removeEventListener('abort', cancel));
}

export async function serveJob<Input, Output>(job: Job<Input, Output>): Promise<void> {
  const { input, cancelled, watched } = workerData as {
    input: Input;
    cancelled: Int32Array;
    watched: boolean;
  };
  const post = (message: Message<Output>): void => parentPort?.postMessage(message);
  try {
    const output = await job.run(input, (done, total) => {
      if (Atomics.load(cancelled, 0)) throw new CancelledError();
      if (watched) post({ done, total });
    });
    post({ output });
  } catch (thrown) {
    const error = diskError(thrown);
    if (!(error instanceof InputError)) console.error(error);
    post({ error: messageOf(error), input: error instanceof InputError });
  }
}

/** For a step that is the stretch from `from` to `to` of a job that runs from 0 to 1. */
export function partOf(progress: Progress | undefined, from: number, to: number): Progress {
  return (done, total) => progress?.(from + ((to - from) * done) / Math.max(total, 1), 1);
}
