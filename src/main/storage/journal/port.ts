import { Worker } from 'node:worker_threads';
import { InputError } from '../../../shared/base/errors';
import { entryPath } from '../../base/paths';
import type { Database } from './driver';
import { Writer, type WriterReply, type WriterRequest } from './writer';

/** The way to the writer. The journal sends one request at a time. */
export interface WriterPort {
  /** Resolves once the request is on disk, and rejects if it may not be. */
  send(request: WriterRequest): Promise<WriterReply>;
  close(): Promise<void>;
}

export type WorkerMessage = { reply: WriterReply } | { error: string };

/** The writer keeps nothing, yet one burst would otherwise grow its young heap to 48 MB. */
const WRITER_LIMITS = { maxYoungGenerationSizeMb: 12 };

/** Writes on the caller's thread, so it needs no build. Wrap its `send` to make commits fail or hang. */
export function inThreadPort(tune?: (db: Database) => void): WriterPort {
  const writer = new Writer(tune);
  return { send: async (request) => writer.handle(request), close: async () => writer.abandon() };
}

/** Writes on a thread of its own, so that a slow disk never blocks the link. A thread that dies is replaced. */
export function workerPort(script = entryPath('journal-writer')): WriterPort {
  let worker: Worker | null = null;
  let pending: { resolve(reply: WriterReply): void; reject(error: Error): void } | null = null;

  const start = (): Worker => {
    const thread = new Worker(script, { resourceLimits: WRITER_LIMITS });
    const lose = (error: Error): void => {
      if (worker !== thread) return;
      worker = null;
      pending?.reject(error);
    };
    thread.on('message', (message: WorkerMessage) => {
      if ('error' in message) pending?.reject(new InputError(message.error));
      else pending?.resolve(message.reply);
    });
    thread.on('error', lose);
    thread.on('exit', () => lose(new Error("the journal's writer stopped")));
    return thread;
  };

  // Now, so that it loads while the terminal does.
  worker = start();
  return {
    send: (request) =>
      new Promise((resolve, reject) => {
        pending = { resolve, reject };
        (worker ??= start()).postMessage(request);
      }),
    async close() {
      await worker?.terminate();
    },
  };
}
