// What earlier runs did, so that nothing is written or sent twice. It is no evidence: without it, the latest days
// are only reported again.
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { channelSchema } from '../../../shared/audit/notifications/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { dateSchema } from '../../../shared/market/dates';
import { checkedJson } from '../../../shared/protocol/parse';
import { pause, type Clock } from '../../base/clock';
import type { Progress } from '../../base/job';
import { tryLock } from '../../storage/journal/lock';
import { writeWhole } from '../reports/output';

/** In the data folder. */
export const STATE_FOLDER = 'unattended';
const LOCK_RETRY_MS = 200;
const LOCK_LIMIT_MINUTES = 30;

/** `digest` is of what the message says. `owed`: a try failed, and a later run must make up for it. */
const dispatchSchema = z.object({ digest: z.string(), sent: z.array(channelSchema), owed: z.boolean() });
export type Dispatch = z.infer<typeof dispatchSchema>;

const stateSchema = z.object({
  /** By path, so that a file that has not changed is not read again. */
  files: z.record(z.string(), z.object({ stamp: z.string(), sha256: z.string() })).default({}),
  /** The imports that earlier reports took into account: true for one in force, false for one withdrawn. */
  imports: z.record(z.string(), z.boolean()).default({}),
  /** The days of the last run that chose its own. */
  dates: z.array(dateSchema).default([]),
  /** `revised`: an earlier summary of the day was sent. */
  days: z.record(dateSchema, dispatchSchema.extend({ report: z.string(), revised: z.boolean() })).default({}),
  problems: dispatchSchema.nullable().default(null),
});
export type RunState = z.infer<typeof stateSchema>;

function readState(path: string): RunState {
  try {
    return checkedJson(stateSchema, existsSync(path) ? readFileSync(path, 'utf8') : '{}');
  } catch (error) {
    const advice = 'Delete it, and the latest days are reported and sent once more';
    throw new InputError(`${path}: ${messageOf(error)}. ${advice}`, { cause: error });
  }
}

async function lock(path: string, clock: Clock, progress?: Progress): Promise<() => void> {
  const startMs = clock.monotonicMs();
  for (;;) {
    const release = tryLock(path);
    if (release) return release;
    if (clock.monotonicMs() - startMs > LOCK_LIMIT_MINUTES * 60_000)
      throw new InputError(`Another end-of-day has held ${path} for ${LOCK_LIMIT_MINUTES} minutes`);
    progress?.(0, 1);
    await pause(clock, LOCK_RETRY_MS);
  }
}

/** Runs on one folder take turns, so the second finds the work of the first done. */
export async function withState<Result>(
  { dataDir, mode }: { dataDir: string; mode: Mode },
  { clock, progress }: { clock: Clock; progress?: Progress },
  work: (state: RunState, save: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const folder = join(dataDir, STATE_FOLDER);
  mkdirSync(folder, { recursive: true });
  const path = join(folder, `end-of-day-${mode}.json`);
  const release = await lock(join(folder, `end-of-day-${mode}.lock`), clock, progress);
  try {
    const state = readState(path);
    return await work(state, () => writeWhole(path, [JSON.stringify(state)]));
  } finally {
    release();
  }
}
