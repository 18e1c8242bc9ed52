import { describe, expect, it } from 'vitest';
import { MINUTE_US, SECOND_US } from '../../../src/shared/market/time';
import { priceLimitFault } from '../../../src/shared/trading/rfq/rules';
import { BUILT_IN_RULES, rulesOn } from '../../../src/shared/rulebook/day-rules';
import { listingsOn } from '../../../src/shared/rulebook/listing';
import { BILL, OLO, type Terminal } from '../support';
import { market } from './support';

const latest = (firm: Terminal) => firm.reportsOf('registration').at(-1);

function reply(firm: Terminal, verb: string, changes: object = {}) {
  const { orderId, isin, side, size, price } = latest(firm);
  return firm.command({ kind: `${verb}Registration`, orderId, isin, side, size, price, ...changes })
    .rejection;
}

function registering() {
  const firms = market();
  const { alpha, venue } = firms;
  alpha.command({ kind: 'watchDealerPrices', isin: OLO });
  const { bid } = alpha.reportsOf('dealerPrices')[0].rows[0];
  /** So many cents from about the fair price. */
  const at = (cents: number) => (Number(bid) + cents / 100).toFixed(2);
  const deal = { isin: OLO, side: 'buy', size: '25', price: at(0) };
  return {
    ...firms,
    at,
    scratch: (fields: object = {}) =>
      alpha.command({
        kind: 'registerFromScratch',
        ...deal,
        counterparty: 'BRAVO',
        agreedUs: venue.nowUs,
        ...fields,
      }).rejection,
    best: (fields: object = {}) => alpha.command({ kind: 'registerFromBest', ...deal, ...fields }).rejection,
  };
}

describe('registration from scratch', () => {
  it('trades only once both sides confirm the same terms, and keeps the time of agreement', () => {
    const { alpha, bravo, charlie, scratch, at, venue } = registering();
    const agreedUs = venue.nowUs - 3 * MINUTE_US;
    scratch({ agreedUs });
    expect(latest(bravo)).toMatchObject({ side: 'sell', counterparty: 'ALPHA', proposedBy: 'counterparty' });
    expect(reply(alpha, 'accept')).toMatch('not waiting for an answer from the firm');
    expect(reply(bravo, 'accept', { size: '30' })).toMatch('not the terms');
    expect(reply(bravo, 'counter', { size: '30' })).toMatch('accept it or reject it');
    expect([alpha.fills, latest(charlie)]).toEqual([[], undefined]);
    expect(reply(bravo, 'accept')).toBeNull();
    expect(alpha.fills).toEqual([`buy 25 @ ${Number(at(0))}`]);
    expect(latest(alpha)).toMatchObject({
      state: 'registered',
      agreedUs,
      tradeId: bravo.reportsOf('fill')[0].tradeId,
    });
  });

  it('is reported within 15 minutes of the agreement, and not before it', () => {
    const { scratch, venue } = registering();
    expect(scratch({ agreedUs: venue.nowUs - 15 * MINUTE_US })).toBeNull();
    expect(scratch({ agreedUs: venue.nowUs - 15 * MINUTE_US - 1 })).toMatch('within 15 minutes');
    expect(scratch({ agreedUs: venue.nowUs + 1 })).toMatch('has not come yet');
  });

  it.each([
    [0, 'registered'],
    [1, 'expired'],
  ])('confirmed %i µs after the 15 minutes is %s', (lateUs, state) => {
    const { alpha, bravo, scratch, venue, wait } = registering();
    scratch({ agreedUs: venue.nowUs - 10 * MINUTE_US });
    wait(5 * MINUTE_US + lateUs);
    reply(bravo, 'accept');
    expect([latest(alpha).state, latest(bravo).state]).toEqual([state, state]);
  });

  it('keeps within the size limits', () => {
    const { scratch } = registering();
    const refusal = "A registration's size must be from 5 to 500";
    expect(['4.5', '5', '500', '500.5'].map((size) => scratch({ size }))).toEqual([
      refusal,
      null,
      null,
      refusal,
    ]);
  });

  it('keeps within 50 bp of the BondVision mid', () => {
    const bill = listingsOn(rulesOn(BUILT_IN_RULES, '2022-03-15')).find(({ isin }) => isin === BILL);
    const refused = [-1_101_000, -1_100_000, -100_000, -99_000].map(
      (it) => priceLimitFault(bill, it, -600_000) !== null,
    );
    expect(refused).toEqual([true, false, false, true]);
    const { scratch, at } = registering();
    expect(scratch({ price: at(400) })).toBeNull();
    expect(scratch({ price: at(500) })).toMatch('more than 50 bp');
  });

  it('is with another participant whose role allows it', () => {
    const { scratch } = registering();
    for (const counterparty of ['ALPHA', 'MIDPRICE1', 'NOBODY'])
      expect(scratch({ counterparty })).toMatch('cannot register');
  });

  it('ends when it is rejected, withdrawn or pulled', () => {
    const { alpha, bravo, scratch } = registering();
    const ends = [
      () => reply(bravo, 'reject'),
      () => reply(alpha, 'withdraw'),
      () => alpha.command({ kind: 'pull' }),
    ];
    const states = ends.map((end) => {
      scratch();
      end();
      return latest(bravo).state;
    });
    expect(states).toEqual(['rejected', 'withdrawn', 'withdrawn']);
  });

  it('is confirmed by a simulated bank near the market, and denied far from it', () => {
    const { alpha, scratch, at, wait } = registering();
    const states = [0, -300].map((cents) => {
      scratch({ counterparty: 'DEALER2', price: at(cents) });
      wait(10 * SECOND_US);
      return latest(alpha).state;
    });
    expect(states).toEqual(['registered', 'rejected']);
  });
});

