import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../../shared/base/errors';
import type { WorkerMessage } from '../../storage/journal/port';
import { Writer, type WriterRequest } from '../../storage/journal/writer';

const writer = new Writer();

function answer(request: WriterRequest): WorkerMessage {
  try {
    return { reply: writer.handle(request) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

parentPort?.on('message', (request: WriterRequest) => parentPort?.postMessage(answer(request)));
