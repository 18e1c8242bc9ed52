import { expect, test } from 'vitest';
import { adviseQuote, enterQuote, pullQuotes } from '../../../../src/shared/desk/api';
import { explainDay, prioritiesTopic } from '../../../../src/shared/compliance/explain/api';
import { rigFor } from '../../../support/rig';

const isin = 'FI4000507231';
const STEP_US = 30 * 60e6;

test("a past day's arithmetic shows where its time went", async () => {
  const rig = await rigFor([isin], { venue: { scenario: { takers: false } } });
  const quote = async (askSize: string) => {
    const advised = await rig.call(adviseQuote, { isin });
    // Far enough from the market that nobody trades with it.
    const [bid, ask] = [-0.5, 0.5].map((offset) => (Number(advised.bid) + offset).toFixed(2));
    await rig.call(enterQuote, {
      isin,
      quoteId: 'Q1',
      marketMaking: true,
      bid,
      bidSize: '10',
      ask,
      askSize,
      override: 'test',
    });
  };
  await rig.runTo('09:00');
  await quote('20');
  await rig.runTo('09:20');
  await quote('10');
  await rig.runTo('09:30');
  await rig.call(pullQuotes, {});
  await rig.finishDay(STEP_US);
  await rig.nextDay();

  const steps = async (scheme: string) => {
    const { arithmetic } = await rig.call(explainDay, { isin, scheme, date: '2022-03-15' });
    return Object.fromEntries(
      arithmetic.map(({ label, result, outcome }) => [label, [result, outcome].join(' ').trim()]),
    );
  };
  expect(await steps('strategy')).toMatchObject({
    'Time quoted': '0:30:00',
    'Wrong size': '− 0:20:00',
    'Too wide': '− 0:10:00',
    'Compliant time': '0:00:00 of 4:15:00, 4:15:00 short',
  });
  expect(await steps('commitments')).toMatchObject({
    'Best spread': '100 cents fails',
    'Best size': '10 passes',
    Ratio: '0%',
  });
  await expect(rig.call(explainDay, { isin, scheme: 'strategy', date: '2022-03-14' })).rejects.toThrow(
    'No quotes are on record',
  );
});

test("instruments are ranked by what they add to their group's ratio", async () => {
  const [quoted, idle] = ['BE0000352618', 'BE0000351602'];
  const rig = await rigFor([quoted, idle, isin]);
  await rig.runTo('08:30');
  await rig.call(enterQuote, {
    isin: quoted,
    quoteId: 'Q1',
    marketMaking: true,
    ...(await rig.call(adviseQuote, { isin: quoted })),
  });
  // The Finnish bond is all of its group, and each Belgian one half of theirs.
  expect(rig.view(prioritiesTopic)?.map(({ isin, gain }) => [isin, gain])).toEqual([
    [isin, 1],
    [idle, 0.5],
    [quoted, 0],
  ]);
});
