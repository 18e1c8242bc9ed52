import { describe, expect, it } from 'vitest';
import {
  controlPractice,
  enterQuote,
  instrumentsTopic,
  pullQuotes,
  sendOrder,
  statusTopic,
} from '../../../../src/shared/desk/api';
import * as api from '../../../../src/shared/trading/orders/api';
import { rolesSetting } from '../../../../src/shared/trading/orders/settings';
import { saveSetting } from '../../../../src/shared/protocol/setting';
import { asCounterparty } from '../../../support/counterparty';
import { rigFor } from '../../../support/rig';
import { DKB, OLO, STRIP } from '../../../venue/support';

async function openMarket() {
  const rig = await rigFor([OLO, STRIP, DKB], { venue: { startAt: '08:16', scenario: { takers: false } } });
  await rig.runTo('08:17');
  const near = (cents: number) => (rig.venue.fairValue(OLO) / 1e6 + cents / 100).toFixed(2);
  const buyAtMid = (size = '20') =>
    rig.call(api.sendMidOrder, {
      isin: OLO,
      orderType: 'midFillAndStore',
      side: 'buy',
      limit: near(5),
      size,
    });
  const states = () => rig.view(api.ordersTopic).midOrders.map(({ state, filled }) => `${state} ${filled}`);
  const draft = {
    isin: OLO,
    quoteId: 'H1',
    bid: near(-15),
    bidSize: '10',
    ask: near(15),
    askSize: '10',
    marketMaking: true,
  };
  const hidden = { ...draft, bidHidden: '', askHidden: '', strikerLimit: '' };
  return { rig, near, buyAtMid, states, draft, hidden };
}

