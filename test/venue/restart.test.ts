import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { FolderStore, MemoryStore, type VenueStore } from '../../src/venue/store';
import { tempDir } from '../support/temp-dir';
import { marketOf, OLO } from './support';

const LIVING = { scenario: { activity: 0.05 }, colleague: true, startAt: '16:00' };

function storeIn(folder: string) {
  const store = new FolderStore(folder);
  onTestFinished(() => store.close());
  return store;
}

function tradeForAWhile(store?: VenueStore) {
  const market = marketOf({ ...LIVING, store });
  const alpha = market.logOn();
  market.runTo('16:10');
  alpha.order('buy 20 @ 95');
  alpha.order('sell 30 @ 90', 'midFillAndStore');
  alpha.quote('10 @ 93', null, { quoteId: 'Q2' });
  alpha.control({ action: 'setClock', paused: true, speed: 60 });
  market.runTo('16:30');
  return { ...market, alpha };
}

describe('a venue that is started again', () => {
  it('goes on exactly as one whose terminal only lost its link', () => {
    const folder = tempDir();
    const killed = tradeForAWhile(storeIn(folder));
    const restarted = marketOf({ ...LIVING, seed: 99, store: storeIn(folder) });
    const unbroken = tradeForAWhile();
    unbroken.alpha.connection.closed();
    expect(restarted.venue.nowUs).toBe(killed.venue.nowUs);

    const [after, expected] = [restarted, unbroken].map((market) => {
      const alpha = market.logOn('ALPHA', { resume: killed.alpha.position });
      market.venue.nextDay();
      market.runTo('08:30');
      // Request ids are the test's own, and differ between the two.
      return alpha.texts.map((text) => text.replace(/"R\d+"/g, ''));
    });
    expect(after).toEqual(expected);
    expect(after.join()).toContain('"cause":"disconnected"');
    expect(after.join()).toContain('"paused":true,"speed":60');
  });

  it('owes the same reports where its scenario had options that were not given', () => {
    const folder = tempDir();
    const options = { scenario: { populated: false, wideOutsiders: undefined } };
    const first = marketOf({ ...options, store: storeIn(folder) });
    const alpha = first.logOn('ALPHA', { cancelOnDisconnect: false });
    alpha.quote('10 @ 94', null);
    alpha.connection.closed();
    first.logOn('BRAVO').order('sell 10 @ 94');
    const again = marketOf({ ...options, store: storeIn(folder) }).logOn('ALPHA', { resume: alpha.position });
    expect(again.position.stream).toBe(alpha.position.stream);
    expect(again.fills).toEqual(['buy 10 @ 94']);
  });

  it('is on the day that it had reached, with that day’s market', () => {
    const store = new MemoryStore();
    const first = marketOf({ ...LIVING, store });
    first.venue.nextDay();
    first.runTo('08:30');
    const again = marketOf({ ...LIVING, store });
    expect(again.venue.date).toBe('2022-03-16');
    expect(again.logOn().book).toEqual(first.logOn().book);
    expect(again.venue.fairValue(OLO)).toBe(first.venue.fairValue(OLO));
  });

  it('keeps its clock as it was left, unless it is asked to start paused', () => {
    const store = new MemoryStore();
    const first = marketOf({ store, paused: true });
    first.logOn().control({ action: 'setClock', paused: false, speed: 600 });
    first.pass(1000);
    const moves = (paused: boolean) => {
      const { venue, pass } = marketOf({ store, paused });
      const beforeUs = venue.nowUs;
      pass(1000);
      return venue.nowUs > beforeUs;
    };
    expect([moves(false), moves(true)]).toEqual([true, false]);
  });

  it('sets aside an input that was cut short, and can be started yet again', () => {
    const folder = tempDir();
    const { alpha } = tradeForAWhile(storeIn(folder));
    appendFileSync(join(folder, 'day.jsonl'), '{"kind":"comm');
    marketOf({ store: storeIn(folder) });
    expect(marketOf({ store: storeIn(folder) }).logOn().fills).toEqual(alpha.fills);
  });

  it('names a new stream when the replay turns out differently', () => {
    const store = new MemoryStore();
    const { alpha } = tradeForAWhile(store);
    const progress = store.load().progress;
    store.mark({ ...progress, reports: progress.reports + 1 });
    expect(marketOf({ store }).logOn().position.stream).not.toBe(alpha.position.stream);
  });

  it('says which file is damaged', () => {
    const folder = tempDir();
    writeFileSync(join(folder, 'day.jsonl'), 'nonsense\n');
    expect(() => marketOf({ store: storeIn(folder) })).toThrow(/damaged \(day.jsonl, line 1: not JSON/);
  });
});
