import { describe, expect, it } from 'vitest';
import { MINUTE_US, SECOND_US } from '../../../src/shared/market/time';
import { RFQ_TYPES } from '../../../src/shared/protocol/rfq';
import { BUILT_IN_RULES, rulesOn } from '../../../src/shared/rulebook/day-rules';
import { DKB, OLO, RFG } from '../support';
import { accept, answer, ask, ISINS, LEGS, market, rfqOf } from './support';

const PRICES = ['95.10', '97.00', '-0.600'];

describe('a request for quote', () => {
  it.each([
    ['outright', 90],
    ['switch', 120],
    ['butterfly', 120],
    ['list', 240],
  ] as const)('%s trades at %i s, and has expired a microsecond later', (type, seconds) => {
    for (const lateUs of [0, 1]) {
      const { alpha, bravo, wait } = market();
      ask(alpha, type);
      wait(seconds * SECOND_US + lateUs);
      const refusal = lateUs ? 'Request RFQ1 is not open to the firm' : null;
      expect([answer(bravo, ...PRICES), accept(alpha, 'BRAVO', ...PRICES)]).toEqual([refusal, refusal]);
      expect([rfqOf(alpha).state, rfqOf(bravo).state]).toEqual(Array(2).fill(lateUs ? 'expired' : 'done'));
      expect(alpha.fills).toHaveLength(lateUs ? 0 : rfqOf(alpha).legs.length);
    }
  });

  it('goes to between one and five dealers, each of whom may quote', () => {
    const { alpha } = market();
    const to = (...dealers: string[]) => ask(alpha, 'outright', { dealers }).rejection;
    const five = ['BRAVO', 'DEALER1', 'DEALER2', 'DEALER3', 'PROVIDER1'];
    expect([to('BRAVO'), to(...five)]).toEqual([null, null]);
    expect([to(), to(...five, 'CHARLIE')]).toEqual(
      Array(2).fill('A request goes to between 1 and 5 dealers'),
    );
    expect(to('BRAVO', 'BRAVO')).toBe('A dealer is named twice');
    for (const unfit of ['ALPHA', 'TAKER1', 'NOBODY']) expect(to(unfit)).toMatch(`${unfit} is not a dealer`);
  });

  it('as a list has two to ten legs, all different', () => {
    const { instruments } = rulesOn(BUILT_IN_RULES, '2022-03-15');
    const isins = instruments
      .filter((it) => it.class === 'OLO' && it.maturity > '2024')
      .map((it) => it.isin)
      .slice(0, 11);
    const { alpha } = market({ isins });
    const of = (some: string[]) =>
      ask(alpha, 'list', { legs: some.map((isin) => ({ ...LEGS[0], isin })) }).rejection;
    expect([of(isins.slice(0, 2)), of(isins.slice(0, 10))]).toEqual([null, null]);
    for (const count of [1, 11]) expect(of(isins.slice(0, count))).toMatch('must be 2 to 10');
    expect(of([isins[0], isins[0]])).toBe('The instruments must all differ');
  });

  it('as a switch or a butterfly has its number of legs, their sides and one currency', () => {
    const { alpha } = market({ isins: [...ISINS, DKB] });
    const [first, second, third] = LEGS;
    const of = (type: Parameters<typeof ask>[1], ...legs: object[]) => ask(alpha, type, { legs }).rejection;
    expect(of('outright', first, second)).toMatch('exactly 1');
    expect(of('switch', first)).toMatch('exactly 2');
    expect(of('butterfly', first, second)).toMatch('exactly 3');
    expect(of('switch', first, third)).toMatch('buys one instrument and sells the other');
    expect(of('butterfly', first, third, second)).toMatch('wings go one way');
    expect(of('switch', first, { isin: DKB, side: 'sell', size: '10' })).toMatch('one currency');
  });

  it('keeps to the minimum size and the steps', () => {
    const { alpha, bravo } = market();
    const of = (size: string) => ask(alpha, 'outright', { legs: [{ ...LEGS[0], size }] }).rejection;
    expect(of('2')).toMatch('minimum of 2.5');
    expect(of('2.6')).toMatch('step of 0.5');
    expect(of('2.5')).toBeNull();
    expect(answer(bravo, '95.105')).toMatch('step of 0.01');
  });

  it('trades a switch whole, and a list leg by leg with different dealers', () => {
    const { alpha, bravo, charlie, wait } = market();
    ask(alpha, 'switch');
    expect(answer(bravo, '95.10')).toBe('The legs of a switch go together');
    answer(bravo, ...PRICES);
    expect(accept(alpha, 'BRAVO', '95.10')).toBe('The legs of a switch go together');

    ask(alpha, 'list');
    answer(bravo, '95.10', '97.00');
    answer(charlie, null, '97.02');
    expect([accept(alpha, 'BRAVO', '95.10'), accept(alpha, 'CHARLIE', null, '97.02')]).toEqual([null, null]);
    expect(accept(alpha, 'BRAVO', null, '97.00')).toMatch('no open leg');
    wait(5 * MINUTE_US);
    expect([alpha.fills, bravo.fills, charlie.fills]).toEqual([
      ['buy 10 @ 95.1', 'sell 5 @ 97.02'],
      ['sell 10 @ 95.1'],
      ['buy 5 @ 97.02'],
    ]);
    expect(rfqOf(bravo)).toMatchObject({
      state: 'expired',
      legs: [{}, { trade: null, tradedAway: true }, { tradedAway: false }],
    });
    expect(bravo.reportsOf('fill')).toMatchObject([
      { marketMaking: false, facility: 'rfq', orderId: 'RFQ2' },
    ]);
  });

  it('does not trade on an answer that has changed, or for anyone but the requester', () => {
    const { alpha, bravo, charlie } = market();
    ask(alpha, 'outright');
    answer(bravo, '95.10');
    answer(bravo, '95.11');
    expect(accept(alpha, 'BRAVO', '95.10')).toBe('The dealer does not quote that price now');
    expect(accept(charlie, 'BRAVO', '95.11')).toMatch('not open to the firm');
    expect(alpha.fills).toEqual([]);
  });

  it('ends when all dealers pass, when it is cancelled, and at the close', () => {
    const { alpha, bravo, charlie, runTo } = market({ startAt: '17:29' });
    ask(alpha, 'outright');
    bravo.command({ kind: 'passRfq', orderId: 'RFQ1' });
    expect([rfqOf(alpha).state, answer(bravo, '95.10')]).toEqual([
      'open',
      'Request RFQ1 is not open to the firm',
    ]);
    charlie.command({ kind: 'passRfq', orderId: 'RFQ1' });
    expect(rfqOf(alpha).state).toBe('passed');
    ask(alpha, 'outright');
    alpha.command({ kind: 'cancelRfq', orderId: 'RFQ2' });
    expect(rfqOf(bravo).state).toBe('cancelled');
    ask(alpha, 'outright');
    runTo('17:30');
    expect(rfqOf(bravo).state).toBe('closed');
    expect(ask(alpha, 'outright').rejection).toMatch('Closed');
  });

  it("loses a dealer's answer to a pull that covers it, and to a lost link", () => {
    const { alpha, bravo, charlie, wait } = market();
    const states = () => rfqOf(alpha).answers.map(({ state }) => state);
    ask(alpha, 'outright');
    answer(bravo, '95.10');
    answer(charlie, '95.12');
    bravo.command({ kind: 'pull', isins: [RFG] });
    bravo.command({ kind: 'pull', ofTrader: 'ANOTHER' });
    expect(states()).toEqual(['quoted', 'quoted']);
    bravo.command({ kind: 'pull' });
    charlie.connection.closed();
    wait(1);
    expect(states()).toEqual(['withdrawn', 'withdrawn']);
    expect(accept(alpha, 'BRAVO', '95.10')).toMatch('does not quote');
  });

  it('is held to the roles: a price taker asks but does not answer, and mid-price-only does neither', () => {
    const { alpha, bravo } = market();
    alpha.control({ action: 'setRoles', roles: { OLO: 'priceTaker' } });
    expect(ask(alpha, 'outright').rejection).toBeNull();
    answer(bravo, '95.10');
    bravo.control({ action: 'setRoles', roles: { OLO: 'priceTaker' } });
    expect(answer(bravo, '95.10')).toMatch('may not quote');
    expect(accept(alpha, 'BRAVO', '95.10')).toMatch('does not quote');
    alpha.control({ action: 'setRoles', roles: { OLO: 'midPriceOnly' } });
    expect(ask(alpha, 'outright').rejection).toMatch('may not send orders');
  });

  it('trades no leg of a switch while one is halted', () => {
    const { alpha, bravo } = market();
    ask(alpha, 'switch');
    answer(bravo, ...PRICES);
    alpha.control({ action: 'drill', drill: 'halt', isin: RFG });
    expect(accept(alpha, 'BRAVO', ...PRICES)).toMatch(/halt/i);
    expect(alpha.fills).toEqual([]);
  });
});

