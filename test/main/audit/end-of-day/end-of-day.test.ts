import { execFile } from 'node:child_process';
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test, vi } from 'vitest';
import { takeInbox } from '../../../../src/main/audit/end-of-day/inbox';
import type { EndOfDay } from '../../../../src/main/audit/end-of-day/run';
import { withState } from '../../../../src/main/audit/end-of-day/state';
import { ManualClock } from '../../../../src/main/base/clock';
import { entryPath } from '../../../../src/main/base/paths';
import { inboxAt } from '../../../../src/main/hosts/cli/end-of-day-run';
import { firmLogPath } from '../../../../src/main/storage/firm-log/table';
import { openDatabase } from '../../../../src/main/storage/journal/driver';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { notificationsSetting } from '../../../../src/shared/audit/notifications/api';
import { mailServer, webhookServer, type Mail } from '../../../support/receivers';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';

const LOG = `time,isin,bid,bid_size,ask,ask_size
2022-01-03T08:00:00,BE0000352618,93.41,10,93.52,10
2022-01-03T17:00:00,BE0000352618,,,,
`;
const CAPS = 'date,isin,commitments_cap,strategy_cap\n2022-01-03,BE0000352618,1.777,1.888\n';

function firm(files: Record<string, string> = { 'log.csv': LOG }) {
  const [dataDir, inbox] = [tempDir(), tempDir()];
  function drop(name: string, text: string) {
    mkdirSync(dirname(join(inbox, name)), { recursive: true });
    writeFileSync(join(inbox, name), text);
  }
  for (const [name, text] of Object.entries(files)) drop(name, text);
  const options = '--quiet-seconds 0 --format csv --tries 1 --json'.split(' ');
  const args = ['end-of-day', '--data-dir', dataDir, '--inbox', inbox, ...options];
  return {
    ...{ dataDir, inbox, drop, args },
    reports: () => readdirSync(join(dataDir, 'reports')),
    imports: async () =>
      JSON.parse((await runCommand('import', '--list', '--json', '--data-dir', dataDir)).out),
    sendTo: (settings: object) => new SettingsStore(dataDir).set(notificationsSetting, settings),
    async run(...more: string[]) {
      const { status, out, err } = await runCommand(...args, ...more);
      const result: EndOfDay = JSON.parse(out || 'null');
      return {
        status,
        err,
        ...result,
        states: Object.fromEntries(result?.files.map((it) => [it.file, it.state]) ?? []),
      };
    },
  };
}

const mailed = (mails: Mail[]) => mails.filter((it) => it.header('Subject').includes('Summary'));
const posted = ({ posts }: Awaited<ReturnType<typeof webhookServer>>) =>
  posts.map(({ body }) => body).filter(({ kind }) => kind === 'summary');

test('a day is imported, reported and sent once with its head, and again only when it changes', async () => {
  const { run, drop, reports, imports, sendTo } = firm();
  const [mail, hook] = [await mailServer(), await webhookServer()];
  const first = await run();
  expect(first).toMatchObject({
    status: 0,
    verified: true,
    shortfall: true,
    states: { 'log.csv': 'imported' },
  });
  expect(first.days).toMatchObject([{ date: '2022-01-03', written: true, sent: [] }]);
  expect(first.err).toMatch(/no records of [\d,]+ trading days: 2022-01-04 to/);

  sendTo({ mail: mail.settings, webhook: hook.settings });
  drop('the same again.csv', LOG);
  expect((await run()).days).toMatchObject([
    { written: false, sent: [{ state: 'sent' }, { state: 'sent' }] },
  ]);
  expect(await run('--fail-on-shortfall')).toMatchObject({
    status: 5,
    days: [{ sent: [{ state: 'earlier' }, { state: 'earlier' }] }],
  });
  expect(await imports()).toHaveLength(1);

  drop('caps.csv', CAPS);
  const [day] = (await run()).days;
  expect(reports()).toEqual(['compliance-2022-01-03-v2.csv', 'compliance-2022-01-03.csv']);
  const mails = mailed(mail.mails);
  expect(mails.map((it) => it.header('Subject'))).toEqual([
    'Bestfive: Summary of 2022-01-03, shortfall',
    'Bestfive: Summary of 2022-01-03, shortfall, revised',
  ]);
  expect(mails[1]?.text).toContain(`Firm log head: ${day?.firmLogHead}`);
  expect(mails[1]?.raw).toContain('filename=compliance-2022-01-03-v2.csv');
  expect(posted(hook)[1]).toMatchObject({
    date: '2022-01-03',
    shortfall: true,
    firmLogHead: day?.firmLogHead,
  });
  expect(JSON.stringify([hook.posts, mails.map(({ text }) => text)])).not.toMatch(/93\.[45]|1\.777|1\.888/);
});

