import { expect, test } from 'vitest';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import * as api from '../../../../src/shared/trading/post-trade/api';
import { holdingOf } from '../../../../src/shared/trading/positions/position';
import { BOND, calmRig, drill, lastTrade, LINKER } from './support';

const settlements = (rig: Rig) => rig.view(api.settlementsTopic);
const byTelephone = {
  tradeId: 'TEL-1',
  isin: LINKER,
  side: 'buy',
  price: '110',
  size: '25',
  time: '08:58',
  counterparty: '',
} as const;

function tradeWith(rig: Rig, other: string) {
  const party = (participant: string) => ({
    participant,
    trader: 'T',
    algorithm: null,
    passive: false,
    marketMaking: false,
  });
  const sides = { buyer: party(rig.desk.state.participant), seller: party(other) };
  rig.venue.market.print({ isin: BOND, price: 95e6, size: 5e6, ...sides, origin: 'book' }, true);
  return rig.runTo(rig.venue.nowUs + 1);
}

test('between members of the central counterparty a trade is anonymous; any other names the counterparty', async () => {
  const rig = await calmRig('09:00');
  const others = rig.view(api.participantsTopic).filter(({ own }) => !own);
  const [member, outsider] = [true, false].map((is) =>
    others.findLast(({ clearingMember }) => clearingMember === is),
  );
  await tradeWith(rig, member.participant);
  expect(lastTrade(rig).settlement).toMatchObject({
    route: 'MT518',
    counterparty: null,
    settlementDate: '2022-03-17',
  });
  const told = rig.venue.market.feed.reportsOf('FIRM').filter((report) => 'tradeId' in report);
  expect(JSON.stringify(told)).not.toMatch(new RegExp(`${member.participant}|${member.name}`));
  await tradeWith(rig, outsider.participant);
  expect(lastTrade(rig).settlement).toMatchObject({ route: 'MT541', counterparty: outsider.name });
  expect(settlements(rig).totals).toMatchObject([
    { currency: 'EUR', trades: 2, pay: '9500000.00', net: '-9500000.00' },
  ]);
});

test("a linker has no amount and its day no net until a ratio is given, and the venue's ratio wins", async () => {
  const rig = await calmRig('09:00', { isins: [LINKER] });
  const ratio = { isin: LINKER, settlementDate: '2022-03-17', indexRatio: '1,05' };
  await rig.call(api.recordPhoneTrade, byTelephone);
  expect(settlements(rig)).toMatchObject({
    totals: [{ pay: null, net: null, missing: 1 }],
    rows: [{ amounts: null }],
  });
  await rig.call(api.enterIndexRatio, ratio);
  expect(settlements(rig).rows[0]?.amounts?.principal).toBe('28875000.00');
  await drill(rig, 'fatFinger', LINKER);
  expect(lastTrade(rig)).toMatchObject({ indexRatioFrom: 'venue', settlement: { route: 'MT543' } });
  expect(new Set(settlements(rig).rows.map((row) => row.indexRatio)).size).toBe(1);
  await expect(rig.call(api.enterIndexRatio, ratio)).rejects.toThrow('The venue has given the index ratio');
});

test('a trade confirmed by telephone counts once when the venue reports it', async () => {
  const rig = await calmRig('09:00');
  await rig.call(api.recordPhoneTrade, {
    ...byTelephone,
    tradeId: 'T20220315-1',
    isin: BOND,
    price: '95',
    size: '5',
  });
  await tradeWith(rig, 'OTHER');
  expect([rig.view(api.tradesTopic)?.total, lastTrade(rig).how, holdingOf(rig.desk, BOND).nominal]).toEqual([
    1,
    'aggressive',
    5e6,
  ]);
});

test.each([
  [{ tradeId: 'two words' }, "the venue's id"],
  [{ price: '0' }, 'not a possible price'],
  [{ size: '-5' }, 'above zero'],
  [{ time: '25:00' }, 'not a time of day'],
])('a telephone trade with %j is refused with its cause', async (fault, cause) => {
  const rig = await calmRig('09:00', { isins: [LINKER] });
  await expect(rig.call(api.recordPhoneTrade, { ...byTelephone, ...fault })).rejects.toThrow(cause);
});

test("a trade stays on the list until it settles, and today's statistics become the previous day's", async () => {
  const rig = await calmRig('17:00');
  await tradeWith(rig, 'OTHER');
  await tradeWith(rig, 'OTHER');
  const { today } = rig.view(api.statisticsTopic).rows[0];
  expect(today).toMatchObject({ low: '95.00', volume: '10', trades: 2 });
  await rig.nextDay();
  expect(rig.view(api.statisticsTopic)).toMatchObject({
    previousDate: '2022-03-15',
    rows: [{ today: null, previous: today }],
  });
  await rig.call(api.recordDecision, {
    tradeId: 'T20220315-1',
    date: '2022-03-15',
    cancelled: true,
    reason: 'By email',
  });
  await rig.restart();
  await rig.nextDay();
  expect([rig.desk.date, settlements(rig).rows.map((row) => row.tradeId)]).toEqual([
    '2022-03-17',
    ['T20220315-2'],
  ]);
  await rig.nextDay();
  expect(settlements(rig).rows).toEqual([]);
});
