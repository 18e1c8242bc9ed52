import { describe, expect, test } from 'vitest';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { changeQuote, pullQuotes, rowTopic, sendOrder } from '../../src/shared/desk/api';
import { startAutomatic } from '../../src/shared/trading/quoting/api';
import { hit } from '../support/counterparty';
import { killAndRestart } from '../support/faulty-disk';
import { faultyRig, reconnect, statusOf } from '../support/faulty-rig';
import { atVenue, collect, OLO, quoteByHand, showMarket } from '../support/quoting';
import { standingAt, standingOn } from '../support/venue-truth';

const WITHDRAW = { kind: 'withdrawQuote', isin: OLO, quoteId: 'Q1' } as const;
const sellTo = (rig: Rig, size: string) => hit(rig, { isin: OLO, side: 'sell', limit: '95', size });
const rowOf = (rig: Rig) => rig.view(rowTopic, OLO);

/** Holds back what goes one way, and returns what lets it go. */
function holdBack(rig: Rig, held: 'toVenue' | 'toTerminal') {
  const { carry } = rig.link;
  const waiting: (() => void)[] = [];
  rig.link.carry = (deliver, text, direction) =>
    direction === held ? void waiting.push(deliver) : carry(deliver, text, direction);
  return () => {
    rig.link.carry = carry;
    waiting.forEach((deliver) => deliver());
    return rig.settle();
  };
}

describe.each(['exits', 'is killed'])('the terminal %s with a cancel on its way', (ending) => {
  async function endAfter(cancel: (rig: Rig) => Promise<unknown>) {
    const { rig, disk, carry, sent } = await faultyRig({ keepsQuotes: true });
    await quoteByHand(rig, '95.05', '95.15');
    holdBack(rig, 'toVenue');
    await cancel(rig);
    const mend = () => void (rig.link.carry = carry);
    await (ending === 'exits' ? rig.restart(mend) : killAndRestart(rig, disk, mend));
    return { rig, sent };
  }

  test('a withdrawal that the venue did not receive is sent again, once', async () => {
    const { rig, sent } = await endAfter((it) => it.call(changeQuote, WITHDRAW));
    expect([atVenue(rig), statusOf(rig).liveQuotes]).toEqual([[], 0]);
    expect(sent.map(({ kind }) => kind)).toEqual(['enterQuote', 'withdrawQuote']);
  });

  test('a recorded pull is sent again unasked', async () => {
    const { rig, sent } = await endAfter(async (it) => {
      await it.call(pullQuotes, {});
      await it.core.recorder.durable();
    });
    expect(sent.map(({ kind }) => kind)).toEqual(['enterQuote', 'pull']);
    expect([atVenue(rig), statusOf(rig).liveQuotes, rig.desk.state.pending.size]).toEqual([[], 0, 0]);
  });
});

describe('the socket drops, and the quote to cancel no longer exists', () => {
  test('a cancel that was lost is not repeated, and the row ends as removed', async () => {
    const { rig, carry, sent } = await faultyRig();
    await quoteByHand(rig, '95.05', '95.15', { ask: '', askSize: '' });
    rig.link.carry = () => {};
    await sellTo(rig, '10');
    await rig.call(changeQuote, WITHDRAW);
    rig.link.carry = carry;
    await reconnect(rig);
    await rig.pass(30_000);
    expect(sent.map(({ kind }) => kind)).toEqual(['enterQuote']);
    expect(rig.desk.instrument(OLO).quotes.get('Q1')).toMatchObject({ state: 'removed', cause: 'filled' });
    expect([rig.desk.state.pending.size, statusOf(rig).noAnswer]).toEqual([0, null]);
  });

  test('a cancel that arrived is rejected once, with the reason', async () => {
    const { rig, carry, sent } = await faultyRig();
    await quoteByHand(rig, '95.05', '95.15', { ask: '', askSize: '' });
    holdBack(rig, 'toTerminal');
    await sellTo(rig, '10');
    await rig.call(changeQuote, WITHDRAW);
    rig.link.carry = carry;
    await reconnect(rig);
    await rig.pass(30_000);
    expect(sent.map(({ kind }) => kind)).toEqual(['enterQuote', 'withdrawQuote']);
    expect(rowOf(rig)?.rejection).toMatchObject({
      by: 'venue',
      reason: `The firm has no quote Q1 on ${OLO}`,
    });
    expect([rig.desk.state.pending.size, statusOf(rig).liveQuotes]).toEqual([0, 0]);
  });
});

