import { describe, expect, it, onTestFinished } from 'vitest';
import { csvChunks } from '../../../../src/main/audit/reports/csv';
import { exportTable } from '../../../../src/main/audit/reports/exports';
import { ManualClock } from '../../../../src/main/base/clock';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { openReview } from '../../../../src/main/hosts/workstation/review-station';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import * as api from '../../../../src/shared/compliance/costs/api';
import { sendOrder } from '../../../../src/shared/desk/api';
import type { DeskEvent } from '../../../../src/shared/desk/events';
import { HOUR_US, MINUTE_US } from '../../../../src/shared/market/time';
import { markedDay } from '../../../../src/shared/trading/costs/mark-outs';
import { recordPhoneTrade, withdrawPhoneTrade } from '../../../../src/shared/trading/post-trade/api';
import { asCounterparty, hit } from '../../../support/counterparty';
import { DANISH, emptyMarket, OLO, quoteByHand, showMarket, STRIP } from '../../../support/quoting';
import { rigFor } from '../../../support/rig';
import { tempDir } from '../../../support/temp-dir';

/** BGTB 0 12/05/2022: 56 days from settlement on 17 March. */
const BILL = 'BE0312782544';
const MONTH = { month: '2022-03', over: 'month' } as const;
const FEES = {
  groups: ['BE-OLO'],
  currency: 'EUR',
  from: '2022-01-01',
  passivePerMillion: '2,5',
  aggressivePerMillion: '10',
  rebatePct: '40',
  rebatePerQuarter: '12,800',
};

function amounts(rig: Rig) {
  const { fills } = markedDay(rig.desk);
  return fills.map(({ marks }) => marks.map((mark) => (typeof mark === 'string' ? mark : mark.cents / 100)));
}

function take(rig: Rig, isin: string, side: 'buy' | 'sell', limit: string, size: string) {
  return rig.call(sendOrder, { isin, orderType: 'fillAndKill', side, limit, size });
}

async function fourTrades() {
  const rig = await emptyMarket([OLO, STRIP, BILL, DANISH]);
  await showMarket(rig, '95.00', '95.20');
  await showMarket(rig, '0.520', '0.480', STRIP);
  await showMarket(rig, '-0.500', '-0.560', BILL);
  await showMarket(rig, '94.00', '94.10', DANISH);
  await quoteByHand(rig, '95.04', '95.18');
  await rig.runTo('09:10', HOUR_US);
  await hit(rig, { isin: OLO, side: 'sell', limit: '95.04', size: '10' });
  await take(rig, STRIP, 'sell', '0.520', '5');
  await take(rig, BILL, 'buy', '-0.560', '20');
  await take(rig, DANISH, 'buy', '94.10', '25');
  return rig;
}

async function marketMoves(rig: Rig) {
  await rig.runTo('09:10:30');
  await showMarket(rig, '94.96', '95.16');
  await showMarket(rig, '0.530', '0.490', STRIP);
  await rig.runTo('09:15', HOUR_US);
  await showMarket(rig, '94.90', '95.10');
  await showMarket(rig, '0.570', '0.530', STRIP);
  await showMarket(rig, '-0.560', '-0.600', BILL);
  await rig.runTo('09:39:59', HOUR_US);
  await showMarket(rig, '95.01', '95.16');
  await showMarket(rig, '-0.480', '-0.520', BILL);
  await asCounterparty(rig, { kind: 'withdrawQuote', isin: STRIP, quoteId: 'M' });
  await rig.runTo('09:40:01');
  await showMarket(rig, '94.00', '94.20');
  await showMarket(rig, '0.570', '0.530', STRIP);
}

// Worked out apart from the code, in decimal arithmetic: nominal × (price at the mid − price traded) ÷ 100.
const EXPECTED = [
  // Bought 10 at 95.04. The other maker's mids: 95.10, 95.06, 95.00, 95.085.
  [6000, 2000, -4000, 4500],
  // Sold 5 at 0.52%, with a price of 100 ÷ (1 + y)^(8 + 97/365). Mids: 0.50, 0.51, 0.55, and then no market.
  [-7885.19, -3940.78, 11800.56, 'unknown'],
  // Bought 20 at −0.56%, with a price of 100 ÷ (1 + y × 56/360). Mids: −0.53, −0.53, −0.58, −0.50.
  [-934.92, -934.92, 623.33, -1869.75],
  // Bought 25 at 94.10 against a mid that stays at 94.05, in kroner.
  [-12500, -12500, -12500, -12500],
];

