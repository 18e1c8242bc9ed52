// Electron's npm package comes without its binary, and has a script that fetches it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sum } from '../../../shared/base/collections';
import { every, systemClock, type Clock } from '../../base/clock';
import { retryInUse } from '../../base/in-use';

const STALLED_MS = 8000;

type Download = { binary: string } | { cannotRun: string };

export function binaryIn(folder: string): string | null {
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

/** The script uses a proxy only when told to, and does not know npm's. */
function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (env.HTTPS_PROXY || env.https_proxy || env.HTTP_PROXY || env.http_proxy)
    return { ELECTRON_GET_USE_PROXY: '1' };
  const npms = env.npm_config_https_proxy || env.npm_config_proxy;
  return npms ? { ELECTRON_GET_USE_PROXY: '1', HTTPS_PROXY: npms } : {};
}

/** A firewall may drop packets without an answer, so a download that stands still is ended. */
export async function downloadElectron(folder: string, clock: Clock = systemClock): Promise<Download> {
  const scratch = mkdtempSync(join(tmpdir(), 'bestfive-electron-'));
  const proxy = proxySettings(process.env);
  const env = { ...process.env, ...proxy, TMPDIR: scratch, TEMP: scratch, TMP: scratch };
  const installer = spawn(process.execPath, [join(folder, 'install.js')], {
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let errors = '';
  installer.stderr.on('data', (text) => (errors += String(text)));
  let bytes = 0;
  const stopWatching = every(clock, STALLED_MS, () => {
    const before = bytes;
    bytes = bytesUnder(scratch) + bytesUnder(join(folder, 'dist'));
    if (bytes === before) installer.kill();
    else if (before === 0) console.error('Downloading Electron…');
  });
  await once(installer, 'close').finally(stopWatching);
  await retryInUse(() => rm(scratch, { recursive: true, force: true }));
  const binary = binaryIn(folder);
  if (binary) return { binary };
  const cause = installer.killed
    ? `nothing arrived for ${STALLED_MS / 1000} s`
    : (/^\w*Error\b.*/m.exec(errors)?.[0] ?? errors.trim().split('\n')[0]) || 'its installer gave no reason';
  const advice = proxy.ELECTRON_GET_USE_PROXY ? '' : '; behind a proxy, set HTTPS_PROXY';
  return { cannotRun: `Electron's binary could not be downloaded: ${cause.trim()}${advice}` };
}
