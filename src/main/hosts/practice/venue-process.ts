// Starts the practice venue as a process of its own, which ends with this one.
import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { InputError } from '../../../shared/base/errors';
import { entryPath } from '../../base/paths';
import type { ChildMessage } from './venue-child';
import type { HostedVenueOptions } from './venue-host';

/** What Electron's `utilityProcess.fork` returns. */
export interface VenueChild {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (message: unknown) => void): unknown;
  on(event: 'exit', listener: (code: number | null) => void): unknown;
  kill(): unknown;
}

interface VenueProcessOptions extends Omit<HostedVenueOptions, 'participants'> {
  participant: string;
  /** Called if the venue ends without having been stopped. */
  onExit(reason: string): void;
  /** Electron passes `utilityProcess.fork`, since an installed app cannot run as Node. */
  fork?: (script: string) => VenueChild;
}

interface VenueProcess {
  url: string;
  secret: string;
  stop(): Promise<void>;
}

function forkNode(script: string): VenueChild {
  const child = fork(script, { execArgv: [], stdio: ['ignore', 'ignore', 'inherit', 'ipc'] });
  // A process that could not be started, or died before its first message, has only this to say.
  child.on('error', () => child.emit('exit', null));
  return {
    postMessage: (message) => child.send(message as object),
    on: (event: string, listener: (value: never) => void) => child.on(event, listener as () => void),
    kill: () => child.kill(),
  };
}

export async function startVenueProcess(options: VenueProcessOptions): Promise<VenueProcess> {
  const { participant, onAccepted, onExit, fork: start = forkNode, ...hosted } = options;
  const secret = randomBytes(24).toString('base64url');
  const child = start(entryPath('venue'));
  const exited = new Promise<string>((resolve) => {
    child.on('exit', (code) =>
      resolve(`The practice venue ended${code === null ? '' : ` with code ${code}`}`),
    );
  });
  const answered = new Promise<Exclude<ChildMessage, { accepted: true }>>((resolve) => {
    child.on('message', (data) => {
      const message = data as ChildMessage;
      if ('accepted' in message) onAccepted?.();
      else resolve(message);
    });
  });
  // By message, since any user can read a process's arguments.
  child.postMessage({ ...hosted, participants: [{ participant, secret }] } satisfies HostedVenueOptions);

  let stopping = false;
  const stop = async (): Promise<void> => {
    stopping = true;
    child.kill();
    await exited;
  };
  const answer = await Promise.race([answered, exited.then((error) => ({ error, badInput: false }))]);
  if ('error' in answer) {
    await stop();
    throw answer.badInput ? new InputError(answer.error) : new Error(answer.error);
  }
  void exited.then((reason) => stopping || onExit(reason));
  return { url: answer.url, secret, stop };
}
