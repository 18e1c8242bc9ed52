import { describe, expect, it } from 'vitest';
import { Signal } from '../../../../src/main/base/signal';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import { requestsFeature } from '../../../../src/main/trading/rfq/feature';
import { fillsTopic, pullQuotes, sendOrder } from '../../../../src/shared/desk/api';
import {
  requestChoicesTopic,
  requestsTopic,
  sendRequest,
  waitingRequestsTopic,
  type OwnRfq,
  type RequestDraft,
} from '../../../../src/shared/trading/rfq/api';
import { tradesTopic } from '../../../../src/shared/trading/post-trade/api';
import { SECOND_US } from '../../../../src/shared/market/time';
import { rolesSetting } from '../../../../src/shared/trading/orders/settings';
import { holdingOf } from '../../../../src/shared/trading/positions/position';
import { requestsSlice } from '../../../../src/shared/trading/rfq/slice';
import { REQUEST_SENTENCES } from '../../../../src/shared/trading/rfq/words';
import { saveSetting } from '../../../../src/shared/protocol/setting';
import { asCounterparty, hit } from '../../../support/counterparty';
import { FixTerminal } from '../../../support/fix-terminal';
import { setLimits } from '../../../support/quoting';
import { BILL, BOND, calmRig, lastTrade, quote, wait } from '../post-trade/support';

const send = (rig: Rig, draft: RequestDraft, override?: string) => rig.call(sendRequest, { draft, override });
const open = (rig: Rig) => rig.view(requestsTopic).open;
const outcomes = (rig: Rig) => rig.view(requestsTopic).ended.map(({ outcome }) => outcome);
const answer = (rig: Rig, price: string, override?: string) =>
  send(
    rig,
    { kind: 'answerRfq', orderId: 'RFQ1', legs: [{ isin: BOND, side: 'buy', size: '20', price }] },
    override,
  );

/** Another firm asks us to bid for 20. */
async function asked() {
  const rig = await calmRig('10:00');
  const legs = [{ isin: BOND, side: 'sell', size: '20' }];
  await asCounterparty(rig, {
    kind: 'sendRfq',
    rfqType: 'outright',
    legs,
    dealers: [rig.desk.state.participant],
  });
  return rig;
}

describe('as a dealer', () => {
  it('sees its own price and position, and the trade is an ordinary fill that is not market making', async () => {
    const rig = await asked();
    await quote(rig, '95.00', '95.20');
    expect(open(rig)).toMatchObject([
      { waits: true, legs: [{ side: 'buy', ownQuote: '95.00', position: '0', positionAfter: '20' }] },
    ]);
    expect(rig.view(waitingRequestsTopic).count).toBe(1);
    await answer(rig, '95,02');
    expect(rig.view(waitingRequestsTopic).count).toBe(0);
    const legs = [{ isin: BOND, side: 'sell', size: '20', price: '95.02' }];
    await asCounterparty(rig, {
      kind: 'acceptRfq',
      orderId: 'RFQ1',
      dealer: rig.desk.state.participant,
      legs,
    });

    expect([outcomes(rig), holdingOf(rig.desk, BOND).nominal]).toEqual([['Traded'], 20e6]);
    expect(JSON.stringify(lastTrade(rig))).toMatch(/"marketMaking":false.*MT518|MT518.*"marketMaking":false/);
    expect(rig.view(fillsTopic).latest[0].facility).toBe('rfq');
    expect(rig.view(tradesTopic, '').rows[0].how).toBe('rfq');
    const { report } = rig.desk.slice(requestsSlice).requests.get('RFQ1');
    expect(report.kind === 'rfq' && REQUEST_SENTENCES.rfq(report)).toMatch(
      `RFQ1, outright as dealer, done: buy 20 ${BOND} at 95.02`,
    );
    await rig.restart();
    expect(outcomes(rig)).toEqual(['Traded']);

    rig.venue.market.cancelTrade(rig.view(requestsTopic).ended[0].tradeId, 'poll', 'Decided');
    await rig.pass(1000);
    expect(rig.view(requestsTopic).ended[0]).toMatchObject({
      outcome: 'Trade cancelled',
      result: 'notTraded',
    });
  });

  it('has its answer withdrawn by "Pull all quotes", and sees expiry as an outcome', async () => {
    const rig = await asked();
    await answer(rig, '95.02');
    await rig.call(pullQuotes, {});
    expect(open(rig)).toMatchObject([{ withdrawn: true, legs: [{ answered: null }] }]);
    await wait(rig, 91 * SECOND_US);
    expect([open(rig), outcomes(rig)]).toEqual([[], ['Expired unanswered']]);
  });

  it('counts a standing answer against the position limit once, however often it is updated', async () => {
    const rig = await asked();
    await setLimits(rig, { EUR: { maxPosition: '19.5' } });
    await expect(answer(rig, '95.02')).rejects.toThrow('could reach 20 long');
    await setLimits(rig, { EUR: { maxPosition: '20' } });
    await answer(rig, '95.02');
    await answer(rig, '95.03');
    const order = { isin: BOND, orderType: 'fillAndKill', side: 'buy', limit: '95.00', size: '5' } as const;
    await expect(rig.call(sendOrder, order)).rejects.toThrow('could reach 25 long');
  });

  it.each([
    [undefined, true],
    ['a client of long standing', false],
  ])(
    'after a fill uses up the limit, with the override %s, withdraws the answer: %s',
    async (override, withdrawn) => {
      const rig = await asked();
      await setLimits(rig, { EUR: { maxPosition: '20', maxSize: override ? '15' : '100' } });
      await answer(rig, '95.02', override);
      await quote(rig, '95.00', '95.20');
      await hit(rig, { isin: BOND, side: 'sell', limit: '95.00', size: '10' });
      await rig.settle();
      expect(open(rig)).toMatchObject([{ withdrawn }]);
    },
  );
});

