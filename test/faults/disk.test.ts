import { describe, expect, test } from 'vitest';
import { verifyRecords } from '../../src/main/audit/verify/verify-records';
import { enterQuote, pullQuotes } from '../../src/shared/desk/api';
import { hit } from '../support/counterparty';
import { killAndRestart } from '../support/faulty-disk';
import { faultyRig, passRegardless, statusOf } from '../support/faulty-rig';
import { atVenue, collect, OLO, quoteByHand } from '../support/quoting';
import { standingOn } from '../support/venue-truth';
import { windowOn } from '../support/window';

const SALE = { isin: OLO, side: 'sell', limit: '95', size: '5' } as const;
const AMENDMENT = {
  isin: OLO,
  quoteId: 'Q1',
  bid: '95.06',
  bidSize: '10',
  ask: '95.16',
  askSize: '10',
  marketMaking: true,
};

async function quoting() {
  const it = await faultyRig();
  await quoteByHand(it.rig, '95.05', '95.15');
  await it.rig.core.recorder.journal.flush();
  it.sent.length = 0;
  return it;
}

describe('storing a fill fails after it was received', () => {
  test('it is asked for again after a kill', async () => {
    const { rig, disk } = await quoting();
    disk.become('full');
    await hit(rig, SALE);
    await rig.pass(2000);
    expect([rig.desk.state.fills.size, disk.holds(({ kind }) => kind === 'fill')]).toEqual([1, false]);
    await killAndRestart(rig, disk);
    await rig.core.recorder.durable();
    expect([standingOn(rig.desk, OLO).position, disk.holds(({ kind }) => kind === 'fill')]).toEqual([
      5e6,
      true,
    ]);
  });

  test('it is stored once when the disk recovers', async () => {
    const { rig, disk } = await quoting();
    disk.become('full');
    await hit(rig, SALE);
    await rig.pass(3000);
    disk.become('sound');
    await rig.pass(2000);
    await rig.restart();
    expect([...disk.acknowledged.values()].filter(({ kind }) => kind === 'fill')).toHaveLength(1);
    expect(standingOn(rig.desk, OLO).position).toBe(5e6);
  });
});

test('the disk fills and is freed: quotes are pulled and refused with the cause, then recording resumes and says so', async () => {
  const { rig, disk, sent } = await quoting();
  disk.become('full');
  await rig.call(enterQuote, AMENDMENT);
  expect([sent.map(({ kind }) => kind), atVenue(rig)]).toEqual([['pull'], []]);
  expect(statusOf(rig).recording).toEqual({ state: 'failed', reason: 'no space left on device' });
  await expect(rig.call(enterQuote, AMENDMENT)).rejects.toThrow(/cannot be recorded: no space left/);
  await rig.pass(20_000);

  disk.become('sound');
  await rig.pass(2000);
  expect([statusOf(rig).recording.state, atVenue(rig)]).toEqual(['recording', []]);
  await rig.call(enterQuote, AMENDMENT);
  expect(atVenue(rig)).toEqual(['10 95.06 / 95.16 10']);
  expect([...disk.acknowledged.values()].filter(({ kind }) => kind === 'recording')).toMatchObject([
    { state: 'failed' },
    { state: 'resumed', reason: 'recording had stopped (no space left on device); nothing was lost' },
  ]);
  await rig.restart();
  expect((await verifyRecords([rig.core.dataDir], ['practice'])).ok).toBe(true);
});

describe('a commit hangs for 30 seconds', () => {
  test('a pull leaves at once, and no quote follows it', async () => {
    const { rig, disk, sent } = await quoting();
    const window = windowOn(rig);
    disk.become('hung');
    window.call(enterQuote, AMENDMENT);
    await passRegardless(rig, 1);
    expect(sent).toEqual([]);
    window.call(pullQuotes, {});
    expect(sent).toMatchObject([{ kind: 'pull' }]);
    await passRegardless(rig, 29);
    expect([atVenue(rig), statusOf(rig).pull?.state, rig.core.link.state]).toEqual([[], 'confirmed', 'up']);
    disk.become('sound');
    await rig.pass(2000);
    expect([sent.length, atVenue(rig), rig.desk.state.pending.size]).toEqual([1, [], 0]);
  });

  test('with nobody pulling, quotes that cannot be amended are pulled, and the old amendment never leaves', async () => {
    const { rig, disk, sent } = await quoting();
    const notes = collect(rig, 'recording');
    disk.become('hung');
    windowOn(rig).call(enterQuote, AMENDMENT);
    await passRegardless(rig, 4);
    expect(atVenue(rig)).toHaveLength(1);
    await passRegardless(rig, 1);
    expect(atVenue(rig)).toEqual([]);
    await expect(rig.call(enterQuote, AMENDMENT)).rejects.toThrow('the disk has not answered for 5 s');
    await passRegardless(rig, 25);
    disk.become('sound');
    await rig.pass(2000);
    expect(sent.map(({ kind }) => kind)).toEqual(['pull']);
    expect([notes.map(({ state }) => state), statusOf(rig).recording.state]).toEqual([
      ['failed', 'resumed'],
      'recording',
    ]);
  });

  test('if it then fails, recording stays stopped until the disk is sound', async () => {
    const { rig, disk } = await quoting();
    disk.become('hung');
    windowOn(rig).call(enterQuote, AMENDMENT);
    await passRegardless(rig, 30);
    disk.become('full');
    await rig.pass(2000);
    expect(statusOf(rig).recording).toEqual({ state: 'failed', reason: 'no space left on device' });
    disk.become('sound');
    await rig.pass(2000);
    expect(statusOf(rig).recording.state).toBe('recording');
  });
});
