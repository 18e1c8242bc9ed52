// Compares `bestfive calc` with reference figures. Usage: node scripts/check-bond-math.js FOLDER
const { execFileSync } = require('node:child_process');
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { parse } = require('csv-parse/sync');

const [folder] = process.argv.slice(2);
const COMPUTED = [
  ['yield_pct', 'yield_pct', 1e-7],
  ['accrued_per_100', 'accrued_per_100', 1e-9],
  ['modified_duration', 'modified_duration', 1e-8],
];
// Each file with the date that `calc` is given, and each figure's column and tolerance.
const FILES = [
  ['bond-math.csv', 'trade_date', COMPUTED],
  ['bond-math-conventions.csv', 'settlement_date', COMPUTED],
  [
    'published-yields.csv',
    'settlement_date',
    [
      ['yield_pct', 'published_yield_pct', 0.01],
      ['accrued_per_100', 'published_accrued_per_100', 0.5e-5],
    ],
  ],
];

function calculated(rows, date) {
  const names = ['class', 'coupon', 'maturity', date, 'clean_price'];
  const scratch = mkdtempSync(join(tmpdir(), 'bestfive-'));
  try {
    const input = join(scratch, 'bonds.csv');
    writeFileSync(input, [names, ...rows.map((row) => names.map((name) => row[name]))].join('\n'));
    const rulebook = join(folder, 'conventions-rulebook.json');
    const command = ['bin/bestfive.js', 'calc', input, '--rulebook', rulebook, '--json'];
    return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

for (const [file, date, figures] of FILES) {
  const rows = parse(readFileSync(join(folder, file)), { columns: true });
  const results = calculated(rows, date);
  const faults = rows.flatMap((row, at) => {
    const result = results[at];
    const off = figures.filter(
      ([ours, theirs, most]) => row[theirs] !== '' && !(Math.abs(result[ours] - row[theirs]) <= most),
    );
    if (result.settlement_date !== row.settlement_date) off.push(['settlement_date', 'settlement_date']);
    return off.map(([ours, theirs]) => `  line ${at + 2}: ${ours} is ${result[ours]}, not ${row[theirs]}`);
  });
  console.log(
    [`${file}: ${rows.length} rows, ${faults.length} differences`, ...faults.slice(0, 5)].join('\n'),
  );
  if (faults.length > 0 || rows.length === 0) process.exitCode = 1;
}
