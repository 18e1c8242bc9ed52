import { expect, test } from 'vitest';
import { BOND, eventually, importText, quietRig } from './standings/support';

test('an imported report calibrates the estimate at once, though the market stands still', async () => {
  const rig = await quietRig('2022-03-15');
  await rig.runTo('09:30');
  const reports = () => rig.desk.instrument(BOND).estimates.last?.estimate?.reports;
  expect(reports()).toBe(0);
  await importText(rig, 'venueReport', [
    'date,isin,commitments_cap,strategy_cap',
    `2022-03-14,${BOND},20,24`,
  ]);
  await eventually(() => expect(reports()).toBe(1));
});
