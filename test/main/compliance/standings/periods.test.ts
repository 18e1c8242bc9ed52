import { describe, expect, it } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { Station } from '../../../../src/main/core/station';
import { periodsViewsFeature } from '../../../../src/main/compliance/standings/views';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { evaluateRecords } from '../../../../src/main/storage/records/evaluate-records';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { exemptionTable } from '../../../../src/main/audit/reports/export-facts';
import * as api from '../../../../src/shared/compliance/standings/api';
import { HOUR_US } from '../../../../src/shared/market/time';
import { tempDir } from '../../../support/temp-dir';
import { present } from '../../../support/present';
import { rigFor } from '../../../support/rig';
import { BOND, eventually, HOUR, importText, quietRig, quoteBetween, STEP_US } from './support';
import { reviewServices } from '../../../../src/main/hosts/wiring/services';
import { STRATEGY } from '../../../support/schemes';

const LOG_HEAD = 'time,isin,bid,bid_size,ask,ask_size';
const MARCH = { month: '2022-03' };

const bondIn = (view: api.PeriodsView) => present(view.instruments.find(({ subject }) => subject === BOND));

const reported = (rig: Rig, from: string, to: string) =>
  evaluateRecords(new RecordSet([rig.core.dataDir], 'practice'), { from, to }).days.filter(
    ({ isin }) => isin === BOND,
  );

describe('a firm that installs on 4 March', () => {
  it('fills in its month by source, and the screen, the forecast and the report agree', async () => {
    const rig = await quietRig('2022-03-04');
    await rig.runTo('09:00', STEP_US);
    await importText(rig, 'quoteLog', [
      LOG_HEAD,
      `2022-03-01 09:00,${BOND},100,10,100.05,10`,
      `2022-03-01 15:00,${BOND},,,,`,
    ]);
    await importText(rig, 'venueReport', [
      'date,isin,commitments_cap,strategy_cap,quoted_seconds,ratio',
      `2022-03-01,${BOND},6,8,21000,1`,
      `2022-03-02,${BOND},6,8,9000,0.5`,
    ]);

    const view = await rig.call(api.periodsToDate, { ...MARCH, scope: BOND });
    const { cells } = bondIn(view);
    const month = bondIn(await rig.call(api.periodsToDate, { ...MARCH, scheme: STRATEGY })).time;
    // January and February have 41 working days.
    expect(Object.keys(view.calendar?.cells ?? {})).toHaveLength(41 + 4);
    expect(Object.values(cells).map((it) => [it.source, it.verdict])).toEqual([
      ['import', 'met'],
      ['venue', 'partlyMet'],
      ['none', 'undetermined'],
      ['quotes', 'undetermined'],
    ]);
    // Three days required 12:45. The log gives 6:00; the 2nd can hide 2:30, and the 3rd 9:30.
    expect(month).toMatchObject({
      state: 'undetermined',
      daysLeft: 20,
      requiredSeconds: 23 * 4.25 * HOUR,
      bankedSeconds: { certain: -6.75 * HOUR, atBest: 5.25 * HOUR },
    });
    await eventually(() =>
      expect(rig.desk.instrument(BOND).carried.strategy).toEqual({
        bankedUs: -6.75 * HOUR_US,
        possiblyBankedUs: 5.25 * HOUR_US,
        laterRequiredUs: 19 * 4.25 * HOUR_US,
        laterWindowUs: 19 * 9.5 * HOUR_US,
      }),
    );
    expect(
      reported(rig, '2022-03-01', '2022-03-03').map((day) => [
        day.source,
        day.strategy.possibleSeconds / HOUR,
      ]),
    ).toEqual([
      ['import', 6],
      ['venue', 2.5],
      ['none', 9.5],
    ]);

    expect(await rig.call(api.reportedDays, MARCH)).toEqual([
      { date: '2022-03-02', differences: 0 },
      { date: '2022-03-01', differences: 1 },
    ]);
    expect((await rig.call(api.reconcileDay, { date: '2022-03-01' }))?.rows[0]).toMatchObject({
      isin: BOND,
      differing: ['quotedSeconds'],
    });
    expect(
      (await rig.call(api.reconcileDay, { date: '2022-03-02' }))?.rows.find(({ isin }) => isin === BOND)
        ?.status,
    ).toBe('notObserved');
  });

  it('refuses a log of days to come, and records none of it', async () => {
    const rig = await quietRig('2022-03-04');
    const rows = ['2022-03-03', '2022-03-07'].map((date) => `${date} 09:00,${BOND},100,10,100.05,10`);
    await expect(importText(rig, 'quoteLog', [LOG_HEAD, ...rows])).rejects.toThrow(
      '2022-03-07 is in the future: the latest day here is 2022-03-04',
    );
    expect(reported(rig, '2022-03-03', '2022-03-03')[0]?.source).toBe('none');
  });
});

