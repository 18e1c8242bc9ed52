import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import readExcelFile from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';

const [LOG, PEERS] = ['resources/samples/quotes.csv', 'resources/samples/peers.csv'];

test("a log's report has the figures that the same files give once they are imported", async () => {
  const dir = tempDir();
  const rowsOf = (name: string) =>
    parse(readFileSync(join(dir, name)), { bom: true, columns: true }) as Record<string, string>[];
  await runCommand('import', 'quotes', LOG, '--data-dir', dir);
  await runCommand('import', 'peers', PEERS, '--data-dir', dir);
  await runCommand('report', dir, '--out', join(dir, 'records.csv'), '--data-dir', dir);
  const written = await runCommand(
    'evaluate',
    LOG,
    '--peers',
    PEERS,
    '--json',
    '--out',
    join(dir, 'log.csv'),
  );
  expect(written.out).toBe((await runCommand('evaluate', LOG, '--peers', PEERS, '--json')).out);
  expect(rowsOf('log.csv')).toHaveLength(JSON.parse(written.out).days.length);
  // An import speaks only for the groups that it names, and `evaluate` takes a log as complete.
  const named = rowsOf('records.csv').filter((row) => row.source === 'import');
  expect(named.length).toBeGreaterThan(20);
  expect(rowsOf('log.csv')).toEqual(
    expect.arrayContaining(named.map((row) => ({ ...row, source: 'quotes' }))),
  );
});

test('it has the review, says that nothing was verified, and never takes the place of its log', async () => {
  const dir = tempDir();
  const log = join(dir, 'log.csv');
  copyFileSync(LOG, log);
  const write = (name: string) => runCommand('evaluate', log, '--to', '2022-03-14', '--out', join(dir, name));
  expect(await write('day.pdf')).toMatchObject({
    status: 0,
    out: expect.stringContaining('Daily compliance report'),
  });
  expect(readFileSync(join(dir, 'day.pdf'), 'latin1')).toMatch(/^%PDF/);
  await write('day.xlsx');
  const cells = JSON.stringify(await readExcelFile(join(dir, 'day.xlsx')));
  expect(cells).toContain('These figures are from log.csv, and not from sealed records.');
  expect(cells).toContain('Shortfall');
  expect(await write('day.doc')).toMatchObject({ status: 2, err: expect.stringContaining('must end in') });
  expect(await write('log.csv')).toMatchObject({
    status: 2,
    err: expect.stringContaining('one of the files to be read'),
  });
  expect(readFileSync(log)).toEqual(readFileSync(LOG));
});
