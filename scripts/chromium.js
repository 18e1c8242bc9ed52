// Finds a Chromium for the browser tests, and installs one where there is none.
const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { playwright } = require('./playwright');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
/** It builds no window or toolbar for each page, so tests prefer it. Benchmarks keep to the browser that users have. */
const HEADLESS_SHELL = 'chromium-headless-shell';
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
const DOWNLOAD_LIMIT_MS = 180_000;

function find(names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const playwrights = require('@playwright/test').chromium.executablePath();
  return [process.env.CHROMIUM_PATH, ...onPath, playwrights, ...USUAL_PLACES].find(
    (path) => path && existsSync(path),
  );
}

function installWithApt() {
  if (process.getuid?.() !== 0) return;
  const apt = (...args) => spawnSync('apt-get', args, { stdio: ['ignore', 'ignore', 'inherit'] });
  apt('update');
  apt('install', '-y', '--no-install-recommends', 'chromium');
  apt('install', '-y', '--no-install-recommends', HEADLESS_SHELL);
}

function chromiumPath({ forTests = false } = {}) {
  const names = forTests ? [HEADLESS_SHELL, ...NAMES] : NAMES;
  for (const install of [installWithApt, () => playwright(['install', 'chromium'], {}, DOWNLOAD_LIMIT_MS)]) {
    if (find(names)) break;
    console.error('Installing Chromium…');
    install();
  }
  if (find(names)) return find(names);
  console.error(
    'No Chromium was found, and none could be installed. Install Chromium or Chrome, or set CHROMIUM_PATH.',
  );
  process.exit(1);
}

module.exports = { chromiumPath };
