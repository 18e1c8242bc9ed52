import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Player } from '../../../../src/main/audit/replay/player';
import { ManualClock } from '../../../../src/main/base/clock';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { Signal } from '../../../../src/main/base/signal';
import { openReview } from '../../../../src/main/hosts/workstation/review-station';
import { dayPath } from '../../../../src/main/storage/journal/folder';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { simulateDay } from '../../../../src/main/hosts/practice/simulation';
import * as deskApi from '../../../../src/shared/desk/api';
import * as api from '../../../../src/shared/audit/replay/api';
import { dayRatio } from '../../../../src/shared/obligations/forecast/shown';
import { terminalInstant, HOUR_US, SECOND_US } from '../../../../src/shared/market/time';
import { DEFAULT_READINGS } from '../../../../src/shared/rulebook/readings';
import { forecastVerdictOf } from '../../../../src/shared/compliance/verdicts/verdict';
import { venueRuleFault } from '../../../../src/main/core/command-checks';
import { copyOf } from '../../../support/desk-state';
import { CALM, rigFor } from '../../../support/rig';
import { shared, type OnEnd } from '../../../support/shared';
import { tempDir } from '../../../support/temp-dir';

const OLO = 'BE0000352618';
const FINNISH = 'FI4000507231';
const ISINS = [OLO, FINNISH];
const DATE = '2022-03-15';

function shown(rig: Rig) {
  if (!rig.client.replay) throw new Error('no replay is open');
  return copyOf(rig.client.replay.state);
}

/** A simulated day, with the live desk's state at some of its instants. */
async function recordedDay(seed: number, onEnd: OnEnd) {
  const rig = await rigFor(ISINS, { venue: { seed } }, onEnd);
  const live: { atUs: number; state: unknown }[] = [];
  let step = 0;
  const advanceTo = rig.venue.advanceTo.bind(rig.venue);
  rig.venue.advanceTo = (untilUs) => {
    if (++step % 53 === 0 && !rig.core.recorder.sealed)
      live.push({ atUs: rig.venue.nowUs, state: copyOf(rig.desk.state) });
    advanceTo(untilUs);
  };
  await simulateDay(rig, seed, 400);
  return { rig, live };
}

