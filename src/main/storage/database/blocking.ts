// Queries for code that reads records as it goes and cannot wait for a promise. A thread holds the connection, and
// the caller sleeps until it answers, so a report of any length needs only one day in memory.
// Never use it on the thread that trades.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Mode } from '../../../shared/desk/events';
import { openMailbox, sleepUntilMessage, type Mailbox } from '../../base/mailbox';
import { entryPath } from '../../base/paths';
import { addressInWords, type DatabaseAddress } from './address';
import type { WaitLimits } from './connection';
import { DatabaseUnavailableError } from './errors';

export interface BlockingSetup {
  address: DatabaseAddress;
  options: Partial<WaitLimits> & { mode?: Mode };
  mailbox: Mailbox;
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
    private readonly thread: { mailbox: Mailbox; worker: Worker },
    private readonly tick?: () => void,
  ) {}

  static async open(
    address: DatabaseAddress,
    { tick, ...options }: BlockingOptions = {},
  ): Promise<BlockingSql> {
    const { near: mailbox, far } = openMailbox();
    const workerData: BlockingSetup = { address, options, mailbox: far };
    const worker = new Worker(entryPath('database-reader'), { workerData, transferList: [far.port] });
    try {
      const opened = once(worker, 'message') as Promise<[BlockingAnswer<Mode>]>;
      while (!(await Promise.race([opened, sleep(TICK_MS, null, { ref: false })]))) tick?.();
      return new BlockingSql(address, valueOf((await opened)[0]), { mailbox, worker }, tick);
    } catch (error) {
      await worker.terminate();
      throw error;
    }
  }

  query<Row>(text: string, values: readonly unknown[] = []): Row[] {
    const { mailbox } = this.thread;
    mailbox.port.postMessage({ text, values } satisfies BlockingQuery);
    const answer = sleepUntilMessage<BlockingAnswer<Row[]>>(mailbox, THREAD_LIMIT_MS, this.tick);
    if (answer) return valueOf(answer);
    throw new DatabaseUnavailableError(`The database ${addressInWords(this.address)} did not answer`);
  }

  async close(): Promise<void> {
    const { mailbox, worker } = this.thread;
    const ended = worker.threadId < 0 || once(worker, 'exit');
    mailbox.port.close();
    await ended;
  }
}
