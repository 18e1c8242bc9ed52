const { spawnSync } = require('node:child_process');

/** Runs Playwright's command line, and returns its exit status. */
function playwright(args, env = {}, timeout = undefined) {
  const options = { stdio: 'inherit', env: { ...process.env, ...env }, timeout };
  return spawnSync(process.execPath, [require.resolve('@playwright/test/cli'), ...args], options).status ?? 1;
}

module.exports = { playwright };
