const { chromiumPath } = require('./chromium');
const { playwright } = require('./playwright');

process.exit(
  playwright(['test', ...process.argv.slice(2), '--project=browser'], {
    CHROMIUM_PATH: chromiumPath({ forTests: true }),
  }),
);
