import { expect, test, vi } from 'vitest';
import { CoreClient } from '../../../src/renderer/shell/client';
import type { TransportListener } from '../../../src/renderer/shell/transport';

function connected() {
  const sent: object[] = [];
  const frames: (() => void)[] = [];
  let far!: TransportListener;
  const client = new CoreClient(
    (listener) => (far = listener),
    (run) => frames.push(run),
  );
  const open = () => far.opened((text) => sent.push(JSON.parse(text)));
  const show = (key: string, view: unknown) =>
    far.received(JSON.stringify({ type: 'views', updates: [{ topic: 'row', key, view }] }));
  open();
  return { client, far, sent, frames, open, show };
}

test('many updates in a frame reach their own listener once, as the latest', () => {
  const { client, frames, show } = connected();
  const [first, second] = [vi.fn(), vi.fn()];
  client.subscribe('row', 'A', first);
  client.subscribe('row', 'B', second);
  for (const view of [1, 2, 3]) show('A', view);
  expect(frames).toHaveLength(1);
  frames[0]();
  expect([first.mock.calls.length, second.mock.calls.length]).toEqual([1, 0]);
  expect(client.stateOf('row', 'A').view).toBe(3);
});

test('listeners share a subscription, which ends with the last of them', async () => {
  const { client, sent } = connected();
  const leave = [client.subscribe('row', 'A', vi.fn()), client.subscribe('row', 'A', vi.fn())];
  leave[0]();
  await Promise.resolve();
  expect(sent).toMatchObject([{ type: 'subscribe' }]);
  leave[1]();
  await Promise.resolve();
  expect(sent).toMatchObject([{ type: 'subscribe' }, { type: 'unsubscribe' }]);
});

test('after a lost connection subscriptions are renewed, and no call is sent late', async () => {
  const { client, far, sent, open } = connected();
  client.subscribe('row', 'A', vi.fn());
  const cutOff = client.call('enterQuote', {});
  far.closed();
  await expect(cutOff).rejects.toThrow('check whether this took effect');
  await expect(client.call('enterQuote', {})).rejects.toThrow('nothing was sent');
  expect(client.connection.get()).toBe('unreachable');
  sent.length = 0;
  open();
  expect(sent).toEqual([{ type: 'subscribe', topic: 'row', key: 'A' }]);
});

test('changes to many rows are spread over frames, but not their first views or a view of the whole desk', () => {
  const { client, frames, show } = connected();
  const keys = [...Array.from({ length: 20 }, (_, row) => `row ${row}`), ''];
  const showing = (view: number) => keys.filter((key) => client.stateOf('row', key).view === view).length;
  for (const key of keys) client.subscribe('row', key, vi.fn());
  for (const key of keys) show(key, 1);
  frames.shift()();
  expect([showing(1), frames.length]).toEqual([21, 0]);
  for (const key of keys) show(key, 2);
  frames.shift()();
  expect([showing(2), client.stateOf('row', '').view]).toEqual([17, 2]);
  frames.shift()();
  expect([showing(2), frames.length]).toEqual([21, 0]);
});
