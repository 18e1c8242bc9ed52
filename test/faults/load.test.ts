import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import type { ManualClock } from '../../src/main/base/clock';
import { Turns } from '../../src/main/base/turns';
import { DayFile } from '../../src/main/storage/journal/day-file';
import { dayPath } from '../../src/main/storage/journal/folder';
import { DAY_JOBS } from '../../src/main/audit/replay/day-jobs';
import { Player } from '../../src/main/audit/replay/player';
import { withDay } from '../../src/main/storage/records/reading';
import { bookTopic, enterQuote, pullQuotes, rowTopic } from '../../src/shared/desk/api';
import { faultyRig, passRegardless } from '../support/faulty-rig';
import { present } from '../support/present';
import { atVenue, OLO, showMarket } from '../support/quoting';
import { windowOn } from '../support/window';

test('quotes refresh very fast: the screen gets one update a frame, and a pull overtakes all that waits', async () => {
  const { rig, sent } = await faultyRig();
  const window = windowOn(rig);
  for (const { name } of [rowTopic, bookTopic]) window.send({ type: 'subscribe', topic: name, key: OLO });
  const refresh = (turn: number) => {
    const sides = { bid: (95 + (turn % 7) / 100).toFixed(2), bidSize: '10', ask: '95.15', askSize: '10' };
    window.call(enterQuote, { isin: OLO, quoteId: 'Q1', ...sides, marketMaking: true });
  };
  for (let turn = 0; turn < 400; turn++) {
    refresh(turn);
    (rig.clock as ManualClock).advance(1);
    await passRegardless(rig, 0);
  }
  const frames = window.received.filter(({ type }) => type === 'views');
  expect([sent.length, frames.length]).toEqual([400, 12]);
  expect(Math.max(...frames.map(({ updates }) => present(updates).length))).toBe(2);

  for (let turn = 0; turn < 50; turn++) refresh(turn);
  window.call(pullQuotes, {});
  expect(sent.slice(400)).toMatchObject([{ kind: 'pull' }]);
  await rig.pass(1000);
  expect([sent.length, atVenue(rig), rig.desk.state.pending.size]).toEqual([401, [], 0]);
});

test('a replay of a long day streams: no step reads more than a small part of the file', async () => {
  const { rig } = await faultyRig();
  await showMarket(rig, '95.00', '95.20');
  const { recorder, dataDir } = rig.core;
  const book = present(rig.desk.instrument(OLO).book);
  const blocks = 60;
  for (let block = 0; block < blocks; block++) {
    recorder.receive(
      Array.from({ length: 250 }, (_, at) => ({ ...book, venueUs: book.venueUs + block * 250 + at })),
    );
    await recorder.journal.flush();
  }
  const path = dayPath(dataDir, 'practice', rig.venue.date);
  const run = async (name: string, input: unknown) =>
    withDay(path, (reader) => DAY_JOBS[name](reader, input));
  const player = new Player({ run } as never, rig.core.turns);
  await player.seekEntry(1);

  const blob = vi.spyOn(DayFile.prototype, 'blob');
  const blocksRead = [];
  for (let arrived = false; !arrived; blob.mockClear()) {
    arrived = await player.playTowards(Infinity);
    blocksRead.push(blob.mock.calls.length);
  }
  blob.mockRestore();
  expect([player.position, player.desk.instrument(OLO).book]).toEqual([
    recorder.journal.position,
    rig.desk.instrument(OLO).book,
  ]);
  expect(blocksRead.length).toBeGreaterThan(blocks / 3);
  expect(Math.max(...blocksRead)).toBeLessThan(blocks / 6);
});

test("a replay's seek gives way to the sockets after each instrument that fills a slice", async () => {
  const { rig } = await faultyRig();
  await rig.core.recorder.journal.flush();
  const path = dayPath(rig.core.dataDir, 'practice', rig.venue.date);
  const run = async (name: string, input: unknown) =>
    withDay(path, (reader) => DAY_JOBS[name](reader, input));
  let nowMs = 0;
  const player = new Player({ run } as never, new Turns({ monotonicMs: () => nowMs++ } as never));
  const seeking = player.seek(Infinity);
  let turns = 0;
  for (; player.position === 0; turns++) await nextTurn();
  await seeking;
  expect(turns).toBeGreaterThan(rig.desk.terms.size);
  expect([...player.desk.terms.keys()]).toEqual([...rig.desk.terms.keys()]);
});
