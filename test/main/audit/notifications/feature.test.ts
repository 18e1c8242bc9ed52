import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { LINK_GRACE_MS, onNotice } from '../../../../src/main/audit/notifications/notices';
import { GATHER_MS } from '../../../../src/main/audit/notifications/outbox';
import { HEADLESS_HOST } from '../../../../src/main/base/host';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import * as api from '../../../../src/shared/audit/notifications/api';
import { adviseQuote, enterQuote, pullQuotes } from '../../../../src/shared/desk/api';
import { FixTerminal } from '../../../support/fix-terminal';
import { mailServer, webhookServer } from '../../../support/receivers';
import { rigFor } from '../../../support/rig';
import { runCommand } from '../../../support/run-command';

const ISINS = ['BE0000352618', 'FI4000507231'];
const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 30_000, interval: 5 });

async function terminal() {
  const keychain = new Map<string, string>();
  const secrets = {
    get: (name: string) => keychain.get(name) ?? null,
    set: async (name: string, value: string) => void keychain.set(name, value),
    delete: async (name: string) => void keychain.delete(name),
  };
  const rig = await rigFor(ISINS, {
    host: { ...HEADLESS_HOST, secrets },
    venue: { scenario: { takers: false } },
  });
  await rig.runTo('08:10', 600e6);
  return rig;
}

async function loseQuotes(rig: Rig) {
  for (const isin of ISINS)
    await rig.call(enterQuote, {
      isin,
      quoteId: 'Q1',
      marketMaking: true,
      ...(await rig.call(adviseQuote, { isin })),
    });
  await rig.pass(1000);
  await rig.call(pullQuotes, {});
  await rig.pass(1000 + GATHER_MS);
}

test('nothing is kept for sending until it is set up; then alerts go, through a refusal and a restart', async () => {
  const [rig, hook] = [await terminal(), await webhookServer()];
  await loseQuotes(rig);
  await rig.call(api.saveNotifications, { webhook: hook.settings, secrets: { webhook: 'hunter2' } });
  expect(rig.view(api.notificationsTopic)).toMatchObject({ webhook: { waiting: 0, secret: 'keychain' } });

  hook.behaviour = 'refuse';
  await rig.runTo('08:12');
  await loseQuotes(rig);
  await until(() => rig.view(api.notificationsTopic)?.webhook.fault);
  expect([...rig.core.warnings].join()).toContain('Sending by webhook failed, and is being tried again');
  await rig.restart(() => (hook.behaviour = 'accept'));
  await rig.pass(GATHER_MS);
  await until(() => hook.posts.length > 0);
  expect(new Set(hook.tries).size).toBe(1);
  expect(hook.posts[0]?.headers.authorization).toBe('Bearer hunter2');
  expect(hook.posts[0]?.body).toMatchObject({
    title: 'Bestfive (simulated): Quote gone: 2 instruments',
    lines: [
      expect.stringMatching(
        /^2022-\S+ 08:12:00 {2}Quote gone: 2 instruments \(BGB 0 22\/10\/31 #92, RFGB [^,]+\)$/,
      ),
      '',
      expect.any(String),
    ],
  });

  await rig.core.flush();
  const { dataDir } = rig.core;
  const files = readdirSync(dataDir, { recursive: true, encoding: 'utf8' }).map((name) =>
    join(dataDir, name),
  );
  expect(files.filter((path) => statSync(path).isFile() && readFileSync(path).includes('hunter2'))).toEqual(
    [],
  );
});

test("the test button says how it went, and a sealed day's summary goes once, whoever sends it", async () => {
  const [rig, mail] = [await terminal(), await mailServer()];
  await expect(rig.call(api.testNotification, { channel: 'mail' })).rejects.toThrow('switched off');
  await rig.call(api.saveNotifications, { mail: mail.settings, alerts: false, secrets: {} });
  expect(await rig.call(api.testNotification, { channel: 'mail' })).toBe(
    'The mail server took the test message',
  );
  await rig.finishDay(3600e6);
  await rig.pass(5000);
  await until(() => mail.mails.length === 2);
  const { out } = await runCommand('end-of-day', '--data-dir', rig.core.dataDir, '--json');
  const [day] = JSON.parse(out).days;
  expect(day).toMatchObject({ state: 'sealed', written: false, sent: [{ state: 'earlier' }] });
  expect(mail.mails).toHaveLength(2);
  expect(mail.mails[1]?.text).toContain(`Chain head: ${day.head}`);
  expect(mail.mails[1]?.raw).toContain('Content-Type: application/pdf');
});

test.each([
  ['09:00', ['The link is down']],
  ['22:00', []],
])('a gateway that takes no logon at %s is news only in trading hours', async (time, expected) => {
  const watcher = new FixTerminal({ roles: ['dropCopy'], time });
  watcher.dropCopy.password = 'another';
  await watcher.start();
  const titles: string[] = [];
  onNotice(watcher.core, ({ title }) => titles.push(title));
  await watcher.pass(LINK_GRACE_MS + 10_000);
  expect(titles).toEqual(expected);
});
