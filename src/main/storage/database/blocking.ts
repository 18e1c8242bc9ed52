// Queries for code that reads records as it goes and cannot wait for a promise. A thread holds the connection, and
// the caller sleeps until it answers, so a report of any length needs only one day in memory.
// Never use it on the thread that trades.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Mode } from '../../../shared/desk/events';
import { entryPath } from '../../base/paths';
import { addressInWords, type DatabaseAddress } from './address';
import type { WaitLimits } from './connection';
import { DatabaseUnavailableError } from './errors';

export interface BlockingSetup {
  address: DatabaseAddress;
  options: Partial<WaitLimits> & { mode?: Mode };
  port: MessagePort;
  /** Raised once an answer is on the port. */
  answered: Int32Array;
}

export type BlockingOptions = BlockingSetup['options'] & {
  /** Called often during a wait. It may throw, to cancel. */
  tick?(): void;
};

export interface BlockingQuery {
  text: string;
  values: readonly unknown[];
}

/** `expected` is false for a bug. */
export type BlockingAnswer<Value> = { value: Value } | { error: string; expected: boolean };

/** The connection gives up long before. This is for a thread that has died. */
const THREAD_LIMIT_MS = 180_000;
const TICK_MS = 100;

/** Whatever went wrong, the records cannot be read now. */
function valueOf<Value>(answer: BlockingAnswer<Value>): Value {
  if ('value' in answer) return answer.value;
  throw answer.expected ? new DatabaseUnavailableError(answer.error) : new Error(answer.error);
}

export class BlockingSql {
  private constructor(
    readonly address: DatabaseAddress,
    readonly mode: Mode,
    private readonly thread: Pick<BlockingSetup, 'port' | 'answered'> & { worker: Worker },
    private readonly tick?: () => void,
  ) {}

  static async open(
    address: DatabaseAddress,
    { tick, ...options }: BlockingOptions = {},
  ): Promise<BlockingSql> {
    const { port1: port, port2 } = new MessageChannel();
    const answered = new Int32Array(new SharedArrayBuffer(4));
    const workerData: BlockingSetup = { address, options, port: port2, answered };
    const worker = new Worker(entryPath('database-reader'), { workerData, transferList: [port2] });
    try {
      const opened = once(worker, 'message') as Promise<[BlockingAnswer<Mode>]>;
      while (!(await Promise.race([opened, sleep(TICK_MS, null, { ref: false })]))) tick?.();
      return new BlockingSql(address, valueOf((await opened)[0]), { port, answered, worker }, tick);
    } catch (error) {
      await worker.terminate();
      throw error;
    }
  }

  query<Row>(text: string, values: readonly unknown[] = []): Row[] {
    const { port, answered } = this.thread;
    Atomics.store(answered, 0, 0);
    port.postMessage({ text, values } satisfies BlockingQuery);
    for (let waitedMs = 0; Atomics.load(answered, 0) === 0; waitedMs += TICK_MS) {
      if (waitedMs > THREAD_LIMIT_MS)
        throw new DatabaseUnavailableError(`The database ${addressInWords(this.address)} did not answer`);
      if (Atomics.wait(answered, 0, 0, TICK_MS) === 'timed-out') this.tick?.();
    }
    return valueOf(receiveMessageOnPort(port)?.message as BlockingAnswer<Row[]>);
  }

  async close(): Promise<void> {
    const { port, worker } = this.thread;
    const ended = worker.threadId < 0 || once(worker, 'exit');
    port.close();
    await ended;
  }
}