test('runs that start at once import, write and send once between them', async () => {
  const { args, reports, imports, sendTo } = firm();
  const hook = await webhookServer();
  sendTo({ webhook: hook.settings });
  const start = () =>
    promisify(execFile)(process.execPath, [entryPath('cli'), ...args], { timeout: 100_000 });
  const runs: EndOfDay[] = (await Promise.all([start(), start()])).map(({ stdout }) => JSON.parse(stdout));
  expect(runs.map(({ files }) => files[0]?.state).sort()).toEqual(['imported', 'known']);
  expect([await imports(), reports(), posted(hook)].map((it) => it.length)).toEqual([1, 1, 1]);
});

test('a message that did not go is owed until a later run sends it, on that channel only', async () => {
  const { run, drop, sendTo } = firm();
  const [mail, hook] = [await mailServer(), await webhookServer()];
  sendTo({ mail: mail.settings, webhook: hook.settings });
  hook.behaviour = 'refuse';
  expect(await run()).toMatchObject({ status: 4, err: expect.stringContaining('status 503') });
  hook.behaviour = 'accept';
  drop('next.csv', LOG.replaceAll('01-03', '01-04'));
  expect((await run()).status).toBe(0);
  expect(posted(hook).map(({ date }) => date)).toEqual(['2022-01-03', '2022-01-04']);
  expect(mailed(mail.mails)).toHaveLength(2);
});

test('bad, strange and unfinished files stay where they are, and hold up no other', async () => {
  const files = {
    'cut.csv': `${LOG}2022-01-03T17:01:00,BE0000352618,93.4`,
    'trades.csv': 'date,isin,size,price\n2022-01-03,BE0000352618,10,93.41\n',
    'list.csv': readFileSync('resources/samples/instruments.csv', 'utf8'),
    'empty.csv': '',
    'caps.csv.part': CAPS,
    'quotes/log.txt': LOG,
  };
  const { run, drop, inbox, sendTo } = firm(files);
  const hook = await webhookServer();
  sendTo({ webhook: hook.settings });
  const first = await run();
  expect(first).toMatchObject({ status: 2, days: [{ written: true }] });
  expect(first.states).toEqual({
    ...{ 'cut.csv': 'refused', 'trades.csv': 'refused', 'list.csv': 'refused', 'empty.csv': 'refused' },
    ...{ 'caps.csv.part': 'waiting', [join('quotes', 'log.txt')]: 'imported' },
  });
  expect(first.err).toMatch(/cut\.csv, line 4/);
  expect(hook.posts[0]?.body.lines).toContain('- cut.csv');
  for (const [name, text] of Object.entries(files))
    expect(readFileSync(join(inbox, name), 'utf8')).toBe(text);
  drop('cut.csv', `${files['cut.csv']},10,93.5,10\n`);
  expect((await run()).states['cut.csv']).toBe('imported');
});

test('a file that is still growing waits for the next run', async () => {
  const { dataDir, inbox } = firm({ 'log.csv': LOG, 'caps.csv': CAPS });
  const clock = new ManualClock(Date.now() * 1000);
  const waits = vi.spyOn(clock, 'after');
  const options = inboxAt(inbox, dataDir, 'live', 60_000, {});
  const taking = withState({ dataDir, mode: 'live' }, { clock }, (state) => takeInbox(options, state, clock));
  await vi.waitUntil(() => waits.mock.calls.length > 0, { timeout: 10_000, interval: 5 });
  appendFileSync(join(inbox, 'log.csv'), '2022-01-03T17:01:00,BE0000352618,93.41,10,93.52,10\n');
  clock.advance(60_000);
  expect(await taking).toMatchObject([
    { file: 'log.csv', state: 'waiting' },
    { file: 'caps.csv', state: 'imported' },
  ]);
});

test('an import that was withdrawn does not come back', async () => {
  const { run, dataDir, imports } = firm({ 'log.csv': LOG, 'caps.csv': CAPS });
  const { id = '' } = (await run()).files.find(({ type }) => type === 'venue-report') ?? {};
  await runCommand('import', '--withdraw', id, '--reason', 'wrong file', '--data-dir', dataDir);
  expect(await run()).toMatchObject({ states: { 'caps.csv': 'known' }, days: [{ written: true }] });
  expect(await imports()).toHaveLength(2);
});

test('a firm log that was changed fails the run, and word of it is sent', async () => {
  const { run, dataDir, sendTo, drop } = firm();
  const hook = await webhookServer();
  await run();
  sendTo({ webhook: hook.settings });
  const log = openDatabase(firmLogPath(dataDir, 'live'));
  log.exec("DROP TRIGGER facts_no_update; UPDATE facts SET author = 'other'").close();
  drop('caps.csv', CAPS);
  expect(await run()).toMatchObject({ status: 1, states: { 'caps.csv': 'refused' } });
  expect(hook.posts[0]?.body.title).toBe('Bestfive: VERIFICATION FAILED');
});
