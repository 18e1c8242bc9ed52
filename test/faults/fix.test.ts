import { expect, test } from 'vitest';
import { MAX_WAITING_BYTES, RESEND_PART } from '../../src/main/connectivity/fix/inbox';
import { pullQuotes } from '../../src/shared/desk/api';
import { linksSlice } from '../../src/shared/trading/links/slice';
import { copiedQuote } from '../support/fix-gateway';
import { at, FixTerminal, OLO } from '../support/fix-terminal';

test('a logon reply with a sequence gap: the gap is filled, in order, once', async () => {
  const it = await new FixTerminal().start();
  await it.quote();
  it.trading.cut();
  for (const millions of [2.5, 5, 2.5]) it.trading.hitBid(OLO, millions);
  // A live fill follows the Logon at once, ahead of the resend.
  it.trading.handlers.A = () => it.trading.hitBid(OLO, 2.5);
  await it.pass(2000);
  expect(it.trading.ofType('2')).toHaveLength(1);
  expect(it.ofKind('fill').map(({ tradeId }) => tradeId)).toEqual(['E1', 'E2', 'E3', 'E4']);
  expect(it.ofKind('quote').map(({ bid }) => bid?.size)).toEqual(['15', '12.5', '7.5', '5', '2.5']);
  expect([it.core.link.state, it.ofKind('gap')]).toEqual(['up', []]);
});

test('traffic behind a gap that is never filled: memory stays bounded, and the session restarts from a snapshot', async () => {
  const it = await new FixTerminal().start();
  await it.quote();
  await it.runTo('10:00');
  it.trading.resends = 'never';
  it.trading.losing = true;
  it.trading.hitBid(OLO, 5);
  it.trading.losing = false;
  await it.runTo('10:30');
  let mostBytes = 0;
  for (let second = 0; second < 22; second++) {
    for (let count = 0; count < 10; count++) it.trading.send(`35=0|58=${'x'.repeat(30_000)}`);
    await it.pass(1000);
    mostBytes = Math.max(mostBytes, it.session.channels[0].link.waitingBytes);
  }
  expect(mostBytes).toBeGreaterThan(MAX_WAITING_BYTES / 2);
  expect(mostBytes).toBeLessThanOrEqual(MAX_WAITING_BYTES);
  expect([it.core.link.state, it.session.channels[0].link.waitingBytes]).toEqual(['up', 0]);
  expect([it.desk.liveQuotes(OLO)[0].bid?.size, it.desk.state.fills.size]).toEqual([10e6, 1]);
  expect(it.minutes()).toEqual({ quoted: 60, unobserved: 30 });
});

test('a pull with a full disk, then a restart: the logon succeeds, and a fill that was not stored is asked for again', async () => {
  const it = await new FixTerminal({ session: { listsTrades: false } }).start();
  await it.quote();
  it.diskFull = true;
  it.trading.hitBid(OLO, 5);
  await it.call(pullQuotes, {});
  await it.pass(6000);
  expect(it.trading.quotes.size).toBe(0);
  await expect(it.quote()).rejects.toThrow('no space left');
  await it.kill();

  it.diskFull = false;
  await it.start(2000);
  expect(it.trading.ofType('A')).toHaveLength(2);
  expect([it.core.link.state, it.desk.liveQuotes(OLO), [...it.desk.state.fills.keys()]]).toEqual([
    'up',
    [],
    ['E1'],
  ]);
  expect(it.trading.ofType('S')).toHaveLength(1);
});

test('a resend of a long history streams: a part at a time, each once the journal has taken the last', async () => {
  const count = 3 * RESEND_PART;
  const it = new FixTerminal({ roles: ['dropCopy'], time: '11:00' });
  it.dropCopy.nextOut = count + 1;
  it.dropCopy.history = (seq) => ({ text: copiedQuote(`q${seq}`, 'ANNE'), atUs: at('08:00') + seq * 1000 });
  const recordedAtRequest: number[] = [];
  const { push } = it.dropCopy.received;
  it.dropCopy.received.push = (message) => {
    if (message.type === '2') recordedAtRequest.push(it.ofKind('quote').length);
    return push.call(it.dropCopy.received, message);
  };
  await it.start(2000);
  expect(recordedAtRequest).toEqual([0, 1, 2].map((part) => part * RESEND_PART));
  expect([it.ofKind('quote').length, it.minutes().quoted]).toEqual([count, 180]);
});

test('a request to resend all that the terminal ever sent is met by one gap fill', async () => {
  const it = await new FixTerminal().start();
  await it.quote();
  await it.kill();
  await it.start(2000);
  const [gapFill, ...more] = it.trading.ofType('4');
  expect(gapFill.whole(36) - gapFill.whole(34)).toBeGreaterThan(100_000);
  expect([more, it.trading.ofType('S').length, it.core.link.state]).toEqual([[], 1, 'up']);
});

test('the local clock jumps back: figures follow venue time, and the drift is shown and recorded', async () => {
  const it = await new FixTerminal().start();
  await it.quote();
  await it.runTo('10:00');
  it.skewUs = -600e6;
  it.clock.wallAtZeroUs -= 600e6;
  await it.pass(22_000);
  expect(it.minutes().quoted).toBe(60);
  expect(it.desk.slice(linksSlice).drifts).toMatchObject([
    { how: 'jump' },
    { how: 'offset', offsetMs: -600_000 },
  ]);
  expect([...it.core.warnings].at(-1)).toMatch(/600.0 s behind the venue's/);
});
