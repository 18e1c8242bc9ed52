// Starts the Electron app from the command line, or finds out soon why it cannot run here.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { sum } from '../../../shared/base/collections';
import { every, systemClock, type Clock } from '../../base/clock';
import { ROOT } from '../../base/paths';

/** The app prints this once Electron itself is running. */
export const READY_LINE = 'Bestfive is opening its window.';
const READY_LIMIT_MS = 30_000;
const STALLED_MS = 8000;

export type Launch = { exitCode: number } | { cannotRun: string };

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

function binaryIn(folder: string): string | null {
  const pathFile = join(folder, 'path.txt');
  const binary = existsSync(pathFile) ? join(folder, 'dist', readFileSync(pathFile, 'utf8').trim()) : null;
  return binary && existsSync(binary) ? binary : null;
}

function bytesUnder(path: string): number {
  const stat = statSync(path, { throwIfNoEntry: false });
  return stat?.isDirectory()
    ? sum(readdirSync(path), (name) => bytesUnder(join(path, name)))
    : (stat?.size ?? 0);
}

/** Runs Electron's own installer. A firewall may drop packets without an answer, so a download that stands still is ended. */
export async function downloadElectron(folder: string, clock: Clock = systemClock): Promise<string | null> {
  const scratch = mkdtempSync(join(tmpdir(), 'bestfive-electron-'));
  const env = { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch };
  const installer = spawn(process.execPath, [join(folder, 'install.js')], { env, stdio: 'ignore' });
  let bytes = 0;
  const stopWatching = every(clock, STALLED_MS, () => {
    const before = bytes;
    bytes = bytesUnder(scratch) + bytesUnder(join(folder, 'dist'));
    if (bytes === before) installer.kill();
    else if (before === 0) console.error('Downloading Electron…');
  });
  await once(installer, 'exit');
  stopWatching();
  rmSync(scratch, { recursive: true, force: true });
  return binaryIn(folder);
}

function runApp(binary: string, args: string[]): Promise<Launch> {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const app = spawn(binary, [ROOT, ...args], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = (): void => void app.kill();
  let ready = false;
  let early = '';
  const cancel = systemClock.after(READY_LIMIT_MS, () => app.kill('SIGKILL'));
  app.stdout.on('data', (text: Buffer) => {
    process.stdout.write(text);
    if (ready || !text.includes(READY_LINE)) return;
    ready = true;
    cancel();
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
  app.stderr.on('data', (text: Buffer) => (ready ? process.stderr.write(text) : (early += String(text))));
  return new Promise<Launch>((resolve) => {
    app.on('error', (error) => resolve({ cannotRun: error.message }));
    app.on('close', (code) => {
      // Chromium starts each line of its log with a bracket of process details.
      const cause = early
        .trim()
        .split('\n')[0]
        ?.replace(/^\[.*?\] /, '');
      resolve(ready ? { exitCode: code ?? 0 } : { cannotRun: cause || 'Electron did not start' });
    });
  }).finally(cancel);
}

export async function launchDesktop(args: string[]): Promise<Launch> {
  if (!hasDisplay()) return { cannotRun: 'there is no display' };
  if (process.env.ELECTRON_PATH) return runApp(process.env.ELECTRON_PATH, args);
  const folder = electronPackage();
  if (!folder) return { cannotRun: 'the electron package is not installed' };
  const binary = binaryIn(folder) ?? (await downloadElectron(folder));
  return binary ? runApp(binary, args) : { cannotRun: "Electron's binary could not be downloaded" };
}
