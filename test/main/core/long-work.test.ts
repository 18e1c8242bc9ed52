import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { withDay } from '../../../src/main/storage/records/reading';
import { restoreDesk, SnapshotWriter } from '../../../src/main/storage/records/snapshots';
import { adviseQuote, enterQuote, pullQuotes, rowTopic } from '../../../src/shared/desk/api';
import type { DeskState } from '../../../src/shared/desk/state';
import { MINUTE_US } from '../../../src/shared/market/time';
import { BUILT_IN_RULES } from '../../../src/shared/rulebook/day-rules';
import { estimatesOf } from '../../../src/shared/desk/estimate-log';
import { blocksOf } from '../../../src/shared/obligations/forecast/book-blocks';
import { copyOf } from '../../support/desk-state';
import { rigFor } from '../../support/rig';
import { windowOn } from '../../support/window';

const ISINS = BUILT_IN_RULES.lists[0].instruments
  .filter((it) => it.class === 'OLO')
  .map(({ isin }) => isin)
  .slice(0, 8);

/** Work takes time on it: each reading is so much later than the last. */
class WorkingClock extends ManualClock {
  readingMs = 0;
  workedMs = 0;

  override monotonicMs() {
    return super.monotonicMs() + (this.workedMs += this.readingMs);
  }
}

async function quote(rig: Rig, isin: string) {
  const advised = await rig.call(adviseQuote, { isin });
  await rig.call(enterQuote, { isin, quoteId: 'Q1', ...advised, marketMaking: true });
}

async function quotingRig(clock = new ManualClock()) {
  const rig = await rigFor(ISINS, { clock });
  await rig.runTo('08:30', 10 * MINUTE_US);
  for (const isin of ISINS) await quote(rig, isin);
  return rig;
}

test('a snapshot is of the desk as it was at its start, whatever is folded between its steps', async () => {
  const rig = await quotingRig();
  const { journal } = rig.core.recorder;
  const writer = new SnapshotWriter();
  const meanwhile = [
    () => rig.runTo(rig.venue.nowUs + 11 * MINUTE_US),
    () => quote(rig, ISINS.at(-1)),
    () => rig.call(pullQuotes, {}),
    () => (rig.link.cut(), rig.pass(5000)),
  ];
  const expected = new Map<number, DeskState>();
  for (const change of meanwhile) {
    await rig.runTo(rig.venue.nowUs + 15 * MINUTE_US, 5 * MINUTE_US);
    expected.set(journal.position, copyOf(rig.desk.state));
    const steps = writer.begin(journal, rig.desk);
    steps.next();
    steps.next();
    await change();
    expect(journal.position).toBeGreaterThan(writer.position);
    writer.complete();
  }
  await journal.flush();

  const last = [...expected.values()].at(-1).instruments.get(ISINS[0]);
  expect([estimatesOf(last.estimates).length, blocksOf([...last.studies.values()][0]).length]).not.toContain(
    1,
  );
  withDay(dayPath(rig.core.dataDir, 'practice', rig.desk.date), (reader) => {
    for (const [toPosition, state] of expected) {
      const { desk, snapshots } = restoreDesk(reader, { toPosition });
      expect(snapshots.position).toBe(toPosition);
      expect(copyOf(desk.state)).toEqual(state);
    }
  });
});

test('a terminal that is closed on a busy day leaves nothing for the next start to fold', async () => {
  const rig = await rigFor(ISINS.slice(0, 1));
  await rig.runTo('08:00', 30 * MINUTE_US);
  const { recorder, dataDir } = rig.core;
  const venueUs = rig.desk.state.nowUs;
  recorder.receive(Array.from({ length: 5000 }, () => ({ kind: 'confirmed', venueUs })));
  await rig.core.close();
  const { position, snapshots } = withDay(dayPath(dataDir, 'practice', rig.desk.date), restoreDesk);
  expect([position, snapshots.position]).toEqual([recorder.journal.position, position]);
});

test('a pull leaves after one slice, while views and a snapshot are still being made', async () => {
  const clock = new WorkingClock();
  const rig = await quotingRig(clock);
  const { recorder, turns } = rig.core;
  const window = windowOn(rig);
  for (const key of ISINS) window.send({ type: 'subscribe', topic: rowTopic.name, key });
  const attach = vi.spyOn(recorder.journal, 'attach');
  const viewsSent = () => window.received.filter(({ type }) => type === 'views').length;
  const atPull: { views: number; parts: number }[] = [];
  rig.link.carry = (deliver, text) => {
    if (text.includes('"kind":"pull"')) atPull.push({ views: viewsSent(), parts: attach.mock.calls.length });
    deliver();
  };

  clock.readingMs = 0.125;
  clock.advance(33);
  const snapshot = turns.run(new SnapshotWriter().begin(recorder.journal, rig.desk));
  await nextTurn();
  expect(clock.workedMs).toBeLessThan(2);
  window.call(pullQuotes, {});
  expect(atPull).toEqual([{ views: 0, parts: 0 }]);

  await snapshot;
  while (viewsSent() === 0) await nextTurn();
  expect([attach.mock.calls.length, rig.desk.state.lastPull.confirmed]).toEqual([2, ISINS.length]);
});

test('a pull leaves while the messages that waited for a file are still being recorded, and none is lost', async () => {
  const clock = new WorkingClock();
  const rig = await quotingRig(clock);
  const { recorder } = rig.core;
  const heard: number[] = [];
  recorder.recorded.on((event) => event.kind === 'confirmed' && heard.push(event.venueUs));
  const waited = Array.from({ length: 200 }, (_, index) => rig.desk.state.nowUs + index);
  const atPull: number[] = [];
  rig.link.carry = (deliver, text) => {
    if (text.includes('"kind":"pull"')) atPull.push(heard.length);
    deliver();
  };

  recorder.holdFor(async () => void (clock.readingMs = 0.125));
  for (const venueUs of waited) recorder.receive([{ kind: 'confirmed', venueUs }]);
  while (heard.length === 0) await nextTurn();
  windowOn(rig).call(pullQuotes, {});
  await rig.settle();

  expect(atPull).toHaveLength(1);
  expect(atPull[0]).toBeLessThan(waited.length / 2);
  expect(heard.slice(0, waited.length)).toEqual(waited);
  expect(rig.desk.state.lastPull.confirmed).toBe(ISINS.length);
});
