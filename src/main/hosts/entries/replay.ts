import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../shared/base/errors';
import type { DayReader } from '../../storage/journal/reader';
import { DAY_JOBS } from '../../audit/replay/day-jobs';
import type { JobAnswer, JobRequest } from '../../audit/replay/day-thread';
import type { DeskBytes } from '../../storage/records/snapshot-format';
import { withDay } from '../../storage/records/reading';

function answer({ name, input }: JobRequest): JobAnswer {
  const job = DAY_JOBS[name] as (reader: DayReader, input: unknown) => unknown;
  try {
    // Opened for each job: a connection left open would keep today's file from being sealed.
    return { result: withDay(workerData as string, (reader) => job(reader, input)) };
  } catch (error) {
    return error instanceof InputError ? { badInput: error.message } : { fault: error as Error };
  }
}

parentPort?.on('message', (request: JobRequest) => {
  const answered = answer(request);
  // A desk is handed over, since a copy of its megabytes would be made on the thread that trades.
  const desk = 'result' in answered ? (answered.result as Partial<DeskBytes> | null) : null;
  parentPort?.postMessage(answered, desk?.gains ? [desk.gains.buffer as ArrayBuffer] : []);
});