describe('fills are delivered again after a restart', () => {
  test('each counts once where the venue resends the whole day', async () => {
    const { rig } = await faultyRig();
    await quoteByHand(rig, '95.05', '95.15');
    for (const size of ['2.5', '5']) await sellTo(rig, size);
    const connect = rig.venue.connect.bind(rig.venue);
    rig.venue.connect = (peer) => {
      const far = connect(peer);
      return { ...far, receive: (text) => far.receive(text.replace(/"lastSeq":\d+/, '"lastSeq":0')) };
    };
    let delivered = 0;
    rig.link.carry = (deliver, text) => {
      if (text.startsWith('{"type":"frame"')) delivered += text.split('"kind":"fill"').length - 1;
      deliver();
    };
    await rig.restart();
    expect([delivered, rig.desk.state.fills.size, standingOn(rig.desk, OLO).position]).toEqual([2, 2, 7.5e6]);
    await rig.restart();
    expect(standingOn(rig.desk, OLO)).toEqual(standingAt(rig.venue, OLO));
  });

  test('each counts once where it comes under a new number', async () => {
    const { rig } = await faultyRig();
    const fills = collect(rig, 'fill');
    await quoteByHand(rig, '95.05', '95.15');
    await sellTo(rig, '5');
    await rig.restart();
    rig.venue.market.feed.report('FIRM', fills[0]);
    await rig.pass(1000);
    expect([rig.desk.state.fills.size, standingOn(rig.desk, OLO).position]).toEqual([1, 5e6]);
  });
});

describe('a fill crosses', () => {
  test('with an amendment: the filled size is not offered again', async () => {
    const { rig } = await faultyRig();
    await quoteByHand(rig, '95.05', '95.15');
    const release = holdBack(rig, 'toVenue');
    await quoteByHand(rig, '95.06', '95.15');
    await sellTo(rig, '10');
    await release();
    await sellTo(rig, '10');
    expect(rowOf(rig)?.rejection?.reason).toMatch(/filled or pulled while this change was on its way/);
    expect(standingOn(rig.desk, OLO)).toEqual({ position: 10e6, quotes: ['Q1 - / 10 at 95.15'] });
    expect(standingOn(rig.desk, OLO)).toEqual(standingAt(rig.venue, OLO));
  });

  test("with reconciliation: the venue's older list does not bring the quote back", async () => {
    const { rig } = await faultyRig({ keepsQuotes: true });
    await quoteByHand(rig, '95.05', '95.15', { ask: '', askSize: '' });
    const snapshots: (() => void)[] = [];
    rig.link.carry = (deliver, text) =>
      text.startsWith('{"type":"snapshot"') && snapshots.length === 0
        ? void snapshots.push(deliver)
        : deliver();
    await reconnect(rig);
    await sellTo(rig, '10');
    snapshots[0]();
    await rig.settle();
    expect(standingOn(rig.desk, OLO)).toEqual({ position: 10e6, quotes: [] });
    await rig.pass(12_000);
    expect([rig.desk.synchronised, standingOn(rig.desk, OLO)]).toEqual([
      true,
      { position: 10e6, quotes: [] },
    ]);
  });
});

test('an answer is lost for good: the order is not called unsent, and nothing waits for it for ever', async () => {
  const { rig } = await faultyRig();
  await showMarket(rig, '95.00', '95.20');
  rig.link.carry = (deliver, text) => (text.includes('"reports":[{') ? undefined : deliver());
  await rig.call(sendOrder, { isin: OLO, orderType: 'fillAndKill', side: 'buy', limit: '95.20', size: '5' });
  await rig.pass(7000);
  expect(rowOf(rig)?.rejection?.reason).toMatch(/answer may have been lost/);
  expect([standingOn(rig.desk, OLO).position, statusOf(rig).noAnswer]).toEqual([5e6, null]);
});

test('a repeated frame does not put an older book back', async () => {
  const { rig } = await faultyRig();
  const books: (() => void)[] = [];
  rig.link.carry = (deliver, text) => {
    if (text.includes('"kind":"book"')) books.push(deliver);
    deliver();
  };
  await showMarket(rig, '95.00', '95.20');
  await showMarket(rig, '95.10', '95.30');
  const { book } = rig.desk.instrument(OLO);
  books[0]();
  await rig.settle();
  expect([books.length, rig.desk.instrument(OLO).book]).toEqual([2, book]);
});

test('automatic quoting does not start again by itself after a kill', async () => {
  const { rig, disk } = await faultyRig();
  await showMarket(rig, '95.00', '95.20');
  await rig.call(startAutomatic, {
    isins: [OLO],
    plan: { width: { kind: 'fixed', spread: '1.2' }, size: '10' },
  });
  expect(atVenue(rig)).toHaveLength(1);
  await killAndRestart(rig, disk);
  await rig.pass(5000);
  expect(atVenue(rig)).toEqual([]);
});
