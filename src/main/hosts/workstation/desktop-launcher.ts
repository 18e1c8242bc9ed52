// Starts the Electron app from the command line, or finds out soon why it cannot run here.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { systemClock } from '../../base/clock';
import { ROOT } from '../../base/paths';
import { binaryIn, downloadElectron } from './electron-download';
import { onStopSignal, STOP_MESSAGE } from './stop-requests';

/** The app prints this once Electron itself is running. */
export const READY_LINE = 'Bestfive is opening its window.';
const READY_LIMIT_MS = 30_000;
const EXIT_FAULT = 3;

type Launch = { exitCode: number } | { cannotRun: string };

export function hasDisplay(env = process.env): boolean {
  return (
    process.platform === 'win32' ||
    process.platform === 'darwin' ||
    Boolean(env.DISPLAY || env.WAYLAND_DISPLAY)
  );
}

function electronPackage(): string | null {
  const folders = createRequire(join(ROOT, 'package.json')).resolve.paths('electron') ?? [];
  const manifest = folders.map((folder) => join(folder, 'electron', 'package.json')).find(existsSync);
  return manifest ? dirname(manifest) : null;
}

function runApp(binary: string, args: string[]): Promise<Launch> {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  // Apart from the console, whose Ctrl+C or closing would end the app before it has logged out.
  const app = spawn(binary, [ROOT, ...args], {
    env: { ...env, ELECTRON_NO_ATTACH_CONSOLE: '1' },
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  let stopped = false;
  const stopListening = onStopSignal(() => {
    stopped = true;
    // It fails only where the app has ended already.
    app.send(STOP_MESSAGE, () => {});
  });
  let ready = false;
  let early = '';
  const cancel = systemClock.after(READY_LIMIT_MS, () => app.kill('SIGKILL'));
  app.stdout?.on('data', (text: Buffer) => {
    process.stdout.write(text);
    if (ready || !text.includes(READY_LINE)) return;
    ready = true;
    cancel();
  });
  app.stderr?.on('data', (text: Buffer) => (ready ? process.stderr.write(text) : (early += String(text))));
  return new Promise<Launch>((resolve) => {
    app.on('error', (error) => resolve({ cannotRun: error.message }));
    app.on('close', (code) => {
      // Chromium starts each line of its log with a bracket of process details.
      const cause = early
        .trim()
        .split('\n')[0]
        ?.replace(/^\[.*?\] /, '');
      resolve(
        ready || stopped
          ? { exitCode: code ?? EXIT_FAULT }
          : { cannotRun: cause || 'Electron did not start' },
      );
    });
  }).finally(() => {
    cancel();
    stopListening();
  });
}

export async function launchDesktop(args: string[]): Promise<Launch> {
  if (!hasDisplay()) return { cannotRun: 'there is no display' };
  if (process.env.ELECTRON_PATH) return runApp(process.env.ELECTRON_PATH, args);
  const folder = electronPackage();
  if (!folder) return { cannotRun: 'the electron package is not installed' };
  const binary = binaryIn(folder);
  const found = binary ? { binary } : await downloadElectron(folder);
  return 'binary' in found ? runApp(found.binary, args) : found;
}
