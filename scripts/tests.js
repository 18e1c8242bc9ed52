// Runs the unit tests and the browser tests side by side, so that each has the cores while the other waits.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const { constants, setPriority } = require('node:os');
const { dirname, join } = require('node:path');

async function main() {
  // On Linux the terminal reads past days below its own priority, and busy cores would starve those threads.
  // From the lowest priority they can go no lower.
  if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);
  const vitest = join(dirname(require.resolve('vitest/package.json')), 'vitest.mjs');
  const unit = spawn(process.execPath, [vitest, 'run'], { stdio: 'inherit' });
  const browser = spawn(process.execPath, [join(__dirname, 'browser-tests.js')], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ends = [unit, browser].map(async (child) => (await once(child, 'close'))[0]);

  // The browser's report is held back until the other is complete.
  const held = [];
  let show = (text) => held.push(text);
  browser.stdout.on('data', (text) => show(text));
  await ends[0];
  show = (text) => process.stdout.write(text);
  held.forEach((text) => show(text));

  const statuses = await Promise.all(ends);
  const failed = ['unit', 'browser'].filter((_, index) => statuses[index] !== 0);
  if (failed.length === 0) return;
  console.error(`The ${failed.join(' and the ')} tests failed.`);
  process.exitCode = 1;
}

void main();
