import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { openSharedVenue } from '../../src/main/hosts/practice/shared-venue';
import { MAX_TERMINAL_MESSAGE_BYTES } from '../../src/shared/protocol/venue-wire';
import { exposureFault, serveVenue } from '../../src/venue/server';
import { tempDir } from '../support/temp-dir';
import { logOnAt } from './socket-terminal';
import { marketOf, OLO } from './support';

async function serve(options = {}) {
  const { venue } = marketOf();
  const server = await serveVenue(venue, { port: 0, ...options });
  onTestFinished(server.close);
  return { venue, url: server.url };
}

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

describe('the venue on a socket', () => {
  it('cuts off an oversized message, and suspends the quotes of its sender', async () => {
    const { venue, url } = await serve();
    const alpha = await logOnAt(url, 'ALPHA', 'secret of ALPHA');
    await alpha.bid('94');
    alpha.socket.send('x'.repeat(MAX_TERMINAL_MESSAGE_BYTES + 1));
    await once(alpha.socket, 'close');
    expect(venue.market.exchange.quotesOf('ALPHA')).toMatchObject([{ state: 'suspended' }]);
  });

  it('runs out the day as fast as the acks come, without its timer', async () => {
    vi.useFakeTimers({ toFake: ['setInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const { venue } = marketOf({ startAt: '17:25', scenario: { activity: 0.5 } });
    const server = await serveVenue(venue, { port: 0 });
    onTestFinished(server.close);
    const { socket } = await logOnAt(server.url, 'ALPHA', 'secret of ALPHA');
    const send = (message: object) => socket.send(JSON.stringify(message));
    const nextDay = new Promise((resolve) =>
      socket.on('message', (data) => {
        const { type, frame, date } = JSON.parse(String(data));
        if (type === 'frame') send({ type: 'ack', frame });
        if (type === 'day') resolve(date);
      }),
    );
    send({ type: 'practice', control: { action: 'nextDay' } });
    expect(await nextDay).toBe('2022-03-16');
  });

  it('refuses a web page', async () => {
    const socket = new WebSocket((await serve()).url, { origin: 'http://127.0.0.1' });
    expect(String(await once(socket, 'error'))).toMatch(/401/);
  });

  it('says so when its port is taken', async () => {
    const port = Number(new URL((await serve()).url).port);
    await expect(serve({ port })).rejects.toThrow(/cannot listen on 127.0.0.1:\d+: .*EADDRINUSE/);
  });

  it('refuses plain text off loopback unless asked', () => {
    const host = '192.0.2.1';
    expect(exposureFault({ host })).toMatch(/not loopback/);
    expect(exposureFault({ host: '127.0.0.1.example' })).toMatch(/not loopback/);
    expect(exposureFault({ host, allowPlainText: true })).toBeNull();
    expect(exposureFault({ host, tls: { cert: '', key: '' } })).toBeNull();
    expect(exposureFault({ host: '::1' })).toBeNull();
  });

  it.skipIf(!hasOpenssl)('speaks TLS', async () => {
    const [keyPath, certPath] = ['key.pem', 'cert.pem'].map((name) => join(tempDir(), name));
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=venue -addext subjectAltName=IP:127.0.0.1';
    execFileSync('openssl', [...request.split(' '), '-keyout', keyPath, '-out', certPath], {
      stdio: 'ignore',
    });
    const [key, cert] = [keyPath, certPath].map((path) => readFileSync(path, 'utf8'));
    const { url } = await serve({ tls: { key, cert } });
    expect(url).toMatch(/^wss:/);
    const alpha = await logOnAt(url, 'ALPHA', 'secret of ALPHA', { ca: cert });
    expect(await alpha.bid('94')).toMatchObject({ kind: 'quote', state: 'live' });
  });
});

describe('bestfive venue', () => {
  const options = (dataDir: string) => ({
    dataDir,
    port: 0,
    host: '127.0.0.1',
    seed: 1,
    time: '07:30',
    paused: true,
  });

  it('serves several terminals, each with a secret that lasts, and admits another later', async () => {
    const dataDir = tempDir();
    const first = await openSharedVenue(options(dataDir));
    onTestFinished(first.close);
    const secrets = JSON.parse(readFileSync(first.credentialsPath, 'utf8'));
    if (process.platform !== 'win32') expect(statSync(first.credentialsPath).mode & 0o777).toBe(0o600);
    await expect(logOnAt(first.url, 'FIRM1', secrets.FIRM2)).rejects.toThrow(/secret is wrong/);
    const terminals = await Promise.all(first.firms.map((firm) => logOnAt(first.url, firm, secrets[firm])));
    await Promise.all(terminals.map((terminal, index) => terminal.bid(`9${index}`)));
    await expect(openSharedVenue(options(dataDir))).rejects.toThrow(/another Bestfive/);
    await first.close();

    const second = await openSharedVenue({ ...options(dataDir), participants: ['FIRM3'] });
    onTestFinished(second.close);
    expect(second.firms).toEqual(['FIRM1', 'FIRM2', 'FIRM3']);
    const { snapshot } = await logOnAt(second.url, 'FIRM2', secrets.FIRM2);
    expect(snapshot.quotes).toMatchObject([{ isin: OLO, state: 'suspended', bid: { price: '91' } }]);
  });

  it.each([
    [{ tlsCert: 'cert.pem' }, /go together/],
    [{ participants: ['DEALER1'] }, /simulated participant/],
    [{ date: '2001-01-03' }, /no rulebook covers/],
  ])('refuses %j', (bad, message) =>
    expect(openSharedVenue({ ...options(tempDir()), ...bad })).rejects.toThrow(message),
  );
});
