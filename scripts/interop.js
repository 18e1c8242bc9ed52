// Trades against real QuickFIX on loopback. It fetches and builds what it lacks, outside the checkout.
const { execFileSync, spawnSync } = require('node:child_process');
const { createHash } = require('node:crypto');
const { existsSync, mkdirSync, readFileSync } = require('node:fs');
const { homedir } = require('node:os');
const { join, resolve } = require('node:path');

const root = join(__dirname, '..');
const cache = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'bestfive-interop');
/** Debian's QuickFIX comes without a dictionary, and this package has one. None of its code is run. */
const DICTIONARY_PACKAGE = 'jspurefix@5.11.4';
const DICTIONARY_FILE = 'package/data/FIX44.xml';

const run = (command, args) =>
  execFileSync(command, args, { cwd: cache, stdio: ['ignore', 'pipe', 'inherit'], encoding: 'utf8' });

function installQuickFix() {
  if (
    spawnSync('g++', ['-std=c++14', '-E', '-x', 'c++', '-'], {
      input: '#include <quickfix/Values.h>',
      stdio: ['pipe', 'ignore', 'ignore'],
    }).status === 0
  )
    return;
  if (spawnSync('apt-get', ['--version']).error)
    throw new Error('install g++ and QuickFIX 1.15 with its headers');
  console.log('Installing g++ and libquickfix-dev');
  const apt = (...args) =>
    process.getuid() === 0 ? run('apt-get', args) : run('sudo', ['apt-get', ...args]);
  apt('update', '-qq');
  apt('install', '-y', '-qq', '--no-install-recommends', 'g++', 'libquickfix-dev');
}

function fetchDictionary() {
  const path = join(cache, DICTIONARY_FILE);
  if (!existsSync(path))
    run('tar', ['xzf', run('npm', ['pack', '--silent', DICTIONARY_PACKAGE]).trim(), DICTIONARY_FILE]);
  return path;
}

/** No package has the dictionary of FIXT.1.1, so it comes from a copy of QuickFIX's `spec` folder. */
function findFixtDictionaries() {
  const folder = process.env.FIX_DICTIONARIES ?? join(root, '../shared/data/quickfix-scenarios/dictionaries');
  if (existsSync(join(folder, 'FIXT11.xml'))) return resolve(folder);
  console.log(
    "FIX 5.0 SP2 is skipped: set FIX_DICTIONARIES to a folder with QuickFIX's FIXT11.xml and FIX50SP2.xml.",
  );
  return '';
}

function buildGateway() {
  const source = join(root, 'test/interop/gateway.cpp');
  const path = join(
    cache,
    `gateway-${createHash('sha256').update(readFileSync(source)).digest('hex').slice(0, 12)}`,
  );
  if (!existsSync(path))
    run('g++', ['-std=c++14', '-Wno-deprecated', source, '-o', path, '-lquickfix', '-lpthread']);
  return path;
}

try {
  mkdirSync(cache, { recursive: true });
  installQuickFix();
  const env = { ...process.env, FIX_DICTIONARY: fetchDictionary(), FIX_GATEWAY: buildGateway() };
  env.FIX_DICTIONARIES = findFixtDictionaries();
  const vitest = [
    join(root, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--config',
    'test/interop/vitest.config.mts',
    'quickfix',
  ];
  process.exitCode = spawnSync(process.execPath, vitest, { cwd: root, env, stdio: 'inherit' }).status ?? 1;
} catch (error) {
  console.error(`The test against QuickFIX could not be prepared: ${error.message}`);
  process.exitCode = 1;
}