describe('click-to-trade', () => {
  it('trades a displayed price up to its size, and only while it is displayed', () => {
    const { alpha, wait } = market();
    const shown = () => alpha.reportsOf('dealerPrices').at(-1).rows[0];
    const click = (size: string | number, price = shown().ask) =>
      alpha.command({
        kind: 'clickToTrade',
        dealer: 'DEALER1',
        isin: OLO,
        side: 'buy',
        size: String(size),
        price,
      }).rejection;
    alpha.command({ kind: 'watchDealerPrices', isin: OLO });
    const { bid, ask, askSize } = shown();
    expect(click(askSize, bid)).toMatch('does not display that price');
    expect(click(Number(askSize) + 0.5)).toMatch(`displays only ${askSize}`);
    expect(click(askSize)).toBeNull();
    expect(alpha.fills).toEqual([`buy ${askSize} @ ${Number(ask)}`]);
    expect(click(2.5)).toMatch('displays only 0');
    wait(5 * MINUTE_US);
    expect(click(2.5)).toBeNull();
    wait(1);
    expect(click(2.5)).toMatch('does not display that price');
  });
});

describe('simulated clients', () => {
  it.each(RFQ_TYPES)(
    'send a %s request when provoked, and trade with a firm that answers best',
    (request) => {
      const { alpha, wait } = market();
      alpha.control({ action: 'provokeRequest', request });
      const { legs, rfqType, role } = rfqOf(alpha);
      expect([rfqType, role]).toEqual([request, 'dealer']);
      const generous = legs.map(({ isin, side }) => {
        alpha.command({ kind: 'watchDealerPrices', isin });
        return alpha.reportsOf('dealerPrices').at(-1).rows[0][side === 'buy' ? 'ask' : 'bid'];
      });
      answer(alpha, ...generous);
      wait(10 * SECOND_US);
      expect([rfqOf(alpha).state, alpha.fills.length]).toEqual(['done', legs.length]);
    },
  );

  it('send a few a day unprovoked, which expire if unattended, and none where nobody may send orders', () => {
    const ends = [true, false].map((takers) => {
      const { alpha, runTo } = market({ isins: [OLO], scenario: { takers, activity: 0.01 } });
      runTo('13:00');
      return alpha.reportsOf('rfq').flatMap(({ state }) => (state === 'open' ? [] : state));
    });
    expect([new Set(ends[0]), ends[1]]).toEqual([new Set(['expired']), []]);
    expect(ends[0].length).toBeLessThan(12);
  });
});
