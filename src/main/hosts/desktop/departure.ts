// Every way of leaving that the shell is told of. Each ends in `Workstation.close` or `sleep`, which cancel and log out.
import type { EventEmitter } from 'node:events';
import type { Clock } from '../../base/clock';
import { onLauncherStop, onStopSignal } from '../workstation/stop-requests';
import type { Workstation } from '../workstation/workstation';

/** Where nobody can be asked, a close that hangs must not keep the system or the console waiting. */
export const CLOSE_LIMIT_MS = 15_000;
const EXIT_FAULT = 3;

interface Preventable {
  preventDefault(): void;
}

/** The parts of Electron that leaving needs. */
export interface Shell {
  app: EventEmitter & { exit(code?: number): void };
  powerMonitor: EventEmitter;
  process: EventEmitter;
  clock: Clock;
  windowCount(): number;
  rememberWindows(): void;
  /** Asks where quotes are live. */
  mayQuit(): Promise<boolean>;
  showError(error: unknown): Promise<void>;
}

/** To be called before the first window opens. */
export function watchDeparture(workstation: Workstation, shell: Shell): void {
  const { app, powerMonitor, clock } = shell;
  let closing: Promise<unknown[]> | null = null;
  let asking = false;

  /** Resolves to what went wrong. The market comes first, and nothing that fails after it can hold it up. */
  const close = (): Promise<unknown[]> =>
    (closing ??= Promise.allSettled([
      workstation.close(),
      (async () => {
        shell.rememberWindows();
        await workstation.settings.saved();
      })(),
    ]).then((steps) =>
      steps.flatMap((step) => (step.status === 'rejected' ? [step.reason as unknown] : [])),
    ));

  const quit = async (): Promise<void> => {
    if (asking || closing) return;
    asking = true;
    if (!(await shell.mayQuit().finally(() => (asking = false)))) return;
    const errors = await close();
    for (const error of errors) await shell.showError(error);
    app.exit(errors.length > 0 ? EXIT_FAULT : 0);
  };
  const quitAfterAsking = (event: Preventable): void => {
    event.preventDefault();
    quit().catch(shell.showError);
  };

  const quitNow = (): void => {
    const cancel = clock.after(CLOSE_LIMIT_MS, () => app.exit(EXIT_FAULT));
    void close().then((errors) => {
      cancel();
      for (const error of errors) console.error(error);
      app.exit(errors.length > 0 ? EXIT_FAULT : 0);
    });
  };
  const delayShutdown = (event?: Preventable): void => {
    event?.preventDefault();
    quitNow();
  };

  app.on('before-quit', quitAfterAsking);
  app.on('browser-window-created', (_: unknown, window: EventEmitter) => {
    window.on('close', (event: Preventable) => shell.windowCount() > 1 || quitAfterAsking(event));
    // Windows tells only the windows of a log-off or a shutdown, and ends the process once `session-end` returns.
    window.on('query-session-end', delayShutdown);
    window.on('session-end', quitNow);
  });
  powerMonitor.on('shutdown', delayShutdown);
  powerMonitor.on('suspend', () => void workstation.sleep().catch(shell.showError));
  powerMonitor.on('resume', () => void workstation.wake().catch(shell.showError));
  onStopSignal(quitNow, shell.process);
  onLauncherStop(quitNow, shell.process);
}
