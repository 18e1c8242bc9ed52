// Installs and builds whatever a checkout lacks. It runs before any dependency exists, so it uses none.
const { spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { existsSync, readFileSync, readdirSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { isLinkedClone } = require('./git-install');

const root = join(__dirname, '..');
const BUILD_INPUTS = [
  'src',
  'resources',
  'package.json',
  'electron.vite.config.ts',
  'scripts/fast-spread.mts',
];

function run(what, command, args, options = {}) {
  console.error(`${what}…`);
  // Standard output is left to the command that follows, which may be printing JSON.
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`${what} failed: ${error?.message ?? 'see the lines above'}.`);
  process.exit(1);
}

function whenChanged(stampFile, inputs, work) {
  const path = join(root, stampFile);
  const stamp = createHash('sha256').update(inputs).digest('hex');
  if (existsSync(path) && readFileSync(path, 'utf8').includes(stamp)) return;
  work();
  writeFileSync(path, stamp);
}

function listing(path) {
  const stat = statSync(join(root, path));
  if (!stat.isDirectory()) return `${path} ${stat.size} ${stat.mtimeMs}\n`;
  return readdirSync(join(root, path))
    .map((name) => listing(join(path, name)))
    .join('');
}

/** npm runs this script after its own install, which is also how a git URL gets built. */
function calledByInstall() {
  const { npm_lifecycle_event: event, npm_command: command } = process.env;
  return event === 'prepare' && (command === 'ci' || command === 'install');
}

function install() {
  // An outer `npm install --global` or `npm pack --dry-run` hands its options down.
  const options = '--include=dev --global=false --dry-run=false --loglevel=error';
  run('Installing dependencies', `npm ci ${options}`, [], { shell: true });
}

function prepare() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Bestfive needs Node 20.19 or later; this is ${process.version}.`);
    process.exit(2);
  }
  const builder = join(root, 'node_modules/electron-vite/bin/electron-vite.js');
  // The SQLite driver that Node 20 uses is compiled for one Node version.
  const installed = readFileSync(join(root, 'package-lock.json'), 'utf8') + process.versions.modules;
  whenChanged('node_modules/.bestfive-installed', installed, () => {
    if (!calledByInstall() || !existsSync(builder)) install();
  });
  whenChanged('out/main/.built', BUILD_INPUTS.map(listing).join(''), () =>
    run('Building', process.execPath, [builder, 'build', '--logLevel', 'error']),
  );
  if (isLinkedClone(root)) run('Copying', 'npm install --global --install-links .', [], { shell: true });
}

module.exports = { prepare };
if (require.main === module) prepare();