describe('mark-outs', () => {
  it('equal figures worked out by hand: live, the next day, in a review and in the export', async () => {
    const rig = await fourTrades();
    expect(amounts(rig)[0]).toEqual([6000, 'pending', 'pending', 'pending']);
    await marketMoves(rig);
    expect(amounts(rig)).toEqual(EXPECTED);
    await rig.restart();
    expect(amounts(rig)).toEqual(EXPECTED);

    await rig.call(api.recordFees, FEES);
    const query = { ...MONTH, by: 'hour' } as const;
    const live = await rig.call(api.markOuts, query);
    expect(live.rows).toMatchObject([
      {
        title: '09:00',
        currency: 'EUR',
        totals: {
          fills: 3,
          marks: [
            { fills: 3 },
            {},
            {},
            { cents: Math.round((4500 - 1869.75) * 100), fills: 2, volume: 30e6 },
          ],
          fees: { cents: 2500, fills: 1 },
          // Two of the three have no fees entered, so their net is unknown too.
          nets: [{ cents: 597_500, fills: 1 }, {}, {}, {}],
          rebate: 1000,
        },
      },
      { title: '09:00', currency: 'DKK', totals: { fills: 1, fees: { fills: 0 } } },
    ]);

    await rig.finishDay(9 * HOUR_US);
    await rig.nextDay();
    await rig.runTo('09:00', 9 * HOUR_US);
    expect((await rig.call(api.markOuts, query)).rows).toEqual(live.rows);
    const costs = await rig.call(api.monthCosts, { month: '2022-03', minutes: 5 });
    expect(costs.rows.find(({ group }) => group === 'BE-OLO')).toMatchObject({
      fills: 1,
      net: { cents: -402_500 },
      rebate: { fixed: 1_280_000, share: 1000 },
    });
    // An order is no fill of a market-making quote.
    expect(costs.rows.find(({ group }) => group === 'BE-BFS')).toMatchObject({ fills: 0, rebate: null });
    expect(costs.recordedDays).toBe(2);

    await rig.core.recorder.durable();
    const dataDir = tempDir();
    const settings = new SettingsStore(dataDir);
    const review = await openReview({ dataDir, clock: new ManualClock(), settings }, [rig.core.dataDir]);
    onTestFinished(() => review.close());
    const ask = ({ name }: { name: string }, params: object) =>
      review.registry.handlers.get(name)?.(params, review.registry.contextOf(rig.client));
    expect(await ask(api.markOuts, query)).toMatchObject({ rows: live.rows });
    expect(await ask(api.worthToday, { minutes: 5 })).toBeNull();
    expect(review.registry.handlers.has(api.recordFees.name)).toBe(false);

    const csv = (name: 'mark-outs' | 'costs') =>
      [...csvChunks(exportTable(name, new RecordSet([rig.core.dataDir], 'practice')))].join('');
    expect(csv('mark-outs')).toContain(',EUR,6000.00,2000.00,-4000.00,4500.00,25.00,10.00\n');
    expect(csv('mark-outs')).toContain(
      `,EUR,${EXPECTED[1].slice(0, 3).map((it) => Number(it).toFixed(2))},,,\n`,
    );
    expect(csv('costs')).toContain(
      '2022-03,BE-OLO,EUR,2,0.17,1,10,6000.00,1,2000.00,1,-4000.00,1,4500.00,1,25.00,1,10.00,12800\n',
    );

    const [{ tradeId, isin, side, price }] = (await rig.call(api.markOuts, MONTH)).fills.filter(
      (fill) => fill.isin === DANISH,
    );
    const trade = { tradeId, isin, side, price, size: '25', date: '2022-03-15' };
    rig.core.recorder.record({
      kind: 'tradeCancelled',
      ...trade,
      cause: 'venue',
      reason: '',
      trader: 'TRD1',
    });
    expect((await rig.call(api.markOuts, query)).currencies).toMatchObject([{ currency: 'EUR' }]);
  });

  it('are unknown for a time when the terminal was down, and after the close', async () => {
    const rig = await fourTrades();
    await rig.runTo('09:12');
    await rig.restart(() => rig.venue.advanceTo(rig.venue.nowUs + 10 * MINUTE_US));
    await rig.runTo('16:20', 9 * HOUR_US);
    expect(amounts(rig)[3]).toEqual([-12500, -12500, 'unknown', -12500]);
    await rig.runTo('17:20', HOUR_US);
    await take(rig, OLO, 'sell', '95.00', '5');
    expect(amounts(rig)[4]).toEqual([-5000, 'pending', 'pending', 'unknown']);
  });

  it('take a telephone trade from the time that it was agreed, until it is withdrawn', async () => {
    const rig = await emptyMarket();
    await showMarket(rig, '95.00', '95.20');
    await rig.runTo('09:03');
    const trade = {
      tradeId: 'P1',
      isin: OLO,
      side: 'sell',
      price: '95.15',
      size: '10',
      time: '09:01',
    } as const;
    await rig.call(recordPhoneTrade, { ...trade, counterparty: '' });
    expect(amounts(rig)).toEqual([[5000, 5000, 'pending', 'pending']]);
    await rig.call(withdrawPhoneTrade, { tradeId: 'P1', reason: 'Wrong bond' });
    expect(amounts(rig)).toEqual([]);
  });

  it('agree on a simulated market with a search through every book and quote of the morning', async () => {
    const rig = await rigFor([OLO, DANISH], { venue: { colleague: true } });
    const events: DeskEvent[] = [];
    rig.core.recorder.recorded.on((event) => events.push(event));
    await rig.runTo('11:00', 7 * MINUTE_US);

    function midAt(isin: string, atUs: number) {
      const index = events.findLastIndex(
        (it) => it.kind === 'book' && it.isin === isin && it.venueUs <= atUs,
      );
      const book = events[index];
      const own = events.slice(0, index).findLast((it) => it.kind === 'quote' && it.isin === isin);
      if (book?.kind !== 'book') return NaN;
      const [bid, ask] = (['bid', 'ask'] as const).map((side) => {
        const ours = own?.kind === 'quote' && own.state === 'live' ? own[side] : null;
        const theirs = book[`${side}s`].find(([price, size]) => price !== ours?.price || size !== ours.size);
        return Number(theirs?.[0]);
      });
      return (bid + ask) / 2;
    }
    const expected = [...rig.desk.state.fills.values()].map(({ isin, side, price, size, venueUs }) =>
      [-1, MINUTE_US, 5 * MINUTE_US, 30 * MINUTE_US].map((afterUs) => {
        if (venueUs + afterUs > rig.desk.state.nowUs) return 'pending';
        const gain =
          (midAt(isin, venueUs + afterUs) - Number(price)) * Number(size) * (side === 'buy' ? 1e4 : -1e4);
        return Number.isNaN(gain) ? 'unknown' : Number(gain.toFixed(2)) + 0;
      }),
    );
    expect(expected.flat().filter((it) => typeof it === 'number').length).toBeGreaterThan(30);
    expect(amounts(rig)).toEqual(expected);
  });
});

