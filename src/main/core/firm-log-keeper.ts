// A terminal's side of the firm log: it lifts what is missing, watches the file, and keeps the desk in step.
import { stat } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { missingEvent, type ImportedPart } from '../../shared/audit/firm-log/day-events';
import type { Author } from '../../shared/audit/firm-log/fact';
import { messageOf } from '../../shared/base/errors';
import type { Desk } from '../../shared/desk/desk';
import { every } from '../base/clock';
import { CancelledError } from '../base/job';
import { liftFiles, liftSettings, mustLift } from '../storage/records/open-firm-log';
import type { FirmLog } from '../storage/firm-log/firm-log';
import type { OffThreadLog } from '../storage/firm-log/off-thread';
import type { Recorder } from './recorder';
import type { Station } from './station';

type Core = Station & { firmLog: FirmLog; logWriter: OffThreadLog; recorder: Recorder; author: Author };

const POLL_MS = 1000;
/** A pull waits behind a write that waits for a lock. */
const LOCK_WAIT_MS = 200;

async function lift(core: Core): Promise<void> {
  const { firmLog, recorder } = core;
  const closing = new AbortController();
  const lifting = async (idle = false): Promise<void> =>
    (await liftFiles(firmLog, core.author, { signal: closing.signal, idle })).forEach((text) =>
      core.warn(text),
    );
  // A day in progress cannot go on without the firm's rules. A new one waits too, but the logon and a pull need not.
  if (mustLift(firmLog)) return core.desk && !recorder.sealed ? lifting(true) : recorder.holdFor(lifting);
  const done = lifting().catch((error: unknown) => {
    if (!(error instanceof CancelledError))
      core.warn(`The firm log was not brought up to date: ${messageOf(error)}`);
  });
  core.onClose(() => (closing.abort(), done));
}

/** The chain is read again whenever the file has changed, and never on this thread. */
function watch(core: Core): void {
  const { firmLog, logWriter, clock } = core;
  const tell = (): void => void (firmLog.fault && core.warn(firmLog.fault));
  let seen = '';
  let looking: Promise<void> | null = null;
  const look = async (): Promise<void> => {
    const stamp = await stat(firmLog.path, { bigint: true }).then(
      ({ ino, size, mtimeNs, ctimeNs }) => `${ino} ${size} ${mtimeNs} ${ctimeNs}`,
      messageOf,
    );
    // With the head, since a file may be made and deleted between two looks.
    if (`${stamp} ${firmLog.head}` !== seen && (await logWriter.refresh())) seen = `${stamp} ${firmLog.head}`;
    // What it found may have imports to be read for the desk.
    await logWriter.idle();
  };
  // The log has only just been read, and the first look takes a thread.
  let starting = Boolean(core.host.firstScreen);
  void core.host.firstScreen?.then(() => (starting = false));
  const stop = every(clock, POLL_MS, () => {
    if (looking || starting) return;
    looking = look()
      .catch((error: unknown) => core.warn(`The firm log cannot be read: ${messageOf(error)}`))
      .finally(() => (looking = null));
    core.inBackground(looking);
  });
  core.onClose(() => (stop(), looking));
  firmLog.changed.on(tell);
  tell();
}

/** Gives the first of the parts that are wanted, once their bodies are read. `then` runs when they are. */
function partLoader(core: Core, then: () => void): (wanted: ImportedPart[]) => ImportedPart | undefined {
  let ready: ImportedPart[] = [];
  let loading = false;
  return (wanted) => {
    if (ready.length > 0 && ready[0]?.id === wanted[0]?.id) return ready.shift();
    if (loading) return undefined;
    loading = true;
    const loaded = core.logWriter.load(wanted).finally(() => (loading = false));
    core.inBackground(
      loaded.then(
        (parts) => {
          ready = parts as ImportedPart[];
          then();
        },
        (error: unknown) => core.warn(`${messageOf(error)}. Today's figures leave its imports out`),
      ),
    );
    return undefined;
  };
}

function keepDeskInStep(core: Core): void {
  const { firmLog, recorder } = core;
  const loaded = partLoader(core, () => next());
  let last: { desk: Desk; key: string } | null = null;
  const next = (): void => {
    if (recorder.closing) return;
    // Found in its turn, since events that still wait may be the very ones that are missing.
    recorder.recordFinding(() => {
      const { desk } = core;
      const event = desk && !firmLog.fault ? missingEvent(desk, firmLog.facts, loaded) : undefined;
      if (!event) return null;
      const key = `${event.kind} ${event.fact}`;
      // One that the desk did not take would be found for ever.
      const stuck = last?.desk === desk && last.key === key;
      last = desk && { desk, key };
      if (stuck) return null;
      // A day's log may be hundreds of entries, which must not hold up the quotes.
      if (event.kind === 'logImported') core.inBackground(nextTurn().then(next));
      else next();
      return event;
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
  core.onClose(() => core.logWriter.idle());
  watch(core);
  keepDeskInStep(core);
}
