import { expect, it } from 'vitest';
import { deskCommandsFeature } from '../../../src/main/trading/desk/commands';
import { finish } from '../../../src/shared/base/steps';
import type { QuarterCosts } from '../../../src/shared/compliance/costs/statement';
import { worthOfToday } from '../../../src/shared/compliance/costs/worth';
import { HOUR_US } from '../../../src/shared/market/time';
import type { OutlookState } from '../../../src/shared/obligations/forecast/types';
import { NO_TOTALS } from '../../../src/shared/trading/costs/totals';
import { DANISH, emptyMarket, quoteByHand, showMarket } from '../../support/quoting';

const GROUP = { group: 'DK-BONDS', currency: 'DKK' };

/** The quarter has 64 Danish working days, so a day stands for 1,000 of the fixed rebate and 200 of the fees. */
function quarter(state: OutlookState, fills = 10): QuarterCosts {
  const marked = { cents: -300_000, fills, volume: 100e6, pending: 0 };
  const totals = {
    fills,
    volume: 100e6,
    marks: NO_TOTALS.marks.map(() => marked),
    fees: { ...marked, cents: 40_000 },
    nets: NO_TOTALS.nets.map(() => ({ ...marked, cents: -340_000 })),
    rebate: 20_000,
  };
  const fees = {
    passivePerMillion: '4',
    aggressivePerMillion: '4',
    rebatePct: '50',
    rebatePerQuarter: '64000',
  };
  return {
    date: '2022-03-15',
    days: [{ ...GROUP, date: '2022-03-15', quotedUs: 10 * HOUR_US, obligated: totals, all: totals }],
    terms: [{ ...GROUP, ...fees, from: '2022-01-01' }],
    rebateOf: () => ({ quarter: '2022-Q1', state, line: '', obstacles: [] }),
  };
}

it('values an hour and a tick by the share of the day that they add, and by the fills of the quarter', async () => {
  const rig = await emptyMarket([DANISH], { features: [deskCommandsFeature] });
  const worth = (costs = quarter('onCourse'), secured = '') =>
    finish(worthOfToday(rig.desk, costs, 5, ({ scheme }) => scheme.id === secured))[0];
  await showMarket(rig, '93.90', '94.20', DANISH);
  // With no estimate, the Commitments' floor of 8 ticks is all that is known, and the Strategy has no floor.
  const sizes = { isin: DANISH, bidSize: '25', askSize: '25' };
  await quoteByHand(rig, '94.00', '94.09', sizes);

  // Nine ticks earn nothing. Eight for the 7:30 left earn the Commitments' day, which is half of the day's 1,200.
  // An hour has cost (3,000 + 400) ÷ 10, and half a tick on the 75 million of 7:30 is 3,750.
  expect(worth()).toMatchObject({
    hour: { rebate: 0, trading: -34_000, net: -34_000 },
    tick: { dayShare: 0.5, rebate: 60_000, trading: -375_000, net: -315_000 },
  });

  await quoteByHand(rig, '94.00', '94.08', sizes);
  expect(worth()).toMatchObject({ hour: { rebate: 12_000 }, tick: { rebate: 0 } });
  expect(worth(quarter('lost'))).toMatchObject({ settled: 'lost', hour: { rebate: 0 } });
  expect(worth(quarter('onCourse'), 'commitments').hour.rebate).toBe(0);
  expect(finish(worthOfToday(rig.desk, quarter('onCourse'), 5, () => true))[0].settled).toBe('secured');
  expect(worth(quarter('onCourse', 4)).hour).toMatchObject({ rebate: 12_000, trading: null, net: null });
  expect(worth({ ...quarter('onCourse'), terms: [] }).hour).toMatchObject({ rebate: null, net: null });

  await rig.runTo('13:30', 9 * HOUR_US);
  expect(worth().hour.rebate).toBe(6000);
  await rig.runTo('16:30', 9 * HOUR_US);
  expect(worth()).toBeUndefined();
});

it('weighs a tick by the chance that the estimated cap lies between the two spreads', async () => {
  const rig = await emptyMarket([DANISH], { features: [deskCommandsFeature] });
  await showMarket(rig, '93.90', '94.20', DANISH);
  await quoteByHand(rig, '94.00', '94.09', { isin: DANISH, bidSize: '25', askSize: '25' });
  const band = { low: 8, mid: 9, high: 11 };
  const estimate = { bands: { commitments: band, strategy: band }, reports: 5 };
  rig.core.recorder.record({ kind: 'estimate', isin: DANISH, estimate, market: null });

  // Nine ticks pass half of the time. Eight always pass the Commitments' floor, and the Strategy 95 times in 100.
  const [{ tick }] = finish(worthOfToday(rig.desk, quarter('onCourse'), 5, () => false));
  expect(tick.dayShare).toBeCloseTo((0.5 + 0.45) / 2, 9);
  expect(tick.rebate).toBe(57_000);
});
