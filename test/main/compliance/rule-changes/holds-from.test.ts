import { expect, it } from 'vitest';
import { evaluateRecords } from '../../../../src/main/storage/records/evaluate-records';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import {
  changeRules,
  previewRuleChange,
  rulesInForce,
} from '../../../../src/shared/compliance/rule-changes/api';
import { BOND, importText, quietRig, STEP_US } from '../standings/support';

it('lets a pass mark and a reading reach back to imported days, and not to a day with its own file', async () => {
  const rig = await quietRig('2022-04-01');
  await rig.finishDay(STEP_US);
  await rig.nextDay();
  await importText(rig, 'quoteLog', [
    'time,isin,bid,bid_size,ask,ask_size',
    `2022-03-31 09:00,${BOND},100,10,100.05,10`,
  ]);
  const holdsFrom = '2022-03-01';
  const mark = { type: 'passMark', group: 'FI-RFG', percent: '60', holdsFrom } as const;
  const reading = { type: 'reading', name: 'sizeDifferenceBase', choice: 'larger', holdsFrom } as const;
  expect(await rig.call(previewRuleChange, { draft: mark })).toMatchObject({
    reachesBackTo: holdsFrom,
    firstDay: '2022-04-04',
  });
  for (const draft of [mark, reading]) await rig.call(changeRules, { draft, reason: 'Agreed' });

  const bases = [];
  for (const date of ['2022-02-28', '2022-03-31', '2022-04-01', '2022-04-04'])
    bases.push((await rig.call(rulesInForce, { date }))?.readings.sizeDifferenceBase);
  expect(bases).toEqual(['smaller', 'larger', 'smaller', 'larger']);
  const { quarters } = evaluateRecords(new RecordSet([rig.core.dataDir], 'practice'), { to: '2022-03-31' });
  expect(quarters.filter(({ group }) => group === 'FI-RFG')).toMatchObject([{ passMark: 0.6 }]);
});
