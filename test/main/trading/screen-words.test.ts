// What the screens say must be so, and in a trader's words.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { dialSocket } from '../../../src/main/connectivity/session/transport';
import { previewOrder, previewQuote, rowTopic } from '../../../src/shared/desk/api';
import { firmSetting } from '../../../src/shared/desk/firm-setting';
import { saveSetting, settingTopic } from '../../../src/shared/protocol/setting';
import { alertsSetting } from '../../../src/shared/compliance/alerts/api';
import { seenNoticesSetting } from '../../../src/shared/trading/halts/api';
import { previewHiddenQuote } from '../../../src/shared/trading/orders/api';
import { statisticsTopic } from '../../../src/shared/trading/post-trade/api';
import { statisticsView } from '../../../src/shared/trading/post-trade/settlement-views';
import { FixTerminal } from '../../support/fix-terminal';
import { BOND, calmRig, drill, quote } from './post-trade/support';
import { describeEntry } from '../../../src/shared/audit/records/entry-words';
import { openReplay } from '../../../src/shared/audit/replay/api';
import { rulesInForce } from '../../../src/shared/compliance/rule-changes/api';
import { HOUR_US } from '../../../src/shared/market/time';

test('tickets know of a halt, and the row forgets it when it ends', async () => {
  const rig = await calmRig('09:10');
  const draft = {
    isin: BOND,
    quoteId: 'Q1',
    bid: '90',
    ask: '90.05',
    bidSize: '10',
    askSize: '10',
    marketMaking: true,
  };
  const faults = async () => [
    (await rig.call(previewHiddenQuote, { ...draft, bidHidden: '10', askHidden: '10', strikerLimit: '' }))
      .fault,
    (await rig.call(previewQuote, draft)).fault,
    (
      await rig.call(previewOrder, {
        isin: BOND,
        side: 'buy',
        limit: '90',
        size: '5',
        orderType: 'fillAndKill',
      })
    ).fault,
  ];
  await drill(rig, 'halt');
  for (const fault of await faults()) expect(fault).toMatch(/^Halted: .*09:16/);
  await rig.runTo('09:14');
  await quote(rig, '90', '90.05');
  expect(rig.view(rowTopic, BOND).rejection.reason).toContain('halted');
  await rig.runTo('09:16');
  expect(rig.view(rowTopic, BOND).rejection).toBeNull();
  for (const fault of await faults()) expect(fault).toBeNull();
});

test('dismissed notices stay dismissed over a restart', async () => {
  const rig = await calmRig('09:00');
  await rig.call(saveSetting, { name: seenNoticesSetting.name, value: { keys: ['1 N1'] } });
  await rig.restart();
  expect(rig.view(settingTopic, seenNoticesSetting.name)).toEqual({ keys: ['1 N1'] });
});

test('a link with no statistics gives no count of trades', async () => {
  const { core } = await new FixTerminal().start();
  expect(statisticsView(core.desk).rows.map(({ trades }) => trades)).toEqual([null, null, null]);
  const rig = await calmRig('09:00');
  expect(rig.view(statisticsTopic).rows.map(({ trades }) => trades)).toEqual([0]);
});

test.each([
  [firmSetting, { traders: ['TRD1', 'a b'] }, 'Traders, no. 2: type 1 to 64 letters'],
  [firmSetting, { traders: [] }, 'Traders: this cannot be empty'],
  [alertsSetting, { leadMinutes: 1 }, 'Lead minutes: type at least 2'],
  [alertsSetting, { leadMinutes: 2.5 }, 'Lead minutes: type a whole number'],
])('a form names its field and what to type (%#)', async ({ name }, value, words) => {
  const rig = await calmRig('09:00');
  await expect(rig.call(saveSetting, { name, value })).rejects.toThrow(words);
});

async function listening(onSocket: (socket: Socket) => void) {
  const server = createServer((socket) => onSocket(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { server, port: (server.address() as AddressInfo).port };
}

function reasonOfDialling(port: number, tls: object | null) {
  return new Promise((close) => dialSocket('127.0.0.1', port, tls)({ open() {}, message() {}, close }));
}

test('a refused connection says what to check', async () => {
  const { server, port } = await listening(() => {});
  await new Promise((resolve) => server.close(resolve));
  expect(await reasonOfDialling(port, null)).toMatch(/^The connection was refused. Check the host and port/);
});

test.each(['', '8=FIX.4.4\x019=5\x0135=5\x0110=000\x01'])(
  'TLS against a plain gateway gives a hint (%#)',
  async (answer) => {
    const { port } = await listening((socket) => socket.once('data', () => socket.end(answer)));
    expect(await reasonOfDialling(port, {})).toContain('turn TLS off');
  },
);

test('Search tells alerts and changes of settings in words', () => {
  const stamp = { venueUs: 0, localUs: 0 };
  const before = { name: 'Bank', traders: ['A'], sound: true, country: 'BE' };
  const value = { name: 'Bank', traders: ['A', 'B'], sound: false, country: null };
  expect(describeEntry({ kind: 'settingChanged', name: 'firm', before, value, trader: 'A', ...stamp })).toBe(
    'Firm. Traders: A → A, B; Sound: yes → no; Country: BE → not set',
  );
  const items = [{ isin: BOND, words: 'The quote was filled' }];
  expect(describeEntry({ kind: 'alert', id: 1, cause: 'noQuote', title: 'No quote', items, ...stamp })).toBe(
    'No quote. The quote was filled',
  );
});

test('a replay shows the rules of its own day', async () => {
  const rig = await calmRig('17:00');
  const { date } = rig.desk;
  await rig.finishDay(HOUR_US);
  await rig.restart(() => rig.venue.nextDay());
  await rig.call(openReplay, { date });
  expect((await rig.call(rulesInForce, {})).date).toBe(date);
});
