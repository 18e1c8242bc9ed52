import { describe, expect, test, vi } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { CancelledError } from '../../../../src/main/base/job';
import { ANSWER_LIMIT_MS, deliver } from '../../../../src/main/connectivity/notifications/deliver';
import { destinationOf } from '../../../../src/main/connectivity/notifications/destination';
import type { Message } from '../../../../src/main/connectivity/notifications/message';
import { notificationsSetting, type Channel } from '../../../../src/shared/audit/notifications/api';
import { checkedInput } from '../../../../src/shared/protocol/typed-input';
import { certificateIn } from '../../../support/certificates';
import { mailServer, webhookServer } from '../../../support/receivers';
import { tempDir } from '../../../support/temp-dir';

const MESSAGE: Message = { id: 'one', kind: 'alerts', mode: 'live', title: 'Quote gone', lines: ['A line'] };
const TYPED = 'Bank\r\nBcc: other@example.com\r\n.\r\n<b>&</b> <!channel> "é"\u202e';
const AS_TEXT = 'Bank Bcc: other@example.com . <b>&</b> <!channel> "é" ';
const settingsOf = (input: object) => checkedInput(notificationsSetting.schema, input);

function send(
  channel: Channel,
  settings: object,
  { secret = null as string | null, message = MESSAGE, clock = new ManualClock(), progress = () => {} } = {},
) {
  return deliver({ settings: settingsOf(settings), channel, secret, message }, clock, progress);
}

describe.each([
  ['mail', mailServer, /451 Try again later/],
  ['webhook', webhookServer, /status 503/],
] as const)('%s', (channel, start, refusal) => {
  test('a refusal, and a server that is gone, are errors that name the cause', async () => {
    const server = await start();
    server.behaviour = 'refuse';
    await expect(send(channel, { [channel]: server.settings })).rejects.toThrow(refusal);
    server.close();
    await expect(send(channel, { [channel]: server.settings })).rejects.toThrow(
      'The connection was refused. Check the host and port, and that the server is running',
    );
  });

  test.each(['at the limit', 'when cancelled'])('a server that hangs is left %s', async (when) => {
    const [server, clock] = [await start(), new ManualClock()];
    server.behaviour = 'hang';
    const progress = () => {
      if (when === 'when cancelled') throw new CancelledError();
    };
    const sending = send(channel, { [channel]: server.settings }, { clock, progress });
    await vi.waitUntil(() => server.hung > 0, { timeout: 10_000, interval: 5 });
    clock.advance(ANSWER_LIMIT_MS);
    await expect(sending).rejects.toThrow(
      when === 'at the limit' ? 'did not answer within 20 s' : 'Cancelled',
    );
    await vi.waitUntil(() => [...server.sockets].every((it) => it.destroyed), {
      timeout: 10_000,
      interval: 5,
    });
  });

  test("TLS trusts the firm's authority, and no stranger", async () => {
    const { certFile, pem } = certificateIn(tempDir(), 'server');
    const server = await start(pem);
    const settings = { [channel]: { ...server.settings, encryption: 'starttls' } };
    await expect(send(channel, settings)).rejects.toThrow(/self.signed/);
    await expect(send(channel, { ...settings, authorityFile: certFile })).resolves.toBeNull();
    expect('mails' in server ? server.mails.map(({ secure }) => secure) : server.posts.map(Boolean)).toEqual([
      true,
    ]);
  });
});

test('typed text stays text in a mail', async () => {
  const server = await mailServer();
  await send(
    'mail',
    { mail: server.settings },
    { message: { ...MESSAGE, title: TYPED, lines: [TYPED, '.', 'End'] } },
  );
  const [mail] = server.mails;
  expect(server.mails).toHaveLength(1);
  expect(mail?.to).toEqual(['head@example.com']);
  expect(mail?.header('Bcc')).toBe('');
  expect(mail?.header('Subject').trim()).toBe(`Bestfive: ${AS_TEXT}`.trim());
  expect(mail?.header('Content-Type')).toBe('text/plain; charset=utf-8');
  expect(mail?.text.trimEnd()).toBe(`${AS_TEXT}\n.\nEnd`);
});

