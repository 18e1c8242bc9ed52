import { expect, test } from 'vitest';
import { Signal } from '../../../src/main/base/signal';
import { screenLocked, watchAttendance } from '../../../src/main/hosts/workstation/attendance';
import { adviseQuote, enterQuote } from '../../../src/shared/desk/api';
import { attendanceSetting } from '../../../src/shared/trading/risk/attendance';
import { rigFor } from '../../support/rig';
import { personAt, windowOn } from '../../support/window';

const isin = 'BE0000352618';

async function quotingBesideColleague() {
  const rig = await rigFor([isin], { venue: { colleague: true, scenario: { takers: false } } });
  const windows = new Signal<number>();
  watchAttendance(rig.core, windows);
  await rig.runTo('08:30');
  await rig.call(enterQuote, {
    isin,
    quoteId: 'Q2',
    marketMaking: true,
    ...(await rig.call(adviseQuote, { isin })),
  });
  return { rig, windows, traders: () => rig.desk.liveQuotes(isin).map(({ trader }) => trader) };
}

test("a window that stays dead has its trader's quotes pulled, and one that comes back does not", async () => {
  const { rig, windows, traders } = await quotingBesideColleague();
  windows.emit(0);
  await rig.pass(29_000);
  windows.emit(1);
  await rig.pass(5000);
  windows.emit(0);
  await rig.pass(29_000);
  expect(traders()).toEqual(['SIM1', 'TRD1']);
  await rig.pass(1000);
  expect(traders()).toEqual(['SIM1']);
  expect([...rig.core.warnings]).toEqual([
    'Your quotes were pulled because no window was open for 30 seconds.',
  ]);
});

test('a locked screen follows the setting', async () => {
  const { rig, traders } = await quotingBesideColleague();
  screenLocked(rig.core);
  await rig.settle();
  expect(traders()).toContain('TRD1');
  rig.core.settings.set(attendanceSetting, { lockedScreen: 'pull' });
  screenLocked(rig.core);
  await rig.settle();
  expect(traders()).toEqual(['SIM1']);
});

test('a window that stops answering is not attended, though its socket stays open', async () => {
  const { rig, traders } = await quotingBesideColleague();
  const { views, send } = personAt(rig);
  watchAttendance(rig.core, views.attendance, () => true);
  for (let second = 0; second < 40; second++) {
    await rig.pass(1000);
    send({ type: 'alive' });
  }
  await rig.pass(30_000);
  expect(traders()).toContain('TRD1');
  await rig.pass(1000);
  expect(traders()).toEqual(['SIM1']);
  expect([...rig.core.warnings]).toEqual([
    'Your quotes were pulled because no window responded for 30 seconds.',
  ]);
});

test('a program that never says it is a window is not pinged, and attends while it is connected', async () => {
  const { rig, traders } = await quotingBesideColleague();
  const { views, received } = windowOn(rig);
  watchAttendance(rig.core, views.attendance);
  await rig.pass(40_000);
  expect([traders(), received]).toEqual([['SIM1', 'TRD1'], []]);
});
