// The thread behind `BlockingSql`. It ends when its port is closed.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../../shared/base/errors';
import { postAndWake } from '../../base/mailbox';
import type { BlockingAnswer, BlockingQuery, BlockingSetup } from './blocking';
import { openFirmDatabase } from './schema';

async function answerOf<Value>(work: () => Promise<Value>): Promise<BlockingAnswer<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { error: messageOf(error), expected: error instanceof InputError };
  }
}

export async function serveBlockingSql(): Promise<void> {
  const { address, options, mailbox } = workerData as BlockingSetup;
  const { port } = mailbox;
  const opened = await answerOf(async () => {
    const { connection, mode } = await openFirmDatabase(address, options);
    port.on('close', () => void connection.close());
    port.on('message', async ({ text, values }: BlockingQuery) => {
      postAndWake(mailbox, await answerOf(() => connection.query(text, values)));
    });
    return mode;
  });
  parentPort?.postMessage(opened);
}