describe.each([1, 2])('seed %i', (seed) => {
  const day = shared((onEnd) => recordedDay(seed, onEnd));
  afterEach(async () => void (await (await day()).rig.call(api.closeReplay, {})));

  test('seeking to an instant gives the state that the live desk had then, and leaves the file as it was', async () => {
    const { rig, live } = await day();
    const digest = () =>
      createHash('sha256')
        .update(readFileSync(dayPath(rig.core.dataDir, 'practice', DATE)))
        .digest('hex');
    const before = digest();
    await rig.call(api.openReplay, { date: DATE });
    expect(live.length).toBeGreaterThan(8);
    for (const { atUs, state } of [...live, ...live.toReversed()]) {
      await rig.call(api.controlReplay, { action: 'seek', atUs });
      expect(shown(rig)).toEqual(state);
    }
    expect(digest()).toBe(before);
  });

  test.each([true, false])(
    'stepping back retraces stepping forward (market data: %s)',
    async (marketData) => {
      const { rig } = await day();
      await rig.call(api.openReplay, { date: DATE, atUs: terminalInstant(DATE, '12:00') });
      const trail = [];
      for (let count = 0; count < 6; count++) {
        await rig.call(api.controlReplay, { action: 'step', by: 1, marketData });
        trail.push({ position: rig.view(api.replayTopic)?.position, state: shown(rig) });
      }
      expect(new Set(trail.map(({ position }) => position)).size).toBe(6);
      for (const earlier of trail.toReversed().slice(1)) {
        await rig.call(api.controlReplay, { action: 'step', by: -1, marketData });
        expect({ position: rig.view(api.replayTopic)?.position, state: shown(rig) }).toEqual(earlier);
      }
    },
  );

  test("the venue's ratio does not dispute what another cap would give", async () => {
    const { rig } = await day();
    await rig.call(api.openReplay, { date: DATE });
    const asked = { date: DATE, folder: rig.core.dataDir, readings: null, capChangePct: -90, caps: null };
    const { rows } = await rig.call(api.replayWhatIf, asked);
    const lowered = rows.filter(({ recorded, supposed }) => supposed.ratio < recorded.venue?.ratio - 0.01);
    expect(lowered).not.toEqual([]);
    expect(lowered.map(({ supposed }) => dayRatio(supposed).basis)).toEqual(lowered.map(() => 'exact'));
  });

  test('playing moves at the chosen speed, and shows what seeking does', async () => {
    const { rig } = await day();
    const noonUs = terminalInstant(DATE, '12:00');
    await rig.call(api.openReplay, { date: DATE, atUs: noonUs });
    await rig.call(api.controlReplay, { action: 'speed', speed: 1000 });
    await rig.call(api.controlReplay, { action: 'play', playing: true });
    await rig.pass(2000);
    await rig.call(api.controlReplay, { action: 'play', playing: false });
    const played = shown(rig);
    expect(rig.view(api.replayTopic)?.atUs).toBe(noonUs + 2000 * SECOND_US);
    await rig.call(api.controlReplay, { action: 'goTo', time: '9.30' });
    await rig.call(api.controlReplay, { action: 'goTo', time: '12:33:20' });
    expect(shown(rig)).toEqual(played);
    await expect(rig.call(api.controlReplay, { action: 'goTo', time: 'noon' })).rejects.toThrow(
      '"noon" is not a time',
    );
  });

  test('of jumps that wait, only the last is made, and a typing error undoes none', async () => {
    const { rig } = await day();
    await rig.call(api.openReplay, { date: DATE });
    const seek = vi.spyOn(Player.prototype, 'seek');
    onTestFinished(() => seek.mockRestore());
    const jumps = ['16:00', '10:00', '14:00', 'noon'].map((time) =>
      rig.call(api.controlReplay, { action: 'goTo', time }),
    );
    const outcomes = (await Promise.allSettled(jumps)).map(({ status }) => status);
    expect(outcomes).toEqual(['fulfilled', 'fulfilled', 'fulfilled', 'rejected']);
    expect(seek.mock.calls).toEqual([[terminalInstant(DATE, '14:00')]]);
    expect(rig.view(api.replayTopic).atUs).toBe(terminalInstant(DATE, '14:00'));
  });
});

test('this morning can be replayed while quoting goes on; the replay cannot send, but can pull', async () => {
  const rig = await rigFor(ISINS, { venue: { colleague: true, scenario: CALM } });
  await rig.runTo('10:00');
  await rig.core.recorder.durable();
  await rig.call(api.openReplay, { date: DATE });
  await rig.runTo('10:30');
  expect(rig.view(deskApi.marketTopic)).toMatchObject({
    replay: true,
    nowUs: terminalInstant(DATE, '09:00'),
  });
  expect(rig.desk.liveQuotes(FINNISH)).toHaveLength(1);
  await expect(
    rig.call(deskApi.changeQuote, { kind: 'withdrawQuote', isin: FINNISH, quoteId: 'Q1' }),
  ).rejects.toThrow('A replay cannot send');
  await rig.call(deskApi.pullQuotes, {});
  expect(rig.desk.liveQuotes(FINNISH)).toHaveLength(0);
  await rig.finishDay(HOUR_US);
  expect(rig.core.recorder.sealed).toBe(true);
  await rig.call(api.closeReplay, {});
  expect(rig.view(deskApi.marketTopic)?.replay).toBe(false);
});

