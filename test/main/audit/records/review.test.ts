import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import * as api from '../../../../src/shared/audit/records/api';
import type { DeskEvent } from '../../../../src/shared/desk/events';
import { DAY_US } from '../../../../src/shared/market/time';
import { describeEntry, kindTitle } from '../../../../src/shared/audit/records/entry-words';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { pathOf, START_US } from '../../storage/journal/support';
import { tamper } from '../../storage/journal/tamper';
import { AUTHOR, BILL, exemption, MONDAY, quotedDays, TUESDAY, workstation } from './scripted';
import { review } from './officer';

const DAY = { from: MONDAY, to: MONDAY };

async function tradingDay() {
  const desk = await workstation();
  await desk.open(MONDAY);
  desk.quote('09:00');
  const trade = { kind: 'fill', isin: BILL, side: 'buy', price: '-0.55', size: '25' };
  desk.report('09:30', {
    ...trade,
    tradeId: 't1',
    quoteId: 'q',
    passive: true,
    marketMaking: true,
    ...AUTHOR,
  });
  const order = {
    isin: BILL,
    orderType: 'fillAndKill',
    side: 'buy',
    limit: '-0.6',
    size: '25',
    capacity: 'ownAccount',
  } as const;
  const other = { trader: 'T2', algorithm: null };
  for (const requestId of ['r1', 'r10']) desk.record({ kind: 'sendOrder', requestId, ...order, ...other });
  desk.report('10:00', {
    ...trade,
    tradeId: 't2',
    orderId: 'r1',
    passive: false,
    marketMaking: false,
    ...other,
  });
  desk.report('10:00', { kind: 'orderDone', requestId: 'r1', isin: BILL, filled: '25', killed: '0' });
  desk.report('10:01', {
    kind: 'confirmation',
    tradeId: 't2',
    settlementDate: '2022-03-16',
    route: 'MT518',
    counterparty: null,
    account: 'A',
  });
  desk.record(exemption(MONDAY, 'withdrawn', "50% '; DROP TABLE entries; --"));
  desk.withdraw('12:00');
  await desk.seal();
  return desk.close();
}

describe('search', () => {
  it('finds by instrument, trader, kind, flag, time and text, and keeps other flow apart', async () => {
    const { call } = review([await tradingDay()]);
    const kinds = async (search: Partial<api.Search>) =>
      (await call(api.searchRecords, { ...DAY, ...search })).hits.map((hit) => hit.kind).join(' ');
    expect(await kinds({ marketMaking: true })).toBe('quote fill quote');
    expect(await kinds({ marketMaking: false })).toBe('sendOrder sendOrder fill orderDone');
    expect(await kinds({ trader: 'T2', kind: 'fill' })).toBe('fill');
    expect(await kinds({ isin: BILL, fromTime: '10:30' })).toBe('quote');
    expect(await kinds({ text: "% '; drop" })).toBe('exemption');
    expect(await kinds({ trader: "' OR 1=1 --" })).toBe('');
    expect(await kinds({ from: TUESDAY, to: TUESDAY })).toBe('');
  });

  it("pages through several workstations in the venue's order, and loses nothing", async () => {
    const busy = async (second: string) => {
      const desk = await workstation();
      await desk.open(MONDAY);
      for (let n = 0; n < 300; n++) desk.quote(`${10 + Math.floor(n / 60)}:${n % 60}:${second}`);
      await desk.seal();
      return desk.close();
    };
    const { call } = review([await busy('00'), await busy('30')]);
    const first = await call(api.searchRecords, { ...DAY, kind: 'quote' });
    const second = await call(api.searchRecords, { ...DAY, kind: 'quote', after: first.next ?? undefined });
    const times = [...first.hits, ...second.hits].map((hit) => hit.venueUs);
    expect(second.next).toBeNull();
    expect(times).toEqual(Array.from({ length: 600 }, (_, n) => times[0] + n * 30e6));
  });

  it('follows a quote, and an order to its trade and confirmation', async () => {
    const { call } = review([await tradingDay()]);
    const lifeOf = async (kind: string) =>
      call(api.followEntry, (await call(api.searchRecords, { ...DAY, kind })).hits[0]);
    expect((await lifeOf('quote')).hits.map((hit) => hit.words)).toEqual([
      'Entered: bid 100 at -0.55, ask 100 at -0.6',
      'Bought 25 at -0.55, passive, trade t1',
      'Removed: withdrawn',
    ]);
    expect((await lifeOf('sendOrder')).hits.map((hit) => hit.kind)).toEqual([
      'sendOrder',
      'fill',
      'orderDone',
      'confirmation',
    ]);
    await expect(call(api.followEntry, { folder: tempDir(), date: MONDAY, position: 1 })).rejects.toThrow(
      'not among',
    );
  });

  it('has words for a kind that it does not know', () => {
    const event = {
      kind: 'auctionBid',
      venueUs: 1,
      localUs: 1,
      lotSize: '5',
      closesUs: START_US,
      rows: [{}],
    };
    expect(kindTitle(event.kind)).toBe('Auction bid');
    expect(describeEntry(event as unknown as DeskEvent)).toBe('Lot size 5, closes 09:00:00, rows 1 listed');
  });
});

