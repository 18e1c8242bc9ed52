// The inside of the venue's own process, whether Node or Electron started it.
import { InputError, messageOf } from '../../../shared/base/errors';
import { hostVenue, type HostedVenueOptions } from './venue-host';

export type ChildMessage = { accepted: true } | { url: string } | { error: string; badInput: boolean };

/** Electron's channel to the parent of a utility process. */
interface ParentPort {
  once(event: 'message', listener: (event: { data: unknown }) => void): void;
  postMessage(message: unknown): void;
}

const PARENT_CHECK_MS = 500;

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

export function runVenueChild(): void {
  const { parentPort } = process as { parentPort?: ParentPort };
  const tell = (message: ChildMessage): unknown =>
    parentPort ? parentPort.postMessage(message) : process.send?.(message);
  const start = (options: unknown): void => {
    hostVenue(
      { ...(options as HostedVenueOptions), onAccepted: () => tell({ accepted: true }) },
      { port: 0 },
    ).then(
      ({ url }) => tell({ url }),
      (error: unknown) => tell({ error: messageOf(error), badInput: error instanceof InputError }),
    );
  };
  if (parentPort) parentPort.once('message', ({ data }) => start(data));
  else process.once('message', start);

  // Its state is always written, so the venue may end at any moment. A utility process gets no `disconnect`.
  const parent = process.ppid;
  process.on('disconnect', () => process.exit());
  setInterval(() => isAlive(parent) || process.exit(), PARENT_CHECK_MS);
  // The console's signals reach the whole process group; the terminal ends the venue once it has logged out.
  for (const signal of ['SIGINT', 'SIGHUP', 'SIGBREAK']) process.on(signal, () => {});
}
