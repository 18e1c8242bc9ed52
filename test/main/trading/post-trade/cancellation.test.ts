import { describe, expect, test } from 'vitest';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { KNOWN_RULEBOOKS } from '../../../../src/shared/rulebook/older-rulebooks';
import * as api from '../../../../src/shared/trading/post-trade/api';
import { referencesOf } from '../../../../src/shared/trading/halts/slice';
import { HOUR_US, MINUTE_US } from '../../../../src/shared/market/time';
import { formatMicros } from '../../../../src/shared/market/units';
import { holdingOf } from '../../../../src/shared/trading/positions/position';
import type { CancellationMethod } from '../../../../src/shared/protocol/cancellation';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { asCounterparty, hit } from '../../../support/counterparty';
import { libraryOf } from '../../../support/library';
import { BILL, BOND, calmRig, drill, lastTrade, quote, wait } from './support';

const position = (rig: Rig, isin = BOND) => holdingOf(rig.desk, isin).nominal;
const awaited = (rig: Rig) => rig.view(api.awaitedTopic);

function ask(rig: Rig, method: CancellationMethod) {
  return rig.call(api.requestCancellation, {
    tradeId: lastTrade(rig).tradeId,
    method,
    reason: 'Wrong price',
  });
}

function preview(rig: Rig, draft: Partial<api.CancellationDraft> = {}) {
  const empty = { method: 'poll' as const, reason: '', quotes: [], mid: '', spreads: [] };
  return rig.call(api.previewCancellation, { tradeId: lastTrade(rig).tradeId, ...empty, ...draft });
}

/** The other terminal buys from the firm's quote, at about the market's price. */
async function tradeWithOther(rig: Rig) {
  const mid = Math.round(referencesOf(rig.desk, BOND).composite.price / 10_000) * 10_000;
  await quote(rig, formatMicros(mid - 50_000), formatMicros(mid));
  await hit(rig, { isin: BOND, side: 'buy', limit: formatMicros(mid), size: '5' });
  return lastTrade(rig).tradeId;
}

function finland2011() {
  const rulebook = {
    ...BUILT_IN_RULES.rulebooks.find(({ id }) => id === 'mtsam-2022-02'),
    cancellation: KNOWN_RULEBOOKS.find(({ id }) => id === 'mts-finland-2011')?.cancellation,
  };
  return { library: { ...libraryOf([BOND]), forcedRulebooks: [rulebook] } };
}

describe('asking', () => {
  test.each([
    ['poll', BOND],
    ['mid', BOND],
    ['mid', BILL],
  ] as const)(
    'a fat finger is cancelled by %s (%s): the position reverses and the fill stays',
    async (method, isin) => {
      const rig = await calmRig('09:00', { isins: [isin] });
      await drill(rig, 'fatFinger', isin);
      expect(position(rig, isin)).toBe(-10e6);
      await ask(rig, method);
      expect(lastTrade(rig).status).toBe('requested');
      await wait(rig, 2 * MINUTE_US);
      await rig.restart();
      expect(lastTrade(rig)).toMatchObject({ status: 'cancelled', decidedOn: { method, cancellable: true } });
      expect([position(rig, isin), rig.desk.state.fills.size]).toEqual([0, 1]);
      expect(rig.view(api.settlementsTopic)?.rows).toEqual([]);
      expect(rig.view(api.statisticsTopic)?.rows[0]?.today).toBeNull();
    },
  );

  test('by agreement alone, a counterparty that keeps its windfall ends the matter', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'fatFinger');
    await ask(rig, 'agreement');
    await wait(rig, MINUTE_US);
    expect([lastTrade(rig).status, position(rig)]).toEqual(['refused', -10e6]);
  });

  test('a poll leaves a trade at the market standing', async () => {
    const rig = await calmRig('09:00');
    const tradeId = await tradeWithOther(rig);
    await ask(rig, 'poll');
    await asCounterparty(rig, { kind: 'answerCancellation', tradeId, agree: false });
    await wait(rig, 2 * MINUTE_US);
    expect(lastTrade(rig)).toMatchObject({ status: 'refused', decidedOn: { cancellable: false } });
  });

  test('the venue takes a request for a poll at 5 minutes, and not a microsecond later', async () => {
    const rig = await calmRig('09:00');
    const [first, second] = [await tradeWithOther(rig), await tradeWithOther(rig)];
    const request = (tradeId: string) =>
      asCounterparty(rig, { kind: 'requestCancellation', tradeId, method: 'poll', reason: '' });
    await wait(rig, 5 * MINUTE_US);
    expect(await request(first)).toMatchObject([{ kind: 'cancellation' }]);
    await wait(rig, 1);
    expect(await request(second)).toMatchObject([{ kind: 'rejected' }]);
    await expect(ask(rig, 'poll')).rejects.toThrow('had to be asked for by 09:05:00');
  });

  test('after the close, agreement is warned of and never blocked', async () => {
    const rig = await calmRig('17:20');
    const tradeId = await tradeWithOther(rig);
    expect((await preview(rig)).warning).toBeNull();
    await rig.finishDay(5 * MINUTE_US);
    expect(await preview(rig)).toMatchObject({
      faults: { agreement: null },
      warning: expect.stringContaining('closed at 17:30'),
    });
    await ask(rig, 'agreement');
    await asCounterparty(rig, { kind: 'answerCancellation', tradeId, agree: true });
    await rig.restart();
    expect([lastTrade(rig).status, position(rig)]).toEqual(['cancelled', 0]);
  });

  test('nobody can ask twice, answer for the other side, or cancel the trade of others', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'fatFinger');
    const { tradeId } = lastTrade(rig);
    await ask(rig, 'poll');
    await expect(ask(rig, 'poll')).rejects.toThrow('already open');
    await rig.call(api.answerCancellation, { tradeId, agree: true });
    expect(lastTrade(rig)).toMatchObject({
      status: 'requested',
      failure: expect.stringContaining('No request'),
    });
    const stranger = await asCounterparty(rig, {
      kind: 'requestCancellation',
      tradeId,
      method: 'poll',
      reason: '',
    });
    expect(stranger).toMatchObject([{ kind: 'rejected', reason: `The firm has no trade ${tradeId} today` }]);
  });

  test('the drafted email names the trade and shows the arithmetic', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'fatFinger');
    const { tradeId, price, mid, spreads } = lastTrade(rig);
    const { email, appraisal } = await preview(rig, {
      method: 'mid',
      mid: mid,
      spreads,
      reason: 'Wrong price',
    });
    for (const part of [
      tradeId,
      BOND,
      '09:00:00 Brussels',
      'We sold: 10 million EUR',
      price,
      'Wrong price',
      appraisal.low,
    ]) {
      expect(email).toContain(part);
    }
    expect(await preview(rig, { quotes: ['95/96', ''] })).toMatchObject({
      appraisalFault: expect.stringContaining('not 1'),
    });
  });

  test('on a real venue nothing is sent: the email and the decision are recorded', async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'fatFinger');
    rig.desk.state.mode = 'live';
    const { tradeId } = lastTrade(rig);
    await ask(rig, 'poll');
    await wait(rig, 10 * MINUTE_US);
    expect(lastTrade(rig)).toMatchObject({ status: 'requested', byEmail: true });
    const decision = { tradeId, date: rig.desk.date, cancelled: true, reason: 'By email at 09:09' };
    await rig.call(api.recordDecision, decision);
    await expect(rig.call(api.recordDecision, decision)).rejects.toThrow('already cancelled');
    // The venue's own report may follow, and must not reverse the trade again.
    rig.venue.market.cancelTrade(tradeId, 'poll', 'Decided');
    await wait(rig, HOUR_US);
    expect([lastTrade(rig).status, position(rig)]).toEqual(['cancelled', 0]);
  });
});