describe('notes and sign-off', () => {
  it("go into the officer's own firm log, which verifies, and leave the records as they are", async () => {
    const folder = await tradingDay();
    const before = readFileSync(pathOf(folder, MONDAY));
    const { call, clock, dataDir } = review([folder]);
    const note = { officer: 'Officer', date: MONDAY, entry: null };
    await Promise.all(['One', 'Два'].map((text) => call(api.addNote, { ...note, text })));
    clock.wallAtZeroUs += DAY_US;
    await call(api.signDayOff, { ...note, text: '' });
    expect((await call(api.recordsOverview, {})).review.map((line) => line.text || line.title)).toEqual([
      'One',
      'Два',
      'Signed off',
    ]);
    expect(readFileSync(pathOf(folder, MONDAY)).equals(before)).toBe(true);
    expect(readdirSync(join(folder, 'practice'))).not.toContain('firm-log.sqlite');
    const { status, out } = await runCommand('verify', dataDir, '--json');
    expect([status, JSON.parse(out).logs]).toMatchObject([0, [{ entries: 3, fault: null }]]);
    const otherFirm = review([await tradingDay()], dataDir);
    expect((await otherFirm.call(api.recordsOverview, {})).review).toEqual([]);
  });

  it('refuses an unsealed or broken day, and marks one that a later fact has changed', async () => {
    const desk = await quotedDays({ [MONDAY]: ['09:00', '12:00'] });
    const { call } = review([desk.dataDir]);
    const sign = (date: string) => call(api.signDayOff, { officer: 'Officer', date, text: '' });
    const overtaken = async () => (await call(api.recordsOverview, {})).review.map((line) => line.overtaken);
    await sign(MONDAY);
    expect(await overtaken()).toEqual([false]);
    await desk.open(TUESDAY);
    desk.record(exemption(MONDAY, 'accepted'));
    await desk.close();
    expect(await overtaken()).toEqual([true]);
    await expect(sign(TUESDAY)).rejects.toThrow('not sealed yet');
    tamper(pathOf(desk.dataDir, MONDAY), 'DELETE FROM entries WHERE position = 4');
    await expect(sign(MONDAY)).rejects.toThrow('entry 4 was removed');
  });
});

describe('long jobs', () => {
  it('write a file that can be fetched, and none when cancelled', async () => {
    const { call, finished, dataDir } = review([await tradingDay()]);
    await call(api.startRecordsTask, { type: 'export', name: 'trades', ...DAY });
    const { id } = await finished();
    const { name, base64 } = await call(api.fetchRecordsOutput, { id });
    expect(Buffer.from(base64, 'base64').toString()).toMatch(
      /t1,.*,yes,T1,.*\n.*t2,.*,no,T2,.*2022-03-16,MT518/,
    );
    await call(api.startRecordsTask, { type: 'export', name: 'orders', ...DAY });
    await call(api.cancelRecordsTask, { id: id + 1 });
    expect((await finished()).state).toBe('cancelled');
    expect(readdirSync(join(dataDir, 'reports'))).toEqual([name]);
  });

  it('export market data only for a reason, which is recorded', async () => {
    const { call, finished } = review([await tradingDay()]);
    const task = { type: 'export', name: 'market-data', ...DAY } as const;
    await call(api.startRecordsTask, task);
    expect(await finished()).toMatchObject({
      state: 'failed',
      error: expect.stringContaining('Give a reason'),
    });
    await call(api.startRecordsTask, { ...task, release: { officer: 'Officer', reason: 'The venue asked' } });
    expect((await finished()).state).toBe('done');
    expect((await call(api.recordsOverview, {})).review).toMatchObject([
      { officer: 'Officer', text: 'The venue asked' },
    ]);
  });
});