describe('registration from best', () => {
  it("goes to the best quote's owner, who counters, and leaves the book alone", () => {
    const { alpha, bravo, charlie, best, at, venue, wait } = registering();
    expect(best()).toBe('No other participant has an ask in the book');
    charlie.quote(null, `5 @ ${at(9)}`);
    bravo.quote(null, `5 @ ${at(8)}`);
    best();
    expect([latest(bravo).counterparty, latest(alpha).counterparty, latest(charlie)]).toEqual([
      null,
      null,
      undefined,
    ]);
    expect(reply(bravo, 'counter')).toMatch('must change');
    expect(reply(bravo, 'counter', { side: 'buy' })).toMatch('only the size and the price');
    reply(bravo, 'counter', { size: '20', price: at(6) });
    expect(reply(bravo, 'accept')).toMatch('not waiting');
    wait(MINUTE_US);
    expect(reply(alpha, 'accept')).toBeNull();
    expect(bravo.fills).toEqual([`sell 20 @ ${Number(at(6))}`]);
    expect(latest(alpha)).toMatchObject({ state: 'registered', counters: 1, agreedUs: venue.nowUs });
    expect(alpha.book.asks[0]).toBe(`5 @ ${Number(at(8))}`);
  });

  it('expires 15 minutes after the request, whatever the counters', () => {
    const { alpha, bravo, best, at, wait } = registering();
    bravo.quote(null, `5 @ ${at(8)}`);
    best();
    wait(15 * MINUTE_US);
    expect(reply(bravo, 'counter', { price: at(6) })).toBeNull();
    wait(1);
    expect(latest(alpha).state).toBe('expired');
  });

  it('is never countered by a simulated participant with a worse price than its own first one', () => {
    const { alpha, at, wait } = registering();
    alpha.quote(null, `5 @ ${at(8)}`);
    alpha.control({ action: 'provokeRequest', request: 'fromBest' });
    const firstBid = Number(latest(alpha).price);
    expect(reply(alpha, 'counter', { price: (firstBid + 0.02).toFixed(2) })).toBeNull();
    wait(10 * SECOND_US);
    expect(latest(alpha)).toMatchObject({ state: 'open', counters: 2 });
    expect(Number(latest(alpha).price)).toBeGreaterThanOrEqual(firstBid);
  });

  it('comes from a simulated participant when provoked, as does one from scratch', () => {
    const { alpha, at } = registering();
    alpha.quote(null, `5 @ ${at(8)}`);
    for (const basis of ['fromBest', 'fromScratch']) {
      alpha.control({ action: 'provokeRequest', request: basis });
      expect(latest(alpha)).toMatchObject({ basis, state: 'open', proposedBy: 'counterparty' });
      expect(reply(alpha, 'accept')).toBeNull();
    }
  });
});
