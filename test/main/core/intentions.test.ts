import { expect, test } from 'vitest';
import { sendOrder } from '../../../src/shared/desk/api';
import { collect, emptyMarket, OLO, setLimits, showMarket } from '../../support/quoting';
import { windowOn } from '../../support/window';

const ORDER = { isin: OLO, orderType: 'fillAndKill', side: 'buy', limit: '95.20', size: '5' };

async function market() {
  const rig = await emptyMarket();
  await showMarket(rig, '95.00', '95.20');
  return { rig, fills: collect(rig, 'fill'), ...windowOn(rig) };
}

test('an intention trades once, sent together, later or over a new connection', async () => {
  const { rig, fills, answerTo, views } = await market();
  const press = () => answerTo(sendOrder, ORDER, { intention: 'a' });
  const answers = [...(await Promise.all([press(), press()])), await press()];
  const again = { type: 'call', id: 1, method: sendOrder.name, params: ORDER, intention: 'a' };
  views.connect({ send() {} }).receive(JSON.stringify(again));
  await rig.settle();
  expect(answers).toEqual([
    { type: 'reply', id: 1 },
    { type: 'reply', id: 2, repeated: true },
    { type: 'reply', id: 3, repeated: true },
  ]);
  expect(fills).toHaveLength(1);
  await answerTo(sendOrder, ORDER, { intention: 'b' });
  expect(fills).toHaveLength(2);
});

test('a refused intention can be overridden, once', async () => {
  const { rig, fills, answerTo } = await market();
  await setLimits(rig, { EUR: { maxSize: '2' } });
  expect(await answerTo(sendOrder, ORDER, { intention: 'a' })).toMatchObject({ type: 'failure' });
  for (const override of ['client', 'client order'])
    await answerTo(sendOrder, { ...ORDER, override }, { intention: 'a' });
  expect(fills).toHaveLength(1);
});

test('calls that name no intention are each carried out', async () => {
  const { fills, answerTo } = await market();
  await Promise.all([answerTo(sendOrder, ORDER), answerTo(sendOrder, ORDER)]);
  expect(fills).toHaveLength(2);
});
