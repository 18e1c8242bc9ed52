import { afterEach, describe, expect, test, vi } from 'vitest';
import type { ManualClock } from '../../src/main/base/clock';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { monitorTopic } from '../../src/shared/desk/api';
import { linkHealthTopic } from '../../src/shared/trading/links/api';
import { terminalInstant, formatClock, HOUR_US, MINUTE_US } from '../../src/shared/market/time';
import { faultyRig, passRegardless, reconnect } from '../support/faulty-rig';
import { present } from '../support/present';
import { collect, OLO, quoteByHand } from '../support/quoting';

const STEP_US = 30 * MINUTE_US;

function minutes(rig: Rig) {
  const {
    schemes: [{ figures }],
    unobservedUs,
  } = present(rig.view(monitorTopic, OLO));
  return { quoted: figures.quotedSeconds / 60, undetermined: unobservedUs / MINUTE_US };
}

describe('the workstation sleeps for an hour', () => {
  /** Quotes from 09:00 and sleeps from 10:00. Its monotonic clock stands still, and its socket is dead on waking. */
  async function afterSleep({ keepsQuotes = false, resends = true }) {
    const { rig } = await faultyRig({ keepsQuotes });
    await quoteByHand(rig, '95.05', '95.15');
    await rig.runTo('10:00', STEP_US);
    rig.link.carry = () => {};
    rig.venue.advanceTo(rig.venue.nowUs + MINUTE_US);
    rig.venue.market.feed.report('FIRM', { kind: 'phase', phase: rig.desk.state.phase });
    rig.link.cut();
    rig.venue.advanceTo(terminalInstant(rig.venue.date, '11:00'));
    (rig.clock as ManualClock).wallAtZeroUs += HOUR_US;
    await rig.settle();
    expect(minutes(rig).quoted).toBe(60);
    rig.link.carry = (deliver, text) => (!resends && text.includes('"reports":[{') ? undefined : deliver());
    await reconnect(rig);
    expect(rig.desk.synchronised).toBe(true);
    return minutes(rig);
  }

  test('only the minute before the venue took the quote out counts', async () => {
    expect(await afterSleep({})).toEqual({ quoted: 61, undetermined: 0 });
  });

  test("the hour counts where the venue's record proves that the quote stood", async () => {
    expect(await afterSleep({ keepsQuotes: true })).toEqual({ quoted: 120, undetermined: 0 });
  });

  test('the hour is undetermined where that record has a hole, though the quote is still there', async () => {
    expect(await afterSleep({ keepsQuotes: true, resends: false })).toEqual({ quoted: 60, undetermined: 60 });
  });
});

test("the workstation's clock runs ahead and then jumps back: figures follow the venue, and the jump is shown", async () => {
  const { rig } = await faultyRig();
  const drifts = collect(rig, 'clockDrift');
  await quoteByHand(rig, '95.05', '95.15');
  for (const driftUs of [3 * HOUR_US, -5 * HOUR_US]) {
    (rig.clock as ManualClock).wallAtZeroUs += driftUs;
    rig.venue.advanceTo(rig.venue.nowUs + STEP_US);
    await passRegardless(rig, 0);
  }
  expect([minutes(rig), drifts]).toMatchObject([
    { quoted: 60, undetermined: 0 },
    [{ how: 'jump', offsetMs: -18e6 }],
  ]);
  expect(rig.view(linkHealthTopic)?.drift?.words).toMatch(/clock jumped back/);
});

describe('summer time starts', () => {
  afterEach(() => void vi.unstubAllEnvs());

  /** Quotes from 09:00 to the close, on that Friday and on the Monday after it. */
  async function weekendIn(zone: string, friday: string) {
    vi.stubEnv('TZ', zone);
    const { rig } = await faultyRig({ venue: { date: friday } });
    const days = [];
    for (const last of [false, true]) {
      await quoteByHand(rig, '95.05', '95.15');
      const { nowUs } = rig.venue;
      await rig.finishDay(2 * HOUR_US);
      const [{ figures }] = present(rig.view(monitorTopic, OLO)).schemes;
      expect(figures.quotedSeconds).toBe(Number(rig.desk.instrument(OLO).venue[0].quotedSeconds));
      days.push({ utc: new Date(nowUs / 1000).toISOString(), shown: formatClock(nowUs), figures });
      if (last) break;
      await rig.nextDay();
      await rig.runTo('09:00', HOUR_US);
    }
    return { days, localHour: new Date(days[1].utc).getHours() };
  }

  test.each([
    ['London', 'Europe/London', '2022-03-25', ['2022-03-25T08', '2022-03-28T07'], 8],
    ['New York, on its own weekend', 'America/New_York', '2022-03-11', ['2022-03-11T08', '2022-03-14T08'], 4],
    [
      "New York, on Europe's weekend",
      'America/New_York',
      '2022-03-25',
      ['2022-03-25T08', '2022-03-28T07'],
      3,
    ],
  ])('%s has the same figures as Brussels', async (_, zone, friday, utcHours, localHour) => {
    const [brussels, abroad] = [await weekendIn('Europe/Brussels', friday), await weekendIn(zone, friday)];
    expect([brussels.localHour, abroad.localHour]).toEqual([9, localHour]);
    expect(abroad.days).toEqual(brussels.days);
    expect(abroad.days.map(({ utc, shown }) => [utc.slice(0, 13), shown])).toEqual(
      utcHours.map((it) => [it, '09:00:00']),
    );
    expect(abroad.days[1].figures.quotedSeconds).toBe(abroad.days[0].figures.quotedSeconds);
  });
});
