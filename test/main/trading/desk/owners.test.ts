import { expect, it } from 'vitest';
import { describeEntry } from '../../../../src/shared/audit/records/entry-words';
import { firmSetting } from '../../../../src/shared/desk/firm-setting';
import { HOUR_US } from '../../../../src/shared/market/time';
import {
  handOverBonds,
  nameOwner,
  ownersTopic,
  takeBackBonds,
} from '../../../../src/shared/trading/owners/api';
import type { OwnerEvent } from '../../../../src/shared/trading/owners/facts';
import { ownersView } from '../../../../src/shared/trading/owners/owners';
import { enterOpeningPosition } from '../../../../src/shared/trading/positions/api';
import { levelsTopic } from '../../../../src/shared/views/api';
import { sheetSetting } from '../../../../src/shared/views/workstation-settings';
import { emptyMarket, OLO, showMarket, STRIP } from '../../../support/quoting';

const DATE = '2022-03-15';
const named = (owner: string): OwnerEvent => ({ kind: 'ownerNamed', isins: [OLO], owner, trader: 'A' });
const about = { isins: [OLO], trader: 'a.login' };
const handed = (from: string, to: string, untilUs: number): OwnerEvent => ({
  kind: 'bondsHandedOver',
  ...about,
  from,
  to,
  untilUs,
});
const takenBack = (by: string): OwnerEvent => ({ kind: 'bondsTakenBack', ...about, by });

it.each<[string, OwnerEvent[], string, string?]>([
  ['is handed over', [handed('A', 'B', 11)], 'B'],
  ['comes back at the time', [handed('A', 'B', 10)], 'A'],
  ['comes back on the next day', [handed('A', 'B', 11)], 'A', '2022-03-16'],
  ['is handed on', [handed('A', 'B', 11), handed('B', 'C', 12)], 'C'],
  ['comes back from a third trader', [handed('A', 'B', 10), handed('B', 'C', 12)], 'A'],
  ['is taken back from a third trader', [handed('A', 'B', 11), handed('B', 'C', 12), takenBack('A')], 'A'],
  ['is handed over again', [handed('A', 'B', 11), takenBack('A'), handed('A', 'C', 11)], 'C'],
  ['gets a new owner meanwhile', [handed('A', 'B', 11), named('D')], 'D'],
])('knows who holds a bond that %s', (_, events, holder, date = DATE) => {
  const records = [named('A'), ...events].map((event) => ({ ...event, date: DATE }));
  const view = ownersView(records, { date, nowUs: 10, trader: holder, trades: () => true });
  expect(view.mine).toEqual([OLO]);
});

it('records owners and a hand-over, refuses what cannot be meant, and keeps the owner overnight', async () => {
  const rig = await emptyMarket([OLO, STRIP]);
  const recorded: string[] = [];
  rig.core.recorder.recorded.on((event) => event.fact && recorded.push(describeEntry(event)));
  rig.core.settings.set(firmSetting, { traders: ['TRD1', 'TRD2'] });
  const handOver = (to: string, until: string) => rig.call(handOverBonds, { to, until });
  await expect(handOver('TRD2', '13:00')).rejects.toThrow('You hold no bonds');
  await expect(rig.call(nameOwner, { isins: [OLO], owner: 'TRD9' })).rejects.toThrow('trader codes');
  await rig.call(nameOwner, { isins: [OLO], owner: 'TRD1' });
  await expect(handOver('TRD1', '13:00')).rejects.toThrow('another trader');
  await expect(handOver('TRD2', '1:00')).rejects.toThrow('01:00 has passed');
  await expect(rig.call(takeBackBonds, {})).rejects.toThrow('None of your bonds');

  await handOver('TRD2', '13:00');
  expect(rig.view(ownersTopic)).toMatchObject({
    mine: [],
    bonds: { [OLO]: { owner: 'TRD1', holder: 'TRD2' } },
  });
  await rig.call(takeBackBonds, {});
  expect(recorded).toEqual([`TRD1 owns ${OLO}`, `To TRD2 until 13:00:00: ${OLO}`, OLO]);

  await handOver('TRD2', '23:00');
  await rig.finishDay(9 * HOUR_US);
  await rig.nextDay();
  expect(rig.view(ownersTopic)).toMatchObject({ mine: [OLO], handOvers: [] });
});

it("gives a row's yield, its spread to the chosen benchmark, and its position", async () => {
  const rig = await emptyMarket([OLO, STRIP]);
  rig.core.settings.set(sheetSetting, { benchmarks: { [OLO]: STRIP } });
  await showMarket(rig, '99.90', '100.10');
  expect(rig.view(levelsTopic, OLO)).toMatchObject({ spreadBp: null, position: '0' });

  await showMarket(rig, '0.260', '0.240', STRIP);
  await rig.call(enterOpeningPosition, { isin: OLO, nominal: '-12.5', price: '100' });
  // With no coupon, par is a yield of nothing.
  expect(rig.view(levelsTopic, OLO)).toEqual({
    yieldPct: { value: expect.closeTo(0), live: true },
    benchmark: STRIP,
    spreadBp: { value: expect.closeTo(-25), live: true },
    position: '-12.5',
    elsewhere: null,
  });
});
