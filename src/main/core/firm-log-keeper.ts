// A terminal's side of the firm log: it lifts what is missing, watches the file, and keeps the desk in step.
import { missingEvent } from '../../shared/audit/firm-log/day-events';
import type { Author } from '../../shared/audit/firm-log/fact';
import { InputError, messageOf } from '../../shared/base/errors';
import type { Desk } from '../../shared/desk/desk';
import { CancelledError } from '../base/job';
import { liftFiles, liftSettings, mustLift } from '../storage/records/open-firm-log';
import type { FirmLog } from '../storage/firm-log/firm-log';
import type { Recorder } from './recorder';
import type { Station } from './station';

type Core = Station & { firmLog: FirmLog; recorder: Recorder; author: Author };

const POLL_MS = 1000;
/** A pull waits behind a write that waits for a lock. */
const LOCK_WAIT_MS = 200;

async function lift(core: Core): Promise<void> {
  const { firmLog, recorder } = core;
  const closing = new AbortController();
  const lifting = async (): Promise<void> =>
    (await liftFiles(firmLog, core.author, closing.signal)).forEach((text) => core.warn(text));
  // A day in progress cannot go on without the firm's rules. A new one waits too, but the logon and a pull need not.
  if (mustLift(firmLog)) return core.desk && !recorder.sealed ? lifting() : recorder.holdFor(lifting);
  const done = lifting().catch((error: unknown) => {
    if (!(error instanceof CancelledError))
      core.warn(`The firm log was not brought up to date: ${messageOf(error)}`);
  });
  core.onClose(() => (closing.abort(), done));
}

function watch(core: Core): void {
  const { firmLog, clock } = core;
  const tell = (): void => void (firmLog.fault && core.warn(firmLog.fault));
  const poll = (): void => {
    cancel = clock.after(POLL_MS, poll);
    try {
      firmLog.refresh();
    } catch (error) {
      core.warn(`The firm log cannot be read: ${messageOf(error)}`);
    }
  };
  let cancel = clock.after(POLL_MS, poll);
  core.onClose(() => cancel());
  firmLog.changed.on(tell);
  tell();
}

function keepDeskInStep(core: Core): void {
  const { firmLog, recorder } = core;
  let last: { desk: Desk; key: string } | null = null;
  const next = (): void => {
    if (recorder.closing) return;
    // Found in its turn, since events that still wait may be the very ones that are missing.
    recorder.recordFinding(() => {
      const { desk } = core;
      try {
        const event = desk && !firmLog.fault ? missingEvent(desk, firmLog.facts) : undefined;
        const key = `${event?.kind} ${event?.fact}`;
        // One that the desk did not take would be found for ever.
        const stuck = last?.desk === desk && last.key === key;
        last = desk && { desk, key };
        if (!event || stuck) return null;
        // A day's log may be hundreds of entries, which must not hold up the quotes.
        if (event.kind === 'logImported') setImmediate(next);
        else next();
        return event;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        core.warn(`${error.message}. Today's figures leave that import out`);
        return null;
      }
    });
  };
  firmLog.changed.on(next);
  recorder.recorded.on(({ kind }) => kind === 'dayOpened' && next());
  next();
}

export async function keepFirmLog(core: Core): Promise<void> {
  liftSettings(core.firmLog, core.settings, core.author);
  await lift(core);
  core.firmLog.waitMs = LOCK_WAIT_MS;
  watch(core);
  keepDeskInStep(core);
}
