import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { entryPath } from '../../src/main/base/paths';

/** Runs the built command, and returns its standard output. */
export function bestfive(...args: string[]) {
  return execFileSync(process.execPath, [entryPath('cli'), ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    stdio: 'pipe',
  });
}

/** Starts the terminal as a user on a machine without a display would. */
export async function startTerminal(...args: string[]) {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const browserOnly = process.platform === 'linux' ? [] : ['--browser'];
  const child = spawn(process.execPath, [entryPath('cli'), '--no-open', ...browserOnly, ...args], { env });
  const exited = once(child, 'exit');
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const failed = exited.then(() => Promise.reject(new Error(`the terminal ended: ${errors}`)));
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
  return {
    url: url as string,
    errors: () => errors,
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}
