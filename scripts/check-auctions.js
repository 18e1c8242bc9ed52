// Checks `calc` against issuers' auction results, to the digits that they published.
// Usage: node scripts/check-auctions.js FILE, a file for `calc` with both figures and a `given` column.
const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { parse } = require('csv-parse/sync');

const [file] = process.argv.slice(2);
const command = [join(__dirname, '../bin/bestfive.js'), 'calc', file, '--json'];
const results = JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
const published = parse(readFileSync(file), { columns: true });

const faults = published.flatMap((row, index) => {
  const name = row.given === 'yield_pct' ? 'clean_price' : 'yield_pct';
  const ours = results[index][name].toFixed(row[name].split('.')[1]?.length ?? 0);
  return Number(ours) === Number(row[name])
    ? []
    : [`line ${index + 2}: ${name} is ${ours}, published ${row[name]}`];
});
console.log(
  [...faults, `${published.length - faults.length} of ${published.length} results match`].join('\n'),
);
process.exitCode = faults.length > 0 || published.length === 0 ? 1 : 0;
