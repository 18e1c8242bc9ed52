// Starts another entry at a low priority. Loading it is most of a short job's work, so that comes second.
import { createRequire } from 'node:module';
import { getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';

setPriority(Math.min(19, getPriority() + 10));
createRequire(__filename)((workerData as { path: string }).path);
