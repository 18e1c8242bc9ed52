import { expect, test } from 'vitest';
import { onRounds } from '../../../src/main/core/rounds';
import { HOUR_US } from '../../../src/shared/market/time';
import { rigFor } from '../../support/rig';

const ISINS = ['BE0000352618', 'FI4000507231'];

test('every instrument is visited after a logon, although the clock has not moved', async () => {
  const rig = await rigFor(ISINS);
  const visited: string[] = [];
  onRounds(rig.core.recorder, HOUR_US, (_, isin) => visited.push(isin));
  await rig.runTo('07:31');
  visited.length = 0;
  await rig.pass(3000);
  expect(visited).toEqual([]);

  rig.link.cut();
  await rig.pass(5000);
  expect(visited).toEqual(ISINS);
});
