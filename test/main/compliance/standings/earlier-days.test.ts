import { expect, it } from 'vitest';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { evaluateRecords } from '../../../../src/main/storage/records/evaluate-records';
import * as api from '../../../../src/shared/compliance/standings/api';
import { closeReplay, openReplay } from '../../../../src/shared/audit/replay/api';
import { present } from '../../../support/present';
import { BOND, importText, quietRig, quoteBetween, STEP_US } from './support';

const bondIn = (view: api.PeriodsView) => present(view.instruments.find(({ subject }) => subject === BOND));

it("settles an earlier day's caps with the other makers' spreads", async () => {
  const rig = await quietRig('2022-03-04');
  await importText(rig, 'quoteLog', [
    'time,isin,bid,bid_size,ask,ask_size',
    `2022-03-01 09:00,${BOND},100,10,100.05,10`,
  ]);
  const verdict = async () =>
    bondIn(await rig.call(api.periodsToDate, { month: '2022-03' })).cells['2022-03-01']?.verdict;
  const peersOn = (date: string) =>
    importText(rig, 'peers', ['date,isin,participant,spread', `${date},${BOND},A,7`]);
  expect(await verdict()).toBe('undetermined');
  await peersOn('2022-03-01');
  expect(await verdict()).toBe('met');
  // Our 5 cents and their 7 have a mean of 6 and a deviation of 1.
  const { days } = evaluateRecords(new RecordSet([rig.core.dataDir], 'practice'), { to: '2022-03-01' });
  expect(days.filter(({ isin }) => isin === BOND)).toMatchObject([
    { commitments: { cap: 7, capBasis: 'final' }, strategy: { cap: 9 } },
  ]);
  await expect(peersOn('2022-03-07')).rejects.toThrow('is in the future');
});

it('shows the month in a replay as it stood at that instant', async () => {
  const rig = await quietRig('2022-04-01');
  const april = { month: '2022-04' };
  await quoteBetween(rig, '09:00', '12:00');
  await rig.finishDay(STEP_US);
  await rig.nextDay();
  await quoteBetween(rig, '09:00', '10:00');
  await rig.runTo('11:00', STEP_US);
  const atUs = rig.desk.state.nowUs;
  const then = await rig.call(api.periodsToDate, april);
  await quoteBetween(rig, '12:00', '16:00');
  await rig.finishDay(STEP_US);
  await rig.nextDay();
  await importText(rig, 'exemptions', ['date,isin,from,to,reason', '2022-04-01,,,,Accepted later']);

  await rig.call(openReplay, { date: '2022-04-04', atUs });
  expect(bondIn(await rig.call(api.periodsToDate, april))).toEqual(bondIn(then));
  expect(rig.view(api.periodsStatusTopic)?.date).toBe('2022-04-04');
  expect(rig.view(api.exemptionsTopic)).toEqual([]);
  await rig.call(closeReplay, {});
  expect(rig.view(api.periodsStatusTopic)?.date).toBe('2022-04-05');
  expect(bondIn(await rig.call(api.periodsToDate, april))).not.toEqual(bondIn(then));
});
