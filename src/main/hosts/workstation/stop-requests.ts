import type { EventEmitter } from 'node:events';

/** Ctrl+C, `kill`, a closed console, and Ctrl+Break on Windows. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'];

/** What the launcher sends to the app. On Windows a signal to another process ends it outright. */
export const STOP_MESSAGE = 'stop';

/** `npm start` passes on a signal that the console has already sent, so `stop` may run twice. Returns what ends it. */
export function onStopSignal(stop: () => void, source: EventEmitter = process): () => void {
  for (const signal of STOP_SIGNALS) source.on(signal, stop);
  return () => STOP_SIGNALS.forEach((signal) => source.off(signal, stop));
}

/** Calls `stop` when the launcher asks for it or is gone. */
export function onLauncherStop(
  stop: () => void,
  source: EventEmitter & { connected?: boolean } = process,
): void {
  source.on('message', (message) => message === STOP_MESSAGE && stop());
  source.on('disconnect', stop);
  if (source.connected === false) stop();
}
