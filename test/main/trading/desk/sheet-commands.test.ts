import { describe, expect, test } from 'vitest';
import { enterQuote, previewQuote, pullQuotes, rowTopic, touchTopic } from '../../../../src/shared/desk/api';
import { enterHiddenQuote } from '../../../../src/shared/trading/orders/api';
import { adjustQuotes, changeQuotes, pullableTopic } from '../../../../src/shared/views/api';
import { rigFor } from '../../../support/rig';

const BOND = 'BE0000351602';
const BILL = 'BE0312782544';
const DRAFT = {
  isin: BOND,
  quoteId: 'Q1',
  bid: '',
  bidSize: '10',
  ask: '',
  askSize: '10',
  marketMaking: true,
};

async function quoting() {
  const rig = await rigFor([BOND, BILL], { venue: { scenario: { takers: false } } });
  await rig.runTo('08:20', 10 * 60e6);
  await rig.call(enterQuote, { ...DRAFT, bid: '90,00', ask: '110,00' });
  await rig.call(enterQuote, { ...DRAFT, isin: BILL, bid: '1', ask: '-2', bidSize: '2.5' });
  const shown = (isin: string) => {
    const { state, bid, ask } = rig.view(rowTopic, isin)?.quote ?? {};
    return `${state} ${bid?.size} ${bid?.price}/${ask?.price} ${ask?.size}`;
  };
  return { rig, shown };
}

describe('changing a selection', () => {
  test('widening moves a price down and a yield up on the bid', async () => {
    const { rig, shown } = await quoting();
    await rig.call(adjustQuotes, { isins: [BOND, BILL], bidSteps: -1, askSteps: 1 });
    expect([shown(BOND), shown(BILL)]).toEqual(['live 10 89.99/110.01 10', 'live 2.5 1.001/-2.001 10']);
  });

  test('steps taken before the venue has answered add up', async () => {
    const { rig, shown } = await quoting();
    await Promise.all([1, 2, 3].map(() => rig.call(adjustQuotes, { isins: [BOND], bidSteps: 1 })));
    expect(shown(BOND)).toBe('live 10 90.03/110.00 10');
  });

  test('a step behind a pull does not quote again', async () => {
    const { rig } = await quoting();
    const [, result] = await Promise.all([
      rig.call(pullQuotes, {}),
      rig.call(adjustQuotes, { isins: [BOND], bidSteps: 1 }),
    ]);
    expect(result.sent).toBe(0);
    expect(rig.desk.liveQuotes(BOND)).toEqual([]);
  });

  test("one instrument's refusal is named, and does not stop the others", async () => {
    const { rig, shown } = await quoting();
    expect(await rig.call(adjustQuotes, { isins: [BILL, BOND], sizeSteps: -1 })).toEqual({
      sent: 1,
      refused: [
        { description: 'BGTB 0 12/05/2022', reason: "Bid size 2 is under the venue's minimum of 2.5" },
      ],
    });
    expect(shown(BOND)).toBe('live 9.5 90.00/110.00 9.5');
  });

  test('a suspended quote is not stepped, can be pulled, and resumes as it was', async () => {
    const { rig, shown } = await quoting();
    await rig.call(changeQuotes, { isins: [BOND], kind: 'suspendQuote' });
    await rig.call(adjustQuotes, { isins: [BOND], bidSteps: 1 });
    expect(shown(BOND)).toBe('suspended 10 90.00/110.00 10');
    expect(rig.view(pullableTopic)?.traders).toEqual([{ trader: 'TRD1', quotes: 2, live: 1 }]);
    expect((await rig.call(changeQuotes, { isins: [BOND, BILL], kind: 'resumeQuote' })).sent).toBe(1);
    expect(shown(BOND)).toBe('live 10 90.00/110.00 10');
  });
});

test('hidden size outlasts an amendment and a step, but not a pull', async () => {
  const { rig } = await quoting();
  const draft = { ...DRAFT, bid: '90', ask: '110' };
  await rig.call(enterHiddenQuote, { ...draft, bidHidden: '15', askHidden: '', strikerLimit: '' });
  await rig.call(enterQuote, { ...draft, bid: '91' });
  await rig.call(adjustQuotes, { isins: [BOND], bidSteps: 1 });
  expect(rig.desk.liveQuotes(BOND)[0].bid).toEqual({ price: 91.01e6, size: 10e6, hiddenSize: 15e6 });
  await rig.call(pullQuotes, {});
  await rig.call(enterQuote, draft);
  expect(rig.desk.liveQuotes(BOND)[0].bid).toEqual({ price: 90e6, size: 10e6 });
});

describe('typing the other unit', () => {
  test("a yield becomes a price on the step, rounded in the firm's favour", async () => {
    const { rig, shown } = await quoting();
    // A zero coupon with 5 + 219/365 years to run: 100 / 1.02^5.6 is 89.503, and 100 / 0.99^5.6 is 105.790.
    await rig.call(enterQuote, { ...DRAFT, bid: '2y', ask: '-1,0%' });
    expect(shown(BOND)).toBe('live 10 89.50/105.79 10');
  });

  test.each([
    ['-100y', 'Bid -100 is not a possible yield'],
    ['abcy', 'Bid yield "abc" is not a number'],
    ['98.123', 'Bid 98.123 is not on the step of 0.01'],
  ])('a bid of %s is a fault that leaves the ask converted', async (bid, fault) => {
    const { rig } = await quoting();
    const ask = rig.view(touchTopic, BOND)?.ask ?? '';
    expect(await rig.call(previewQuote, { ...DRAFT, bid, ask })).toMatchObject({
      fault,
      prices: { bid: null, ask: { price: ask } },
    });
  });
});