test("a verdict that today's code would not give is pointed out, and only that one", async () => {
  const rig = await rigFor(ISINS, { venue: { colleague: true, scenario: CALM } });
  await rig.runTo('10:00');
  const today = forecastVerdictOf(rig.desk, OLO);
  if (!today) throw new Error('no obligation');
  const seen = { ...today, states: { ...today.states, strategy: 'lost' as const } };
  rig.core.recorder.record({ kind: 'verdict', isin: OLO, verdict: seen, engine: '0.0.1' });
  await rig.finishDay();
  await rig.call(api.openReplay, { date: DATE });
  expect(await rig.call(api.replayRevisions, { date: DATE, folder: rig.core.dataDir })).toMatchObject([
    {
      isin: OLO,
      engine: '0.0.1',
      seen,
      today,
      fromUs: terminalInstant(DATE, '10:00'),
      toUs: terminalInstant(DATE, '10:01'),
    },
  ]);
});

test('what-if scores the day under another cap or reading', async () => {
  const rig = await rigFor([FINNISH], { checks: () => [venueRuleFault], venue: { scenario: CALM } });
  await rig.runTo('09:00');
  // Sizes of 10 and 20 differ by 100% of the smaller side, but by 50% of the larger.
  const advised = await rig.call(deskApi.adviseQuote, { isin: FINNISH });
  const [bid, ask] = [Number(advised.bid) - 1, Number(advised.bid) + 1].map((price) => price.toFixed(2));
  await rig.call(deskApi.enterQuote, {
    isin: FINNISH,
    quoteId: 'Q1',
    bid,
    bidSize: '10',
    ask,
    askSize: '20',
    marketMaking: true,
  });
  await rig.runTo('10:00');
  await rig.call(deskApi.pullQuotes, {});
  await rig.finishDay(HOUR_US);
  await rig.call(api.openReplay, { date: DATE });

  const strategySeconds = async (cap: string, sizeDifferenceBase: 'smaller' | 'larger') => {
    const { rows } = await rig.call(api.replayWhatIf, {
      date: DATE,
      folder: rig.core.dataDir,
      readings: { ...DEFAULT_READINGS, sizeDifferenceBase },
      capChangePct: 0,
      caps: { isin: FINNISH, typed: { commitments: '', strategy: cap } },
    });
    expect(rows[1].recorded.compliantSeconds).toBe(0);
    return rows[1].supposed.compliantSeconds;
  };
  expect(await strategySeconds('200', 'larger')).toBe(3600);
  expect(await strategySeconds('199,9', 'larger')).toBe(0);
  expect(await strategySeconds('200', 'smaller')).toBe(0);
});

test('a morning that was resent after a late logon can be replayed', async () => {
  const rig = await rigFor(ISINS, { venue: { colleague: true, startAt: '11:00' } });
  await rig.call(api.openReplay, { date: DATE, atUs: terminalInstant(DATE, '09:30') });
  const quotedSeconds = rig.view(deskApi.monitorTopic, FINNISH)?.schemes[0].figures.quotedSeconds;
  expect(quotedSeconds).toBeGreaterThan(3600);
  expect(quotedSeconds).toBeLessThanOrEqual(5400);
});

test('a jump that names no workstation stays with the one on screen', async () => {
  const rigWith = (seed: number) => rigFor([OLO], { venue: { seed, scenario: { populated: false } } });
  const rigs = [await rigWith(1), await rigWith(2)];
  for (const rig of rigs) await rig.finishDay(HOUR_US);
  const folders = rigs.map((rig) => rig.core.dataDir);
  const dataDir = tempDir();
  const review = await openReview(
    { dataDir, clock: new ManualClock(), settings: new SettingsStore(dataDir) },
    folders,
  );
  onTestFinished(() => review.close());
  const { registry } = review;
  const context = registry.contextOf({ replay: null, closed: new Signal() });
  for (const params of [{ folder: folders[1] }, { atUs: terminalInstant(DATE, '12:00') }])
    await registry.handlers.get(api.openReplay.name)?.({ date: DATE, ...params }, context);
  expect(registry.providers.get(api.replayTopic.name)?.view(context, '')).toMatchObject({
    folder: folders[1],
  });
});
