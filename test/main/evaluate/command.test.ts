import { afterEach, expect, test, vi } from 'vitest';
import { runCli } from '../../../src/main/cli/program';
import { samplePath } from '../imports/support';

async function run(...args: string[]) {
  const [out, errors] = [vi.spyOn(console, 'log'), vi.spyOn(console, 'error')].map((it) =>
    it.mockReturnValue(),
  );
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  await runCli(['node', 'bestfive', ...args]);
  return {
    status: process.exitCode ?? 0,
    out: out.mock.calls.join('\n'),
    errors: errors.mock.calls.join('\n'),
  };
}

afterEach(() => {
  process.exitCode = undefined;
  vi.restoreAllMocks();
});

test('evaluate passes on its options, and prints JSON alone', async () => {
  const files = ['peers', 'venue-report', 'exemptions', 'instruments'].flatMap((it) => [
    `--${it}`,
    samplePath(`${it}.csv`),
  ]);
  const switches = ['--reading', 'hiddenSize=counts', '--pass-mark', 'BE-OLO=70%', '--to', '2022-03-14'];
  const { status, out } = await run('evaluate', samplePath('quotes.csv'), ...files, ...switches, '--json');
  const result = JSON.parse(out);
  expect(status).toBe(0);
  expect(result).toMatchObject({ from: '2022-03-14', to: '2022-03-14', readings: { hiddenSize: 'counts' } });
  expect(result.days).toHaveLength(7);
  expect(result.quarters[0]).toMatchObject({ group: 'BE-OLO', passMark: 0.7, partial: true });
});

test('calc prints a table', async () => {
  expect((await run('calc', samplePath('bonds.csv'))).out).toMatch(
    /DKB +0\.250 +2052-11-15 +2022-04-20 +76\.400000/,
  );
});

test.each([
  [samplePath('peers.csv')],
  [samplePath('quotes.csv'), '--reading', 'hiddenSize=maybe'],
  [samplePath('quotes.csv'), '--from', '15/03/2022'],
])('bad input or usage exits 2 and prints no result', async (...args) => {
  expect(await run('evaluate', ...args)).toMatchObject({ status: 2, out: '' });
});
