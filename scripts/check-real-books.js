// Checks the cap estimate on a few days of real quotes, which cannot be shipped: at noon, with earlier reports and
// without, at most one cap in six may lie below its band. That is the side that loses the day.
// Usage: node scripts/check-real-books.js FOLDER, which holds books.csv and venue-report.csv.
const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { parse } = require('csv-parse/sync');

const [books, report] = ['books.csv', 'venue-report.csv'].map((name) => join(process.argv[2], name));
const caps = 2 * parse(readFileSync(report), { columns: true }).length;

for (const flags of [['--no-history'], []]) {
  const command = [
    join(__dirname, '../bin/bestfive.js'),
    'backtest',
    books,
    '--venue-report',
    report,
    '--json',
  ];
  const { score } = JSON.parse(execFileSync(process.execPath, [...command, ...flags], { encoding: 'utf8' }));
  const history = flags.length > 0 ? 'With no reports' : 'With earlier reports';
  console.log(
    `${history}: of ${caps} caps, ${score.inside} in the band, ${score.below} below, ${score.above} above`,
  );
  if (score.caps !== caps || score.below > caps / 6) process.exitCode = 1;
}
