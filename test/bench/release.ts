// The release, built from the git history, as a baseline that runs in the same minutes as the checkout.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/main/base/paths';

export const RELEASE = 'c25e4e8';

/**
 * Builds the release under `folder`, once, against the checkout's packages, and returns its command line's script.
 * Run that with Node. Its `bin/bestfive.js` would install the release's packages over the checkout's.
 */
export function buildRelease(folder: string): string {
  const root = join(folder, `release-${RELEASE}`);
  const cli = join(root, 'out/main/cli.js');
  if (existsSync(cli)) return cli;
  if (spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: ROOT }).status !== 0) {
    throw new Error(
      `release ${RELEASE} is not in the git history of ${ROOT}: use a full clone, or run "git fetch --unshallow"`,
    );
  }
  mkdirSync(root, { recursive: true });
  const archive = execFileSync('git', ['archive', RELEASE], { cwd: ROOT, maxBuffer: 1e9 });
  execFileSync('tar', ['-x'], { cwd: root, input: archive });
  const packages = realpathSync(join(ROOT, 'node_modules'));
  symlinkSync(packages, join(root, 'node_modules'), 'junction');
  const builder = join(packages, 'electron-vite/bin/electron-vite.js');
  execFileSync(process.execPath, [builder, 'build', '--logLevel', 'error'], { cwd: root, stdio: 'inherit' });
  return cli;
}
