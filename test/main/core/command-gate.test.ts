import { expect, test } from 'vitest';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { changeQuote, enterQuote, pullQuotes, rowTopic } from '../../../src/shared/desk/api';
import { HOUR_US } from '../../../src/shared/market/time';
import { faultyRig, FINNISH, passRegardless, statusOf } from '../../support/faulty-rig';
import { atVenue, collect, OLO, quoteByHand } from '../../support/quoting';
import { windowOn } from '../../support/window';

const QUOTE = {
  isin: OLO,
  quoteId: 'Q1',
  bid: '95.05',
  bidSize: '10',
  ask: '95.15',
  askSize: '10',
  marketMaking: true,
};
const rejectionOn = (rig: Rig) => rig.view(rowTopic, OLO)?.rejection?.reason;

test('a command is on disk before it leaves', async () => {
  const { rig, disk, sent } = await faultyRig();
  disk.become('hung');
  windowOn(rig).call(enterQuote, QUOTE);
  await passRegardless(rig, 2);
  expect([sent, rig.view(rowTopic, OLO)?.quote?.state]).toEqual([[], 'pending']);
  const storedOnLeaving: boolean[] = [];
  rig.link.carry = (deliver, text) => {
    if (text.includes('enterQuote')) storedOnLeaving.push(disk.holds(({ kind }) => kind === 'enterQuote'));
    deliver();
  };
  disk.become('sound');
  await rig.settle();
  expect([storedOnLeaving, atVenue(rig).length]).toEqual([[true], 1]);
});

test('a command made while an event is being recorded also waits for the disk', async () => {
  const { rig, disk, sent } = await faultyRig();
  const { recorder } = rig.core;
  const window = windowOn(rig);
  await recorder.durable();
  recorder.recordFinding(() => (window.call(enterQuote, QUOTE), null));
  disk.become('hung');
  await passRegardless(rig, 2);
  expect(sent).toEqual([]);
  disk.become('sound');
  await rig.settle();
  expect(sent).toMatchObject([{ kind: 'enterQuote' }]);
});

test('a pull passes the writer, and discards only the waiting commands that it covers', async () => {
  const { rig, disk, sent } = await faultyRig();
  const window = windowOn(rig);
  disk.become('hung');
  for (const isin of [OLO, FINNISH]) window.call(enterQuote, { ...QUOTE, isin });
  window.call(pullQuotes, { isins: [OLO] });
  expect([sent, disk.holds(({ kind }) => kind === 'pull')]).toMatchObject([[{ kind: 'pull' }], false]);
  disk.become('sound');
  await rig.settle();
  expect(sent).toMatchObject([{ kind: 'pull' }, { kind: 'enterQuote', isin: FINNISH }]);
  expect(rejectionOn(rig)).toBe('Not sent: quotes were pulled first');
});

test('a command that waits for the disk while the link drops is never sent', async () => {
  const { rig, disk, sent } = await faultyRig();
  disk.become('hung');
  windowOn(rig).call(enterQuote, QUOTE);
  rig.link.cut();
  await passRegardless(rig, 2);
  disk.become('sound');
  await rig.settle();
  expect([rig.desk.synchronised, sent, rejectionOn(rig)]).toEqual([true, [], 'Not sent: the link dropped']);
});

test('a pull without a link waits, and is the first thing sent at the next logon', async () => {
  const { rig, sent } = await faultyRig({ keepsQuotes: true });
  await quoteByHand(rig, '95.05', '95.15');
  rig.link.unplugged = true;
  rig.link.cut();
  await rig.call(pullQuotes, {});
  await expect(quoteByHand(rig, '95.05', '95.15')).rejects.toThrow('The link is down');
  expect([statusOf(rig).pull?.state, atVenue(rig).length]).toEqual(['waiting', 1]);
  rig.link.unplugged = false;
  await rig.pass(1000);
  expect([sent.map(({ kind }) => kind), atVenue(rig)]).toEqual([['enterQuote', 'pull'], []]);
  expect(statusOf(rig).pull).toMatchObject({ state: 'confirmed', count: 1 });
});

test('no answer in five seconds raises the alarm, and a late answer ends it', async () => {
  const { rig } = await faultyRig();
  const alarms = collect(rig, 'overdue');
  let deliverLate = () => {};
  rig.link.carry = (deliver, text) =>
    text.includes('enterQuote') ? void (deliverLate = deliver) : deliver();
  await quoteByHand(rig, '95.05', '95.15');
  await rig.pass(4999);
  expect(statusOf(rig).noAnswer).toBeNull();
  await rig.pass(1);
  expect([statusOf(rig).noAnswer, rig.view(rowTopic, OLO)?.quote?.state]).toEqual([
    rig.desk.state.contact,
    'unknown',
  ]);
  deliverLate();
  await rig.pass(10_000);
  expect([statusOf(rig).noAnswer, alarms.length, atVenue(rig).length]).toEqual([null, 1, 1]);
});

test("a pull that waited through the night is not sent, but the morning's is", async () => {
  const { rig, sent } = await faultyRig();
  await rig.runTo('17:00', HOUR_US);
  rig.link.unplugged = true;
  rig.link.cut();
  await rig.call(pullQuotes, {});
  await rig.nextDay();
  await rig.call(pullQuotes, { isins: [FINNISH] });
  rig.link.unplugged = false;
  await rig.pass(30_000);
  expect([rig.desk.date, rig.desk.synchronised]).toEqual([rig.venue.date, true]);
  expect(sent).toMatchObject([{ kind: 'pull', isins: [FINNISH] }]);
});

test.each(['on the way', 'waiting for the disk'])('a suspension lost %s is sent again', async (where) => {
  const { rig, disk, carry } = await faultyRig({ keepsQuotes: true });
  await quoteByHand(rig, '95.05', '95.15');
  if (where === 'on the way') rig.link.carry = () => {};
  else disk.become('hung');
  windowOn(rig).call(changeQuote, { isin: OLO, quoteId: 'Q1', kind: 'suspendQuote' });
  await (where === 'on the way' ? rig.settle() : passRegardless(rig, 0));
  rig.link.cut();
  rig.link.carry = carry;
  disk.become('sound');
  expect(atVenue(rig)).toHaveLength(1);
  await rig.pass(2000);
  expect(atVenue(rig)).toEqual([]);
});
