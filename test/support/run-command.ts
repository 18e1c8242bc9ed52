import { vi } from 'vitest';
import { runCli } from '../../src/main/hosts/cli/program';

/** A command leaves listeners for these on standard output, which outlives it here. */
const STREAM_EVENTS = ['error', 'close', 'end', 'finish'];

/** Runs `bestfive` in this process. */
export async function runCommand(...args: string[]) {
  const result = { status: 0, out: '', err: '' };
  const listeners = STREAM_EVENTS.map((event) => ({ event, before: process.stdout.listeners(event) }));
  const spies = [
    vi.spyOn(console, 'log').mockImplementation((text) => void (result.out += `${text}\n`)),
    vi.spyOn(console, 'error').mockImplementation((text) => void (result.err += `${text?.stack ?? text}\n`)),
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => Boolean((result.out += text))),
    vi.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((result.err += text))),
  ];
  try {
    await runCli(['node', 'bestfive', ...args]);
    return { ...result, status: Number(process.exitCode ?? 0) };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
    for (const { event, before } of listeners)
      for (const added of process.stdout.listeners(event))
        if (!before.includes(added)) process.stdout.off(event, added as () => void);
  }
}
