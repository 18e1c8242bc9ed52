import { once } from 'node:events';
import { get } from 'node:http';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { serveBrowser, type BrowserHost } from '../../../src/main/hosts/browser/browser-host';
import { ManualClock } from '../../../src/main/base/clock';
import { Registry } from '../../../src/main/core/registry';
import { ViewServer } from '../../../src/main/core/view-server';
import { Turns } from '../../../src/main/base/turns';

const page = { headers: { 'content-type': 'text/html' }, body: Buffer.from('the page') };
let views: ViewServer;
let host: BrowserHost;
let url: URL;

beforeEach(async () => {
  const clock = new ManualClock();
  views = new ViewServer(clock, new Registry(() => null, new Turns(clock)));
  host = await serveBrowser(views, 0, new Map([['/', page]]));
  url = new URL(host.url);
});
afterEach(() => host.close());

async function statusOf(path: string, headers = {}) {
  const [response] = await once(get({ host: url.hostname, port: url.port, path, headers }), 'response');
  response.resume();
  return response.statusCode;
}

async function openSocket(search: string, origin = url.origin) {
  const socket = new WebSocket(`ws://${url.host}/bridge${search}`, { origin });
  await once(socket, 'open');
  return socket;
}

describe('the page', () => {
  test('is served on loopback to the printed address', async () => {
    expect(url.hostname).toBe('127.0.0.1');
    expect(await statusOf(`/${url.search}`)).toBe(200);
  });

  test.each(['/', '/?token=', `/?token=${'x'.repeat(32)}`])('is refused at %s', async (path) => {
    expect(await statusOf(path)).toBe(403);
  });

  test('is refused under another Host or Origin, even with the token', async () => {
    expect(await statusOf(`/${url.search}`, { host: `rebound.test:${url.port}` })).toBe(403);
    expect(await statusOf(`/${url.search}`, { origin: 'http://elsewhere.test' })).toBe(403);
  });

  test('has no neighbours but its own files', async () => {
    expect(await statusOf('/assets/../../package.json')).toBe(404);
  });
});

describe('the socket', () => {
  test('needs the token and the own Origin', async () => {
    await expect(openSocket('')).rejects.toThrow('403');
    await expect(openSocket(url.search, 'http://elsewhere.test')).rejects.toThrow('403');
  });

  test('reports a bad message and goes on answering', async () => {
    const reasons: string[] = [];
    views.badMessage.on((reason) => reasons.push(reason));
    const socket = await openSocket(url.search);
    socket.send('{"type":');
    socket.send(JSON.stringify({ type: 'call', id: 1, method: 'nothing', params: {} }));
    const [answer] = await once(socket, 'message');
    expect(JSON.parse(answer)).toEqual({
      type: 'failure',
      id: 1,
      message: '"nothing" is not available here',
    });
    expect(reasons).toHaveLength(1);
  });
});

test('a port in use is named', async () => {
  await expect(serveBrowser(views, Number(url.port), new Map())).rejects.toThrow(
    `port ${url.port} is in use`,
  );
});
