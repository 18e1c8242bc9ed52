import { describe, expect, it } from 'vitest';
import { BILL, DKB, OLO, STRIP, threeFirms, type Terminal } from '../support';

const states = (terminal: Terminal) =>
  terminal.reportsOf('midOrder').map(({ state, filled }) => `${state} ${filled}`);

/** The mid comes from the order book, and is 95.105. */
function danish() {
  const market = threeFirms({ isins: [DKB] });
  market.charlie.quote('25 @ 95', '25 @ 95.21');
  return market;
}

describe('the mid-price book', () => {
  it('fill-and-store rests unseen, and trades at the mid of the order book for a Danish bond', () => {
    const { alpha, bravo } = danish();
    alpha.order('buy 100 @ 95.11', 'midFillAndStore');
    expect(bravo.book).toEqual({ bids: ['25 @ 95'], asks: ['25 @ 95.21'] });
    bravo.order('sell 50 @ 95.1', 'midFillAndStore');
    expect([alpha.fills, bravo.fills]).toEqual([['buy 50 @ 95.105'], ['sell 50 @ 95.105']]);
    expect([states(alpha), states(bravo)]).toEqual([['resting 0', 'resting 50'], ['filled 50']]);
  });

  it.each([
    [OLO, '1', '200', 0.01],
    [BILL, '5', '-5', 0.001],
  ])('takes the mid from BondVision for %s, whatever the order book says', (isin, cheap, dear, step) => {
    const { alpha, bravo, charlie, venue } = threeFirms({ isins: [isin] });
    charlie.quote(`10 @ ${cheap}`, `10 @ ${dear}`);
    alpha.order(`buy 10 @ ${dear}`, 'midFillAndStore');
    bravo.order(`sell 10 @ ${cheap}`, 'midFillOrKill');
    const [fill] = alpha.reportsOf('fill');
    expect(Math.abs(Number(fill.price) - venue.fairValue(isin) / 1e6)).toBeLessThanOrEqual(step / 2);
  });

  it('waits while the mid is beyond a limit, and trades once the mid reaches it', () => {
    const { alpha, bravo, charlie, runTo } = danish();
    alpha.order('buy 50 @ 95.1', 'midFillAndStore');
    bravo.order('sell 50 @ 95', 'midFillAndStore');
    runTo('08:16');
    expect(alpha.fills).toEqual([]);
    charlie.quote('25 @ 95', '25 @ 95.2');
    runTo('08:16:01');
    expect(alpha.fills).toEqual(['buy 50 @ 95.1']);
  });

  it('trades nothing while the order book has no two-way market', () => {
    const { alpha, bravo, charlie } = danish();
    charlie.quote('25 @ 95', null);
    alpha.order('buy 50 @ 96', 'midFillAndStore');
    bravo.order('sell 50 @ 94', 'midFillOrKill');
    expect(states(bravo)).toEqual(['killed 0']);
  });

  it('fill-or-kill trades all that rests, earliest first, and nothing for one lot more', () => {
    const { alpha, bravo, charlie } = danish();
    alpha.order('buy 60 @ 95.2', 'midFillAndStore');
    charlie.order('buy 50 @ 96', 'midFillAndStore');
    bravo.order('sell 115 @ 95', 'midFillOrKill');
    bravo.order('sell 110 @ 95', 'midFillOrKill');
    expect(states(bravo)).toEqual(['killed 0', 'filled 110']);
    expect(bravo.fills).toEqual(['sell 60 @ 95.105', 'sell 50 @ 95.105']);
  });

  it('has its own minimum size, for orders and for what is left of them', () => {
    const { alpha, bravo } = danish();
    expect(alpha.order('buy 45 @ 96', 'midFillAndStore').rejection).toMatch(/mid-price book's minimum of 50/);
    alpha.order('buy 95 @ 96', 'midFillAndStore');
    bravo.order('sell 50 @ 95', 'midFillAndStore');
    expect(states(alpha)).toEqual(['resting 0', 'tooSmall 50']);
  });

  it('exists only for some classes, and only in the open phase', () => {
    expect(threeFirms({ isins: [STRIP] }).alpha.order('buy 10 @ 1', 'midFillAndStore').rejection).toBe(
      'BFS has no mid-price book',
    );
    expect(
      threeFirms({ startAt: '08:14:59' }).alpha.order('buy 10 @ 94', 'midFillAndStore').rejection,
    ).toMatch(/Offer phase/);
  });

  it('lets only its owner cancel an order, once', () => {
    const { alpha, bravo } = danish();
    const cancel = {
      kind: 'cancelMidOrder',
      isin: DKB,
      orderId: alpha.order('buy 50 @ 96', 'midFillAndStore').requestId,
    };
    const rejections = [bravo, alpha, alpha].map((terminal) => terminal.command(cancel).rejection !== null);
    expect(rejections).toEqual([true, false, true]);
    expect(states(alpha)).toEqual(['resting 0', 'cancelled 0']);
  });

  it('a pull cancels the resting orders that it covers', () => {
    const { alpha } = danish();
    alpha.order('buy 50 @ 96', 'midFillAndStore');
    alpha.command({ kind: 'pull', isins: [OLO] });
    alpha.command({ kind: 'pull', ofTrader: 'ANOTHER' });
    expect(states(alpha)).toEqual(['resting 0']);
    alpha.command({ kind: 'pull' });
    expect(states(alpha)).toEqual(['resting 0', 'pulled 0']);
  });

  it('a lost link and the close cancel resting orders', () => {
    const { alpha, bravo, logOn, runTo } = threeFirms({ startAt: '17:29' });
    for (const terminal of [alpha, bravo]) terminal.order('buy 10 @ 90', 'midFillAndStore');
    alpha.connection.closed();
    runTo('17:30');
    expect([states(logOn('ALPHA')).at(-1), states(bravo).at(-1)]).toEqual(['disconnected 0', 'closed 0']);
  });
});

describe('the grey market', () => {
  function greyBond() {
    const market = threeFirms({ startAt: '17:00' });
    const { alpha, bravo } = market;
    alpha.control({ action: 'announceAuction' });
    const { isin } = bravo.reportsOf('greyMarket')[0].instrument;
    alpha.isin = bravo.isin = isin;
    const trade = () => [alpha.quote('10 @ 99', '10 @ 101'), bravo.order('buy 5 @ 101')];
    return { ...market, isin, trade, cancel: () => alpha.control({ action: 'cancelAuction', isin }) };
  }

  it("a cancelled auction cancels every trade in it, an earlier day's too, and ends its trading", () => {
    const { alpha, bravo, venue, runTo, trade, cancel } = greyBond();
    trade();
    venue.nextDay();
    runTo('08:15');
    trade();
    cancel();
    for (const [terminal, side] of [
      [alpha, 'sell'],
      [bravo, 'buy'],
    ] as const) {
      const cancelled = terminal.reportsOf('tradeCancelled');
      expect(cancelled).toMatchObject(
        ['2022-03-16', '2022-03-15'].map((date) => ({ date, side, size: '5', cause: 'auction' })),
      );
    }
    expect(bravo.book).toEqual({ bids: [], asks: [] });
    expect(trade().map(({ rejection }) => rejection)).toEqual(
      Array(2).fill(expect.stringMatching(/auction .* is cancelled/)),
    );
  });

  it('trades stand from the day of issue', () => {
    const { alpha, venue, isin, trade, cancel } = greyBond();
    trade();
    venue.nextDay();
    venue.nextDay();
    cancel();
    expect(alpha.messagesOf('refused')).toMatchObject([{ reason: `${isin} is not in the grey market` }]);
    expect(alpha.reportsOf('tradeCancelled')).toEqual([]);
    expect(
      alpha
        .messagesOf('day')
        .at(-1)
        ?.instruments.map((it) => it.isin),
    ).toContain(isin);
  });
});