describe('answering', () => {
  test("agreeing to the counterparty's request cancels the trade", async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'counterpartyRequest');
    await rig.call(api.answerCancellation, { tradeId: awaited(rig).requests[0].tradeId, agree: true });
    expect([lastTrade(rig).status, position(rig), awaited(rig).requests]).toEqual(['cancelled', 0, []]);
  });

  test("refusing leads to a poll, judged from the counterparty's side", async () => {
    const rig = await calmRig('09:00');
    await drill(rig, 'counterpartyRequest');
    await rig.call(api.answerCancellation, { tradeId: lastTrade(rig).tradeId, agree: false });
    await wait(rig, 2 * MINUTE_US);
    expect(lastTrade(rig)).toMatchObject({ side: 'buy', status: 'cancelled' });
    expect(lastTrade(rig).decidedOn?.verdict).toMatch(/^The sale at/);
  });

  test('Finland 2011: the other side has 10 minutes to answer', async () => {
    const rig = await calmRig('09:00', finland2011());
    await drill(rig, 'counterpartyRequest');
    await wait(rig, 10 * MINUTE_US);
    expect(awaited(rig).requests).toHaveLength(1);
    await wait(rig, 1);
    expect([awaited(rig).requests, lastTrade(rig).request?.state]).toEqual([[], 'withVenue']);
  });

  test('Finland 2011: a polled bank has 15 minutes to answer', async () => {
    const rig = await calmRig('09:00', finland2011());
    await drill(rig, 'poll');
    await wait(rig, MINUTE_US / 3);
    await wait(rig, 15 * MINUTE_US);
    expect(awaited(rig).polls).toHaveLength(1);
    await wait(rig, 1);
    expect([awaited(rig).polls, rig.venue.market.cancelledTrades.size]).toEqual([[], 1]);
  });

  test('a poll of the firm offers its quote at the time of the trade, and refuses a crossed answer', async () => {
    const rig = await calmRig('09:00');
    await quote(rig, '90', '90.05');
    await drill(rig, 'poll');
    await wait(rig, MINUTE_US);
    await quote(rig, '91', '91.05');
    const { pollId, ownQuote } = awaited(rig).polls[0];
    expect(ownQuote).toEqual({ bid: '90.00', ask: '90.05' });
    await rig.call(api.answerPoll, { pollId, bid: '91', ask: '90' });
    expect(awaited(rig).polls[0]?.failure).toContain('crossed');
    await rig.call(api.answerPoll, { pollId, ...ownQuote });
    expect([awaited(rig).polls, rig.desk.state.pending.size]).toEqual([[], 0]);
  });
});