test('typed text stays text in a webhook', async () => {
  const server = await webhookServer();
  const message: Message = { ...MESSAGE, mode: 'practice', title: TYPED, lines: [TYPED] };
  await send('webhook', { webhook: server.settings }, { message });
  const body = server.posts[0]?.body;
  expect(body).toMatchObject({ id: 'one', title: `Bestfive (simulated): ${AS_TEXT}`, lines: [AS_TEXT] });
  expect(body?.text).toContain('&lt;b&gt;&amp;&lt;/b&gt; &lt;!channel&gt;');
  expect(body?.text).not.toMatch(/[<>]/);
});

test('a mail goes to the recipients that the server takes, and names the others', async () => {
  const server = await mailServer();
  const mail = { ...server.settings, to: 'head@example.com; nobody@example.com' };
  expect(await send('mail', { mail })).toBe('The mail server refused nobody@example.com');
  expect(server.mails[0]?.to).toEqual(['head@example.com']);
});

test('a password is sent, is kept out of errors, and never falls back to plain text', async () => {
  const server = await mailServer();
  const [mail, secret] = [{ ...server.settings, user: 'desk' }, 'hunter2'];
  await expect(send('mail', { mail })).rejects.toThrow('no password for desk. Set BESTFIVE_SECRET__MAIL');
  await expect(send('mail', { mail: { ...mail, encryption: 'starttls' } }, { secret })).rejects.toThrow(
    /TLS/,
  );
  await send('mail', { mail }, { secret });
  expect(server.mails.map(({ login }) => login)).toEqual(['desk:hunter2']);
  Object.assign(server, { behaviour: 'refuse', refusal: '535 hunter2 is wrong' });
  await expect(send('mail', { mail }, { secret })).rejects.toThrow('535 [password] is wrong');
});

test("a webhook's secret is a bearer token or a part of its address, and follows no redirection", async () => {
  const server = await webhookServer();
  const { settings } = server;
  await send('webhook', { webhook: settings }, { secret: 'abc' });
  await send(
    'webhook',
    { webhook: { ...settings, address: `${settings.address}/{secret}` } },
    { secret: 'a/$&' },
  );
  expect(server.posts.map(({ url, headers }) => [url, headers.authorization])).toEqual([
    ['/hook', 'Bearer abc'],
    ['/hook/a/$&', undefined],
  ]);
  Object.assign(server, { behaviour: 'refuse', refusal: 307 });
  await expect(send('webhook', { webhook: settings })).rejects.toThrow('a redirection is not followed');
  expect(server.tries).toHaveLength(3);
});

test('what would be unsafe or cannot work is refused before anything is dialled', () => {
  const mail = { enabled: true, host: 'mail.invalid', from: 'a@example.com', to: 'b@example.com' };
  const hook = (address: string) => settingsOf({ webhook: { enabled: true, address } });
  const plain = settingsOf({ mail: { ...mail, encryption: 'none', user: 'desk' } });
  expect(() => destinationOf(plain, 'mail', 'secret')).toThrow('in plain text');
  expect(() => destinationOf(hook('http://hook.invalid/'), 'webhook', null)).toThrow('in plain text');
  expect(() => destinationOf(hook('https://hook.invalid/{secret}'), 'webhook', null)).toThrow('no secret');
  expect(() => destinationOf(settingsOf({}), 'mail', null)).toThrow('switched off');
  expect(() => hook('https://hook.invalid/?sig=1')).toThrow('write {secret} in place');
  expect(() => hook('https://a:b@hook.invalid/')).toThrow('may hold no password');
  expect(() => hook('hook.invalid')).toThrow('Webhook, address: type an address that starts with https://');
  expect(() => settingsOf({ mail: { ...mail, to: 'b@example.com\r\nBcc: c' } })).toThrow(
    'Mail, to: type addresses',
  );
});