describe('fees', () => {
  it('apply from their date, give way to a later entry, and come back when that is withdrawn', async () => {
    const rig = await fourTrades();
    const fee = async () =>
      (await rig.call(api.markOuts, MONTH)).fills.find(({ isin }) => isin === OLO)?.charge;
    await rig.call(api.recordFees, { ...FEES, from: '2022-03-16' });
    expect(await fee()).toBeNull();
    await rig.call(api.recordFees, FEES);
    await rig.call(api.recordFees, { ...FEES, passivePerMillion: '-1' });
    expect(await fee()).toEqual({ fee: -1000, rebate: 0 });
    const [{ id }] = (await rig.call(api.feesOnRecord, {})).entries;
    await rig.call(api.withdrawFees, { id, reason: 'Mistyped' });
    expect(await fee()).toEqual({ fee: 2500, rebate: 1000 });

    const refusal = (change: object) => expect(rig.call(api.recordFees, { ...FEES, ...change })).rejects;
    await refusal({ rebatePct: '140' }).toThrow('The share of fees cannot be more than 100');
    await refusal({ aggressivePerMillion: '' }).toThrow('The aggressor fee is empty');
    await refusal({ groups: ['DK-BONDS'] }).toThrow('No group "DK-BONDS" has instruments in EUR');
    await expect(rig.call(api.withdrawFees, { id, reason: 'Again' })).rejects.toThrow('withdrawn already');
  });
});
