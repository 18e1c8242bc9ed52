import { expect, it } from 'vitest';
import {
  changeRules,
  previewRuleChange,
  rulesInForce,
  waitingListsTopic,
} from '../../../../src/shared/compliance/rule-changes/api';
import { withScheme } from '../../../../src/shared/compliance/rule-changes/form';
import { rebateOutlook } from '../../../../src/shared/compliance/standings/api';
import { monitorOf } from '../../../../src/shared/desk/monitor';
import { SCHEME_TEMPLATES } from '../../../../src/shared/rulebook/templates';
import { NEW_ISSUE } from '../../../shared/compliance/rule-changes/new-issue';
import { present } from '../../../support/present';
import { BOND, HOUR, importText, quietRig, quoteBetween, STEP_US } from '../standings/support';

it('previews a reading on past days, applies it from today, and keeps it across a restart', async () => {
  const rig = await quietRig();
  // 10 against 20 differs by 100% of the smaller side and by 50% of the larger.
  await quoteBetween(rig, '09:00', '11:00', { askSize: '20' });
  await rig.finishDay(STEP_US);
  await rig.nextDay();
  await importText(rig, 'venueReport', ['date,isin,strategy_cap', `2022-03-15,${BOND},50`]);

  const draft = { type: 'reading', name: 'sizeDifferenceBase', choice: 'larger' } as const;
  const preview = await rig.call(previewRuleChange, { draft });
  expect(preview).toMatchObject({ rescoresToday: true, firstDay: '2022-03-16' });
  expect(preview.days.at(-1)).toMatchObject({
    date: '2022-03-15',
    instruments: [
      {
        scheme: 'strategy',
        countedSeconds: [
          [0, 0],
          [2 * HOUR, 2 * HOUR],
        ],
      },
    ],
  });
  expect(rig.desk.state.rules.readings.sizeDifferenceBase).toBe('smaller');

  await rig.call(changeRules, { draft, reason: 'The venue confirmed it' });
  await rig.restart();
  expect(rig.desk.obligations(BOND)[1].sizeDifference.of).toBe('larger');
  const past = await rig.call(rulesInForce, { date: '2022-03-15' });
  expect(past).toMatchObject({
    readings: { sizeDifferenceBase: 'smaller' },
    history: [{ from: '2022-03-16', reason: 'The venue confirmed it' }],
  });
});

it('leaves a sealed day alone, and opens the next under the change', async () => {
  const rig = await quietRig();
  await rig.finishDay(STEP_US);
  await rig.call(changeRules, {
    draft: { type: 'reading', name: 'hiddenSize', choice: 'counts' },
    reason: 'Asked',
  });
  expect(rig.desk.state.rules.readings.hiddenSize).toBe('ignored');
  await rig.nextDay();
  expect(rig.desk.state.rules.readings.hiddenSize).toBe('counts');
});

it('adds a new issue during the day, which can be quoted at once and on the next day', async () => {
  const rig = await quietRig();
  const { isin } = NEW_ISSUE;
  await rig.runTo('10:00', STEP_US);
  const { effects } = await rig.call(previewRuleChange, { draft: NEW_ISSUE });
  expect(effects).toContain('It joins the group FI-RFG.');
  await rig.call(changeRules, { draft: NEW_ISSUE, reason: 'Syndication' });
  await quoteBetween(rig, '10:30', '11:30', { isin });
  expect(monitorOf(rig.desk, isin)?.forecast.outlooks[0].countedUs).toBe(HOUR * 1e6);
  await rig.finishDay(STEP_US);
  expect(rig.desk.instrument(isin).venue[0].commitmentsCap).toBeDefined();
  await rig.nextDay();
  await quoteBetween(rig, '09:00', '09:30', { isin });
  expect(rig.desk.instrument(isin).rejection).toBeNull();
});

it('holds an imported list until it is recorded, and keeps what left it tradable for the day', async () => {
  const rig = await quietRig();
  await importText(rig, 'instruments', [
    'isin,description,segment,class,currency,coupon,maturity,weight_pct,min_size_m,valid_from',
    'FI4000348727,RFGB 0.500 15/09/28,FI,RFG,EUR,0.5,2028-09-15,100,10,2022-03-15',
  ]);
  expect(rig.desk.obligations(BOND)).toHaveLength(2);
  const draft = { type: 'lists', lists: present(rig.view(waitingListsTopic)) } as const;
  expect((await rig.call(previewRuleChange, { draft })).effects).toEqual([
    'Newly obligated: RFGB 0.500 15/09/28.',
    'No longer obligated: RFGB 0.500 15/09/27.',
  ]);
  await rig.call(changeRules, { draft, reason: 'New list' });
  expect([...rig.desk.terms].map(([isin, { obligations }]) => [isin, obligations.length > 0])).toEqual([
    ['FI4000348727', true],
    [BOND, false],
  ]);
  expect(rig.view(waitingListsTopic)).toBeNull();
});

it('leaves the rebate to the Strategy and the Commitments when a scheme is added beside them', async () => {
  const rig = await quietRig();
  await rig.runTo('16:00', STEP_US);
  const rebate = () => rig.call(rebateOutlook, { month: '2022-03' });
  const before = await rebate();
  const legal = present(SCHEME_TEMPLATES.find(({ scheme }) => scheme.id === 'legal-minimum'));
  const rulebook = withScheme(
    { ...present(rig.desk.state.rules.rulebooks[0]), validFrom: '2022-03-15' },
    legal,
  );
  await rig.call(changeRules, { draft: { type: 'rulebookForm', rulebook }, reason: 'The law' });
  expect(rig.desk.obligations(BOND)).toHaveLength(3);
  expect(await rebate()).toEqual(before);
});
