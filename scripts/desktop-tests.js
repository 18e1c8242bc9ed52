const { existsSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { playwright } = require('./playwright');

// Asking the package for its binary would start a download.
const downloaded = existsSync(join(dirname(require.resolve('electron')), 'path.txt'));
const binary = process.env.ELECTRON_PATH || (downloaded && require('electron'));
if (!binary) {
  console.log('Desktop tests skipped: there is no Electron binary. Set ELECTRON_PATH to one.');
  process.exit(0);
}
process.exit(playwright(['test', ...process.argv.slice(2), '--project=desktop'], { ELECTRON_PATH: binary }));
