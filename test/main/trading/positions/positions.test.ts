import { expect, it } from 'vitest';
import { LIVE_FEATURES } from '../../../../src/main/hosts/wiring/features';
import { positionsFeature } from '../../../../src/main/trading/positions/feature';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { sendOrder } from '../../../../src/shared/desk/api';
import { enterOpeningPosition, positionsTopic } from '../../../../src/shared/trading/positions/api';
import type { EventOf } from '../../../../src/shared/desk/events';
import { HOUR_US } from '../../../../src/shared/market/time';
import { carriedFrom, positionOf } from '../../../../src/shared/trading/positions/position';
import { DANISH, emptyMarket, OLO, showMarket, STRIP } from '../../../support/quoting';

async function buy(rig: Rig, limit: string, size: string, isin = OLO) {
  await rig.call(sendOrder, { isin, orderType: 'fillAndKill', side: 'buy', limit, size });
  return [...rig.desk.state.fills.values()].at(-1) as EventOf<'fill'>;
}

function cancel(rig: Rig, { tradeId, isin, side, price, size }: EventOf<'fill'>, date: string) {
  const trade = { tradeId, isin, side, price, size, date };
  rig.core.recorder.record({
    kind: 'tradeCancelled',
    ...trade,
    cause: 'venue',
    reason: 'By email',
    trader: 'TRD1',
  });
}

async function nextMorning(rig: Rig) {
  await rig.finishDay(9 * HOUR_US);
  await rig.nextDay();
  await rig.runTo('09:00', 9 * HOUR_US);
}

it('adds fills to an opening position, and totals each currency by itself', async () => {
  const rig = await emptyMarket([OLO, STRIP, DANISH]);
  await showMarket(rig, '95.00', '95.20');
  await showMarket(rig, '0.020', '0.000', STRIP);
  await buy(rig, '95.20', '10');
  await buy(rig, '0.000', '5', STRIP);
  await rig.call(enterOpeningPosition, { isin: OLO, nominal: '-25', price: '96,20' });
  await rig.call(enterOpeningPosition, { isin: DANISH, nominal: '50', price: '94' });
  await expect(rig.call(enterOpeningPosition, { isin: STRIP, nominal: '5', price: '0,5' })).rejects.toThrow(
    'not a yield',
  );

  expect(positionOf(rig.desk, OLO)).toMatchObject({
    nominal: -15e6,
    averagePrice: '96.2000',
    realisedToday: '100000.00',
    unrealised: '165000.00',
  });
  expect(positionOf(rig.desk, OLO).dv01).toBeCloseTo((-15e6 * 0.951 * (9.6 / 1.00525)) / 1e4, -1);
  expect(positionOf(rig.desk, STRIP).averagePrice).toBe('100.0000');
  expect(rig.view(positionsTopic)).toMatchObject([
    {
      currency: 'EUR',
      total: { nominal: '-10', realised: '100000.00' },
      buckets: [{ bucket: '7–10 y', nominal: '-10' }],
    },
    { currency: 'DKK', total: { nominal: '50', unrealised: null } },
  ]);
  expect(carriedFrom(rig.desk, '2031-10-22').find((it) => it.instrument.isin === OLO)?.holding).toEqual({
    nominal: 0,
    cost: '0',
    realised: '-470000',
  });
});

it('counts each trade once through restarts, telephone confirmations and cancellations on any day', async () => {
  const rig = await emptyMarket();
  const nominal = () => positionOf(rig.desk, OLO).nominal / 1e6;
  const firstDay = rig.desk.date;
  await showMarket(rig, '95.00', '95.20');
  const [kept, cancelledToday, cancelledLater] = [
    await buy(rig, '95.20', '10'),
    await buy(rig, '95.20', '5'),
    await buy(rig, '95.20', '2.5'),
  ];
  const phoned = {
    kind: 'phoneTrade',
    isin: OLO,
    side: 'buy',
    price: '95.2',
    size: '10',
    counterparty: null,
    agreedUs: 0,
    trader: 'TRD1',
  } as const;
  rig.core.recorder.record({ ...phoned, tradeId: kept.tradeId });
  rig.core.recorder.record({ ...phoned, tradeId: 'BY-PHONE' });
  cancel(rig, cancelledToday, firstDay);
  cancel(rig, cancelledToday, firstDay);
  await rig.restart();
  expect(nominal()).toBe(22.5);

  await nextMorning(rig);
  expect(positionOf(rig.desk, OLO)).toMatchObject({
    nominal: 22.5e6,
    averagePrice: '95.2000',
    mark: { price: 95.1e6, basis: 'carried' },
  });
  cancel(rig, cancelledToday, firstDay);
  cancel(rig, cancelledLater, firstDay);
  expect(nominal()).toBe(20);
  await nextMorning(rig);
  cancel(rig, cancelledLater, firstDay);
  expect(positionOf(rig.desk, OLO)).toMatchObject({ nominal: 20e6, realised: '0.00' });
});

it("recovers yesterday's positions where the terminal stopped before it had carried them", async () => {
  const features = [...LIVE_FEATURES];
  const rig = await emptyMarket([OLO], { features });
  await rig.call(enterOpeningPosition, { isin: OLO, nominal: '30', price: '95' });
  await rig.finishDay(9 * HOUR_US);
  features.splice(features.indexOf(positionsFeature), 1);
  await rig.restart(() => rig.venue.nextDay());
  expect(positionOf(rig.desk, OLO).nominal).toBe(0);
  features.push(positionsFeature);
  await rig.restart();
  expect(positionOf(rig.desk, OLO).nominal).toBe(30e6);
});
