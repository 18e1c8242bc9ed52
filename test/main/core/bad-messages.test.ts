import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { serveBrowser } from '../../../src/main/hosts/browser/browser-host';
import { ManualClock } from '../../../src/main/base/clock';
import { SettingsStore } from '../../../src/main/storage/settings-store';
import { LIVE_FEATURES } from '../../../src/main/hosts/wiring/features';
import { inThreadPort } from '../../../src/main/storage/journal/port';
import { dialWebSocket } from '../../../src/main/connectivity/session/transport';
import { WebSocketSession } from '../../../src/main/connectivity/session/websocket-session';
import { MAX_RENDERER_MESSAGE_BYTES } from '../../../src/shared/protocol/channel';
import { dismissWarnings, enterQuote, pullQuotes, statusTopic } from '../../../src/shared/desk/api';
import { DAY_US } from '../../../src/shared/market/time';
import { MAX_VENUE_MESSAGE_BYTES } from '../../../src/shared/protocol/venue-wire';
import { faultyRig, statusOf } from '../../support/faulty-rig';
import { atVenue, collect, OLO, quoteByHand } from '../../support/quoting';
import { tempDir } from '../../support/temp-dir';
import { windowOn } from '../../support/window';
import { openTerminal } from '../../../src/main/hosts/wiring/terminal';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { withDay } from '../../../src/main/storage/records/reading';

describe('from the venue', () => {
  /** A rig with a live quote, and a way to put any text on its link. */
  async function tapped(options = {}) {
    const { rig } = await faultyRig(options);
    const connect = rig.venue.connect.bind(rig.venue);
    let say: (text: string) => void = () => {};
    rig.venue.connect = (peer) => ((say = peer.send), connect(peer));
    await rig.restart();
    await quoteByHand(rig, '95.05', '95.15');
    const { nowUs } = rig.venue;
    const frame = (more: object) =>
      JSON.stringify({ type: 'frame', frame: 1e6, nowUs, lastSeq: 0, reports: [], market: [], ...more });
    return { rig, say, frame, nowUs, bad: collect(rig, 'badMessage') };
  }

  test('each is recorded and refused, and quoting goes on', async () => {
    const { rig, say, frame, nowUs, bad } = await tapped();
    const cases: [string, RegExp][] = [
      ['{"type":', /^not JSON/],
      ['null', /expected object/],
      ['['.repeat(50_000) + ']'.repeat(50_000), /expected object/],
      ['{"type":"greeting"}', /^type/],
      [frame({ nowUs: -1 }), /^nowUs/],
      [frame({ reports: [{ kind: 'fill', seq: 99 }] }), /^reports\.0\./],
      [frame({ nowUs: nowUs + DAY_US }), /time after the venue's day/],
    ];
    for (const [text] of cases) say(text);
    await rig.settle();
    expect(bad).toMatchObject(
      cases.map(([, reason]) => ({ from: 'venue', reason: expect.stringMatching(reason) })),
    );
    expect([rig.desk.state.nowUs, statusOf(rig).recording.state]).toEqual([nowUs, 'recording']);
    await quoteByHand(rig, '95.06', '95.15');
    expect(atVenue(rig)).toEqual(['10 95.06 / 95.15 10']);
  });

  test('what is stored is the event that was folded, however the venue spelt it', async () => {
    const { rig, say, frame, nowUs, bad } = await tapped();
    const about = { venueUs: nowUs, isin: OLO };
    const folded: string[] = [];
    rig.core.recorder.recorded.on((event) => folded.push(JSON.stringify(event)));
    const afterPosition = rig.core.recorder.journal.position;
    const spellings = [',"isin"', ',\n "isin"', '.0,"isin"', ',"isin":1,"isin"', ',"localUs":1,"v":9,"isin"'];
    for (const [index, spelling] of spellings.entries()) {
      const quote = {
        ...{
          kind: 'quote',
          seq: rig.desk.state.resume.lastSeq + 1,
          ...about,
          quoteId: 'Q9',
          state: 'removed',
        },
        ...{ bid: null, ask: null, marketMaking: true, trader: 'T1', algorithm: null, cause: 'withdrawn' },
      };
      const market = [{ kind: 'book', ...about, bids: [['95.0', '5']], asks: [] }];
      say(frame({ frame: 1e6 + index, reports: [quote], market }).replaceAll(',"isin"', spelling));
      await new Promise(setImmediate);
    }
    await rig.core.flush();
    const stored = withDay(dayPath(rig.core.dataDir, 'practice', rig.desk.date), (reader) =>
      Array.from(reader.events({ afterPosition }), ({ event }) => event),
    );
    expect(bad).toEqual([]);
    expect(stored.filter(({ kind }) => kind === 'book' || kind === 'quote')).toHaveLength(10);
    expect(stored).toEqual(folded.map((json) => JSON.parse(json)));
  });

  test('one frame that is hours ahead does not move the clock, nor does one report in a frame', async () => {
    const { rig, say, frame, nowUs, bad } = await tapped();
    const laterUs = nowUs + 8 * 3600e6;
    say(frame({ nowUs: laterUs }));
    await rig.pass(2000);
    say(frame({ market: [{ kind: 'lastTrade', venueUs: laterUs, isin: OLO, price: '95', size: '5' }] }));
    await rig.pass(2000);
    expect(bad.map(({ reason }) => reason)).toEqual([
      'A frame was far ahead of the next message',
      'A frame reports what has not happened yet',
    ]);
    expect([rig.desk.state.nowUs, rig.core.link.state]).toEqual([nowUs, 'up']);
  });

  test('a flood is recorded ten a second', async () => {
    const { rig, say, bad } = await tapped();
    for (const expected of [10, 20]) {
      for (let count = 0; count < 500; count++) say(`nonsense ${count}`);
      await rig.pass(1000);
      expect(bad).toHaveLength(expected);
    }
    expect(rig.core.link.state).toBe('up');
  });

  test('well-formed nonsense brings down neither the terminal, nor a view, nor the next start', async () => {
    const { rig } = await tapped({ features: LIVE_FEATURES });
    const { feed } = rig.venue.market;
    const author = { marketMaking: true, trader: 'ANNE', algorithm: null };
    const prices = ['0', '-999999', '99999999', '0.000001'];
    for (const isin of [OLO, 'DE0001102580']) {
      for (const [index, price] of prices.entries()) {
        const [bid, ask] = [price, prices.at(index - 1) ?? ''].map((it) => ({ price: it, size: '999999' }));
        feed.report('FIRM', {
          kind: 'quote',
          isin,
          quoteId: 'X',
          state: 'live',
          bid,
          ask,
          cause: 'entered',
          ...author,
        });
        feed.report('FIRM', {
          kind: 'fill',
          isin,
          tradeId: isin + index,
          side: 'buy',
          ...bid,
          passive: true,
          ...author,
        });
        feed.publish({ kind: 'lastTrade', isin, ...bid });
        feed.publish({ kind: 'book', isin, bids: [[price, '5']], asks: [[ask.price, '5']] });
        await rig.runTo(rig.venue.nowUs + 60e6);
        for (const name of rig.core.registry.providers.keys()) {
          if (name !== 'setting') rig.view({ name }, OLO);
        }
      }
    }
    const { size } = rig.desk.state.fills;
    await rig.restart();
    expect([rig.core.link.state, size, rig.desk.state.fills.size]).toEqual(['up', 8, 8]);
  });

  test('one over the size limit ends the connection with the cause, and it is dialled again', async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    onTestFinished(() => server.close());
    await once(server, 'listening');
    const dial = dialWebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
    const [clock, dataDir] = [new ManualClock(), tempDir()];
    const session = new WebSocketSession({ dial, clock, participant: 'FIRM', secret: '' });
    const connected = once(server, 'connection');
    const core = await openTerminal({
      ...{ dataDir, clock, session, mode: 'practice', settings: new SettingsStore(dataDir) },
      ...{ features: [], journalPort: inThreadPort() },
    });
    onTestFinished(() => core.close());
    const [socket] = await connected;
    socket.on('error', () => socket.terminate()).send(' '.repeat(MAX_VENUE_MESSAGE_BYTES + 1));
    await expect.poll(() => core.link.reason, { timeout: 60_000 }).toMatch(/Max payload size exceeded/);
    clock.advance(250);
    await once(server, 'connection');
  });
});

