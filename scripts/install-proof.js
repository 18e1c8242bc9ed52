// Installs the package outside the checkout, from its tarball and from a git URL, and uses each from another folder.
const assert = require('node:assert/strict');
const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const { cpSync, mkdirSync, mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join, relative } = require('node:path');
const { createInterface } = require('node:readline');
const { pathToFileURL } = require('node:url');
const { WebSocket } = require('ws');
const { version } = require('../package.json');

const root = join(__dirname, '..');
const LIMIT_MS = 120_000;

function npm(cwd, ...args) {
  const options = { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] };
  return execFileSync(process.execPath, [process.env.npm_execpath, '--loglevel=error', ...args], options);
}

/** Resolves when the terminal at that address shows the firm's quotes live at the practice venue. */
async function seesQuotes(address) {
  const { origin, host, search } = new URL(address);
  assert.match(await (await fetch(address)).text(), /<title>Bestfive/);
  const socket = new WebSocket(`ws://${host}/bridge${search}`, { origin });
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'subscribe', topic: 'status', key: '' }));
  for (let status; !(status?.link.state === 'up' && status.liveQuotes > 0);) {
    const [text] = await once(socket, 'message', { signal: AbortSignal.timeout(LIMIT_MS) });
    status = JSON.parse(text).updates[0].view;
  }
  socket.close();
}

async function startsTerminal([command, ...first], cwd) {
  const args = [...first, '--browser', '--no-open', '--data-dir', 'records'];
  const terminal = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'], timeout: LIMIT_MS });
  const exited = once(terminal, 'exit');
  try {
    const [address] = await Promise.race([once(createInterface(terminal.stdout), 'line'), exited]);
    await seesQuotes(address);
  } finally {
    terminal.kill();
    await exited;
  }
}

async function prove(name, spec, folder) {
  const [prefix, cwd] = [join(folder, 'prefix'), join(folder, 'elsewhere')];
  mkdirSync(cwd, { recursive: true });
  npm(cwd, 'install', '--global', '--prefix', prefix, spec);

  const installed = join(npm(cwd, 'root', '--global', '--prefix', prefix).trim(), 'bestfive');
  const command =
    process.platform === 'win32'
      ? [process.execPath, join(installed, 'bin', 'bestfive.js')]
      : [join(prefix, 'bin', 'bestfive')];
  const bestfive = (...args) =>
    execFileSync(command[0], [...command.slice(1), ...args], { cwd, encoding: 'utf8' });

  assert.equal(bestfive('--version').trim(), version);
  const { days } = JSON.parse(
    bestfive('evaluate', join(installed, 'resources', 'samples', 'quotes.csv'), '--json'),
  );
  assert.ok(days.some((day) => day.quotedSeconds > 0));
  await startsTerminal(command, cwd);
  bestfive('report', 'records', '--out', 'report.pdf');
  console.log(`From ${name}: it scores the sample, starts the terminal and writes a report.`);
}

/** A repository of the files as they stand, since the checkout may be shallow, uncommitted or no repository at all. */
function gitUrlOfCopy(folder) {
  const skipped = new Set(['.git', 'node_modules', 'out', 'dist', 'test-results']);
  cpSync(root, folder, { recursive: true, filter: (path) => !skipped.has(relative(root, path)) });
  const author = ['-c', 'user.name=Bestfive', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
  for (const args of [
    ['init', '-q'],
    ['add', '-A'],
    [...author, 'commit', '-qm', 'Install proof'],
  ]) {
    execFileSync('git', args, { cwd: folder, stdio: 'inherit' });
  }
  return `git+${pathToFileURL(folder)}`;
}

async function main() {
  const folder = mkdtempSync(join(tmpdir(), 'bestfive-install-'));
  try {
    const [{ filename }] = JSON.parse(npm(root, 'pack', '--json', '--pack-destination', folder));
    await prove('the tarball', join(folder, filename), join(folder, 'tarball'));
    await prove('a git URL', gitUrlOfCopy(join(folder, 'repository')), join(folder, 'git'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
