import { expect, test } from 'vitest';
import { runCommand } from '../../../support/run-command';
import { samplePath } from '../files/support';

test('evaluate passes on its options, and prints JSON alone', async () => {
  const files = ['peers', 'venue-report', 'exemptions', 'instruments'].flatMap((it) => [
    `--${it}`,
    samplePath(`${it}.csv`),
  ]);
  const switches = ['--reading', 'hiddenSize=counts', '--pass-mark', 'BE-OLO=70%', '--to', '2022-03-14'];
  const { status, out } = await runCommand(
    'evaluate',
    samplePath('quotes.csv'),
    ...files,
    ...switches,
    '--json',
  );
  const result = JSON.parse(out);
  expect(status).toBe(0);
  expect(result).toMatchObject({ from: '2022-03-14', to: '2022-03-14', readings: { hiddenSize: 'counts' } });
  expect(result.days).toHaveLength(7);
  expect(result.quarters[0]).toMatchObject({ group: 'BE-OLO', passMark: 0.7, partial: true });
});

test('calc prints a table', async () => {
  expect((await runCommand('calc', samplePath('bonds.csv'))).out).toMatch(
    /DKB +0\.250 +2052-11-15 +2022-04-20 +76\.400000/,
  );
});

test.each([
  [samplePath('peers.csv')],
  [samplePath('quotes.csv'), '--reading', 'hiddenSize=maybe'],
  [samplePath('quotes.csv'), '--from', '15/03/2022'],
])('bad input or usage exits 2 and prints no result', async (...args) => {
  expect(await runCommand('evaluate', ...args)).toMatchObject({ status: 2, out: '' });
});