describe('from the renderer', () => {
  test('each is refused, and the window goes on working', async () => {
    const { rig } = await faultyRig();
    const bad = collect(rig, 'badMessage');
    const window = windowOn(rig);
    window.connection.receive('{');
    window.send({ type: 'subscribe', topic: 'x'.repeat(101), key: '' });
    window.send({ type: 'call', method: 'pullQuotes' });
    window.call({ name: '__proto__' }, {});
    window.call(enterQuote, { isin: OLO });
    window.send({ type: 'subscribe', topic: statusTopic.name, key: '' });
    await rig.pass(50);
    expect(bad.map(({ from, reason }) => `${from} ${reason.split(':')[0]}`)).toEqual([
      'renderer not JSON',
      'renderer topic',
      'renderer id',
    ]);
    expect(window.received).toMatchObject([
      { type: 'failure', message: '"__proto__" is not available here' },
      { type: 'failure', message: expect.stringMatching(/^Quote id/) },
      { type: 'views', updates: [{ view: { link: { state: 'up' } } }] },
    ]);
  });

  test('the rate limit stops other calls, but never a pull', async () => {
    const { rig } = await faultyRig();
    await quoteByHand(rig, '95.05', '95.15');
    const bad = collect(rig, 'badMessage');
    const window = windowOn(rig);
    for (let count = 0; count < 5100; count++) window.call(dismissWarnings, {});
    window.call(pullQuotes, {});
    await rig.settle();
    const failures = window.received.filter(({ type }) => type === 'failure');
    expect([failures.length, failures[0].message, bad.length]).toEqual([
      100,
      'Refused: more than 5000 calls in a second',
      10,
    ]);
    expect(atVenue(rig)).toEqual([]);
  });

  test('subscriptions are limited', async () => {
    const { rig } = await faultyRig();
    const bad = collect(rig, 'badMessage');
    const window = windowOn(rig);
    for (let key = 0; key <= 5000; key++) window.send({ type: 'subscribe', topic: 'row', key: String(key) });
    expect(bad).toMatchObject([{ reason: 'more than 5000 subscriptions' }]);
  });

  test('one over the size limit is recorded, and closes only its own socket', async () => {
    const { rig } = await faultyRig();
    const bad = collect(rig, 'badMessage');
    const window = windowOn(rig);
    const host = await serveBrowser(window.views, 0, new Map());
    onTestFinished(() => host.close());
    const socket = new WebSocket(host.url.replace('http', 'ws').replace('/?', '/bridge?'));
    await once(socket, 'open');
    socket.on('error', () => socket.terminate());
    socket.send(Buffer.alloc(MAX_RENDERER_MESSAGE_BYTES + 1));
    await new Promise((resolve) => socket.once('close', resolve));
    window.call(dismissWarnings, {});
    await rig.settle();
    expect([bad, window.received]).toMatchObject([
      [{ from: 'renderer', reason: 'Max payload size exceeded' }],
      [{ type: 'reply' }],
    ]);
  });
});
