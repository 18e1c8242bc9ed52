import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

function findRoot(from: string): string {
  if (existsSync(join(from, 'package.json'))) return from;
  if (dirname(from) === from) throw new Error(`no package.json above ${__dirname}`);
  return findRoot(dirname(from));
}

/** The same from the source, as in tests, and from the build. */
export const ROOT = findRoot(__dirname);

export const VERSION = (JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as { version: string })
  .version;

/** The built script of a process or thread in `src/main/hosts/entries`. */
export function entryPath(name: string): string {
  return join(ROOT, 'out', 'main', `${name}.js`);
}

export function defaultDataDir(): string {
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Bestfive');
  // Local, not roaming: SQLite must not sit on a profile that is synchronised over the network.
  if (process.platform === 'win32')
    return join(process.env.LOCALAPPDATA ?? join(homedir(), 'AppData', 'Local'), 'Bestfive');
  return join(process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'bestfive');
}