describe('an outage', () => {
  it('is proposed as an exemption, which changes the figures only once accepted, even a day later', async () => {
    const rig = await quietRig('2022-04-01');
    await quoteBetween(rig, '09:00', '10:00');
    await rig.restart(() => rig.venue.advanceTo(rig.venue.nowUs + 1.9 * HOUR_US));
    await rig.finishDay(STEP_US);
    await rig.nextDay();
    const [proposed] = present(rig.view(api.exemptionsTopic));
    expect(proposed).toMatchObject({
      state: 'proposed',
      exemption: { date: '2022-04-01', from: '10:00:00', to: '11:54:00' },
    });
    expect(proposed?.draftNotice).toContain("10:00:00 to 11:54:00 (the market's time)");

    const move = (state: 'notified' | 'accepted', note: string) =>
      rig.call(api.moveExemption, { id: present(proposed).id, date: '2022-04-01', state, note });
    const required = async () =>
      present(bondIn(await rig.call(api.periodsToDate, { month: '2022-04', scheme: STRATEGY })).time)
        .requiredSeconds;
    await expect(move('accepted', '')).rejects.toThrow('can only become notified or withdrawn');
    await move('notified', 'Dear venue');
    // April 2022 has 19 TARGET days, and 1:54 is a fifth of the window.
    expect(await required()).toBe(19 * 4.25 * HOUR);
    await move('accepted', 'Ref 12');
    expect(await required()).toBeCloseTo(18.8 * 4.25 * HOUR, 6);
    expect(reported(rig, '2022-04-01', '2022-04-01')[0]?.exemptSeconds).toBe(1.9 * HOUR);

    await rig.restart();
    expect(rig.view(api.exemptionsTopic)?.[0]?.steps.map(({ state, note }) => [state, note])).toEqual([
      ['proposed', null],
      ['notified', 'Dear venue'],
      ['accepted', 'Ref 12'],
    ]);
  });
});

describe('an exemption by hand', () => {
  it('is refused where it would cut nothing out', async () => {
    const rig = await quietRig();
    const propose = (fields: object) =>
      rig.call(api.proposeExemption, { date: '2022-03-15', reason: 'why', ...fields });
    await expect(propose({ from: '11:00', to: '10:00' })).rejects.toThrow('must start before it ends');
    await expect(propose({ from: '17:30' })).rejects.toThrow('outside the window');
    await expect(propose({ date: '2022-03-13' })).rejects.toThrow('no obligation on 2022-03-13');
  });

  it('can be for one group, and is exported by instrument', async () => {
    const belgian = ['BE0000351602', 'BE0000352618'];
    const rig = await rigFor([BOND, ...belgian]);
    const date = rig.desk.date;
    const { id } = await rig.call(api.proposeExemption, { date, group: 'BE-OLO', reason: 'Holiday' });
    expect(rig.view(api.exemptionsTopic)?.[0]?.draftNotice).toContain('assigned to us in BE-OLO');
    for (const state of ['notified', 'accepted'] as const)
      await rig.call(api.moveExemption, { id, date, state, note: '' });

    expect([BOND, ...belgian].filter((isin) => rig.desk.obligations(isin).length > 0)).toEqual([BOND]);
    const { rows } = exemptionTable(new RecordSet([rig.core.dataDir], 'practice'), [date]);
    expect([...rows].map(([, isin]) => isin).sort()).toEqual(belgian);
  });

  it('that was accepted beforehand applies when its day opens', async () => {
    const rig = await quietRig();
    await importText(rig, 'exemptions', ['date,isin,from,to,reason', '2022-03-16,,,,Holiday of most makers']);
    await rig.finishDay(STEP_US);
    await rig.nextDay();
    expect([rig.desk.date, rig.desk.obligations(BOND)]).toEqual(['2022-03-16', []]);
    expect(rig.view(api.exemptionsTopic)?.[0]?.steps).toHaveLength(1);
  });
});

it('shows a recorded day in a review as the terminal did, and it agrees with the practice venue', async () => {
  const rig = await quietRig('2022-04-01');
  await quoteBetween(rig, '09:00', '12:00');
  await rig.finishDay(STEP_US);
  const dataDir = tempDir();
  const review = new Station({
    dataDir,
    folders: [rig.core.dataDir],
    mode: 'practice',
    clock: new ManualClock(),
    settings: new SettingsStore(dataDir),
  });
  periodsViewsFeature(review, reviewServices(review));
  const ask = (name: string, params: object) =>
    present(review.registry.handlers.get(name))(params, review.registry.contextOf(rig.client));

  const april = { month: '2022-04', scheme: STRATEGY };
  const day = { date: '2022-04-01' };
  expect(bondIn((await ask(api.periodsToDate.name, april)) as api.PeriodsView).time).toEqual(
    bondIn(await rig.call(api.periodsToDate, april)).time,
  );
  expect(await ask(api.orderToTradeOn.name, day)).toMatchObject({ rows: [{ isin: BOND, orders: 4 }] });
  expect(await ask(api.editsToDate.name, april)).toMatchObject({
    markets: [{ segment: 'FI', hours: 3, bonds: 1 }],
  });
  expect(await ask(api.reconcileDay.name, day)).toMatchObject({
    rows: [{ status: 'agrees', ours: { quotedSeconds: 3 * HOUR } }],
  });
  await review.close();
});

it('climbs the ladder on months from before the quarter', async () => {
  const rig = await quietRig('2022-04-01');
  // A log that covers the first quarter and holds one minute of quoting.
  await importText(rig, 'quoteLog', [
    LOG_HEAD,
    `2022-01-03 17:29,${BOND},100,10,100.05,10`,
    `2022-03-31 09:00,${BOND},,,,`,
  ]);
  const { months, ladder } = await rig.call(api.escalationToDate, {});
  expect(months.map(({ verdict }) => verdict)).toEqual(['missed', 'missed', 'missed']);
  expect(ladder?.certain).toMatchObject({ rung: 'warning', next: { rung: 'demotion', afterMonths: 2 } });
});