describe('a mid-price order', () => {
  it('rests, fills in part and is cancelled, and a restart shows the same from the journal', async () => {
    const { rig, near, buyAtMid, states } = await openMarket();
    await buyAtMid();
    await asCounterparty(rig, {
      kind: 'sendMidOrder',
      isin: OLO,
      orderType: 'midFillOrKill',
      side: 'sell',
      limit: near(-5),
      size: '10',
    });
    expect(states()).toEqual(['resting 10']);
    const [{ orderId }] = rig.view(api.ordersTopic).midOrders;
    expect([...rig.desk.state.fills.values()]).toMatchObject([
      { orderId, side: 'buy', size: '10', marketMaking: false },
    ]);
    await rig.call(api.cancelMidOrder, { isin: OLO, orderId });
    const before = rig.view(api.ordersTopic);
    expect([states(), before.open, rig.desk.state.pending.size]).toEqual([['cancelled 10'], 0, 0]);
    await rig.restart();
    expect(rig.view(api.ordersTopic)).toEqual(before);
  });

  it('is cancelled by a pull, which is still confirmed', async () => {
    const { rig, buyAtMid, states } = await openMarket();
    await buyAtMid();
    await rig.call(pullQuotes, {});
    expect([states(), rig.view(statusTopic).pull.state]).toEqual([['pulled 0'], 'confirmed']);
  });

  it('is unknown while the link is down, and then shows what the venue did', async () => {
    const { rig, buyAtMid, states } = await openMarket();
    await buyAtMid();
    rig.link.cut();
    expect(states()).toEqual(['unknown 0']);
    await rig.pass(1000);
    expect(states()).toEqual(['disconnected 0']);
  });

  it('is judged before it is sent', async () => {
    const { rig, buyAtMid, states } = await openMarket();
    await expect(buyAtMid('9.5')).rejects.toThrow(/mid-price book's minimum of 10/);
    expect(states()).toEqual([]);
    const { bids, asks } = rig.desk.instrument(DKB).book;
    const warning = async ([limit]: string[]) => {
      const order = { isin: DKB, orderType: 'midFillOrKill', side: 'buy', limit, size: '50' } as const;
      return (await rig.call(api.previewMidOrder, order)).warning;
    };
    expect(await warning(asks[0])).toBeNull();
    expect(await warning(bids[0])).toMatch(/beyond this limit/);
  });
});

describe('a quote with hidden terms', () => {
  it('is listed with them as the venue confirmed them', async () => {
    const { rig, near, hidden } = await openMarket();
    await rig.call(api.enterHiddenQuote, { ...hidden, bidHidden: '15' });
    await rig.call(api.enterHiddenQuote, { ...hidden, quoteId: 'SA1', bid: '', strikerLimit: near(10) });
    expect(rig.view(api.ordersTopic)).toMatchObject({
      open: 2,
      hiddenSides: [
        { quoteId: 'H1', side: 'bid', size: '10', hiddenSize: '15', strikerLimit: null, state: 'live' },
        { quoteId: 'SA1', side: 'ask', hiddenSize: null, strikerLimit: near(10), state: 'live' },
      ],
    });
  });

  it('says beforehand that hidden size does not count, and that a striker would trade', async () => {
    const { rig, near, hidden } = await openMarket();
    const small = await rig.call(api.previewHiddenQuote, { ...hidden, bidSize: '5', bidHidden: '5' });
    expect(small).toMatchObject({
      counting: { overall: { reason: 'tooSmall' } },
      totalSizes: { bidSize: '10' },
    });
    const striker = await rig.call(api.previewHiddenQuote, { ...hidden, ask: '', strikerLimit: near(30) });
    expect(striker.warnings).toEqual([expect.stringMatching(/would buy at once/)]);
    const twoSided = await rig.call(api.previewHiddenQuote, { ...hidden, strikerLimit: near(0) });
    expect(twoSided.fault).toBe('A striker has one side only');
  });
});

it('a role limits the terminal, and reaches the practice venue', async () => {
  const { rig, near, draft, buyAtMid, states } = await openMarket();
  await rig.call(enterQuote, draft);
  await rig.call(saveSetting, { name: rolesSetting.name, value: { roles: { OLO: 'midPriceOnly' } } });
  expect(rig.desk.liveQuotes(OLO)).toEqual([]);
  expect(rig.view(api.permissionsTopic, OLO)).toMatchObject({
    quotes: false,
    orders: false,
    midOrders: true,
  });
  expect(rig.view(api.permissionsTopic, STRIP)).toMatchObject({
    quotes: true,
    marketMaking: true,
    midOrders: false,
  });
  await expect(rig.call(enterQuote, draft)).rejects.toThrow(/may not quote/);
  await expect(
    rig.call(sendOrder, { isin: OLO, orderType: 'fillAndKill', side: 'buy', limit: near(0), size: '5' }),
  ).rejects.toThrow(/may not send orders/);
  await buyAtMid();
  expect(states()).toEqual(['resting 0']);
});

it('a grey-market bond joins the sheet without an obligation, and stops trading with its auction', async () => {
  const { rig } = await openMarket();
  await rig.call(controlPractice, { action: 'announceAuction' });
  await rig.runTo('08:19');
  const [{ isin, issueDate }] = rig.view(api.greyMarketTopic);
  expect(issueDate).toBe('2022-03-17');
  expect(rig.view(instrumentsTopic).find((it) => it.isin === isin)).toMatchObject({
    inactive: null,
    terms: { minSize: null },
  });
  const order = {
    isin,
    orderType: 'fillAndKill',
    side: 'buy',
    limit: rig.desk.instrument(isin).book.asks[0][0],
    size: '5',
  } as const;
  await rig.call(sendOrder, order);
  expect(rig.desk.state.fills.size).toBe(1);
  await rig.call(controlPractice, { action: 'cancelAuction', isin });
  expect(rig.view(api.greyMarketTopic)).toMatchObject([{ auctionCancelled: true }]);
  await expect(rig.call(sendOrder, order)).rejects.toThrow(/auction .* is cancelled/);
});
