// The process that is measured. It is bundled as the product is, because tsx wraps every closure to name it.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/main/base/paths';
import type { Tasks } from './subject/main';

/** Inside the checkout, where the bundle finds the packages and the product's threads. */
const BUNDLE_DIR = join(ROOT, 'out', 'bench');

export type Subject = {
  [Name in keyof Tasks]: (...args: Parameters<Tasks[Name]>) => Promise<Awaited<ReturnType<Tasks[Name]>>>;
};

/** Returns what removes the bundle. */
export async function bundleSubject() {
  const { build } = await import('vite');
  const { fastSpread } = await import('../../scripts/fast-spread.mts');
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [fastSpread()],
    build: {
      ssr: join(__dirname, 'subject/main.ts'),
      outDir: BUNDLE_DIR,
      target: 'node18',
      rolldownOptions: { output: { format: 'cjs', entryFileNames: 'main.js' } },
    },
  });
  return () => rmSync(BUNDLE_DIR, { recursive: true, force: true });
}

/** Each use has a new process, so that nothing is warm from another row. With BENCH_PROFILES, it is profiled there. */
export async function withSubject<T>(use: (subject: Subject) => Promise<T>) {
  const profiles = process.env.BENCH_PROFILES;
  const execArgv = ['--expose-gc', ...(profiles ? ['--cpu-prof', `--cpu-prof-dir=${profiles}`] : [])];
  const child = fork(join(BUNDLE_DIR, 'main.js'), { execArgv });
  const exited = once(child, 'exit');
  const call = async (name: string, args: unknown[]) => {
    child.send({ name, args });
    const died = exited.then(() => Promise.reject(new Error(`the measured process ended during ${name}`)));
    const [{ result }] = await Promise.race([once(child, 'message'), died]);
    return result;
  };
  const taskNamed =
    (_: object, name: string) =>
    (...args: unknown[]) =>
      call(name, args);
  try {
    return await use(new Proxy({}, { get: taskNamed }) as Subject);
  } finally {
    if (child.connected) child.disconnect();
    await exited;
  }
}