describe('as a requester', () => {
  it('ranks answers in yield the right way round, by what they cost', async () => {
    const rig = await calmRig('10:00', { isins: [BILL] });
    const dealers = ['DEALER1', 'OTHER'];
    await send(rig, {
      kind: 'sendRfq',
      rfqType: 'outright',
      legs: [{ isin: BILL, side: 'buy', size: '10' }],
      dealers,
    });
    await wait(rig, 10 * SECOND_US);
    await asCounterparty(rig, {
      kind: 'answerRfq',
      orderId: 'RFQ1',
      legs: [{ isin: BILL, side: 'sell', size: '10', price: '1' }],
    });
    const [simulated, other] = (open(rig)[0] as OwnRfq).answers;
    expect(other).toMatchObject({ behindBest: '0.00', deals: [{ price: '1.000', best: true }] });
    expect([simulated.deals[0].best, Number(simulated.behindBest) > 0]).toEqual([false, true]);
  });

  it('is told what is wrong with what was typed, and what the venue refused', async () => {
    const rig = await calmRig('10:00');
    const deal = { isin: BOND, side: 'buy', size: '10', price: '95' } as const;
    const scratch = (agreedAt: string) =>
      send(rig, { kind: 'registerFromScratch', ...deal, counterparty: 'OTHER', agreedAt });
    await expect(scratch('soon')).rejects.toThrow('is not a time of day');
    await expect(scratch('9:44:59')).rejects.toThrow('within 15 minutes');
    await expect(send(rig, { kind: 'registerFromBest', ...deal, size: 'ten' })).rejects.toThrow(
      'Size "ten" is not a number',
    );
    await send(rig, { kind: 'registerFromBest', ...deal });
    expect(rig.view(requestsTopic).ended).toMatchObject([
      { outcome: 'Refused', terms: expect.stringMatching('No other participant') },
    ]);
  });

  it('is offered nothing in a class where its role is mid-price-only', async () => {
    const rig = await calmRig('10:00', { isins: [BOND, BILL] });
    await rig.call(saveSetting, { name: rolesSetting.name, value: { roles: { OLO: 'midPriceOnly' } } });
    expect(rig.view(requestChoicesTopic).instruments.map(({ isin }) => isin)).toEqual([BILL]);
    await expect(send(rig, { kind: 'watchDealerPrices', isin: BOND })).rejects.toThrow('may not send orders');
  });

  it('is told that a FIX link cannot carry requests', async () => {
    const { core } = await new FixTerminal().start();
    requestsFeature(core);
    const call = core.registry.handlers.get(sendRequest.name);
    const draft = { kind: 'watchDealerPrices', isin: BOND };
    expect(() =>
      call({ draft }, { client: { replay: null, closed: new Signal() }, desk: core.desk }),
    ).toThrow(/FIX/);
    expect(core.session.unsupported.services).toMatch('FIX');
  });
});
