import { describe, expect, it } from 'vitest';
import { libraryOf } from '../../support/library';
import { BILL, DKB, OLO, threeFirms } from '../support';

describe('phases', () => {
  it('pre-market: takes quotes but no orders, and shows each maker only its own', () => {
    const { alpha, bravo, runTo } = threeFirms({ startAt: '07:59:59' });
    expect(alpha.quote('10 @ 94', '10 @ 94.2').rejection).toBeNull();
    expect(bravo.order('buy 5 @ 94.2').rejection).toBe('Orders are not accepted in the Pre-market phase');
    expect(bravo.book).toEqual({ bids: [], asks: [] });
    runTo('08:00');
    expect(bravo.book).toEqual({ bids: ['10 @ 94'], asks: ['10 @ 94.2'] });
  });

  it('offer: orders hit quotes, but crossing quotes match only at the open, at the earlier price', () => {
    const { alpha, bravo, charlie, runTo } = threeFirms({ startAt: '08:00' });
    alpha.quote(null, '10 @ 94.1');
    bravo.quote('5 @ 94.15', null);
    charlie.order('buy 2.5 @ 94.1');
    runTo('08:14:59');
    expect([charlie.fills, bravo.fills]).toEqual([['buy 2.5 @ 94.1'], []]);
    runTo('08:15');
    expect(bravo.fills).toEqual(['buy 5 @ 94.1']);
  });

  it('closed: cancels live and suspended quotes at 17:30, and takes no more', () => {
    const { alpha, runTo } = threeFirms({ startAt: '17:29:59' });
    alpha.quote('10 @ 94', '10 @ 94.2');
    alpha.quote('10 @ 93.9', null, { quoteId: 'Q2' });
    alpha.command({ kind: 'suspendQuote', isin: OLO, quoteId: 'Q2' });
    runTo('17:30');
    expect(alpha.reportsOf('quote').slice(-2)).toMatchObject(
      Array(2).fill({ state: 'removed', cause: 'closed' }),
    );
    expect(alpha.book).toEqual({ bids: [], asks: [] });
    expect(alpha.quote('10 @ 94', null).rejection).toBe('The market is closed');
  });
});

describe('price, then time', () => {
  /** Who sells to the next buyer, after ALPHA and then BRAVO have offered 10 at one price. */
  function nextSeller(change: (market: ReturnType<typeof threeFirms>) => void) {
    const market = threeFirms();
    const { alpha, bravo, charlie } = market;
    alpha.quote(null, '10 @ 94.2');
    bravo.quote(null, '10 @ 94.2');
    change(market);
    charlie.order('buy 2.5 @ 94.3');
    return bravo.fills.length > 0 ? 'BRAVO' : 'ALPHA';
  }

  it('a better price goes first', () =>
    expect(nextSeller(({ bravo }) => bravo.quote(null, '10 @ 94.19'))).toBe('BRAVO'));
  it('a smaller size keeps the place', () =>
    expect(nextSeller(({ alpha }) => alpha.quote(null, '9.5 @ 94.2'))).toBe('ALPHA'));
  it('a change to the other side keeps the place', () =>
    expect(nextSeller(({ alpha }) => alpha.quote('5 @ 94', '10 @ 94.2'))).toBe('ALPHA'));
  it('a larger size loses the place', () =>
    expect(nextSeller(({ alpha }) => alpha.quote(null, '10.5 @ 94.2'))).toBe('BRAVO'));
  it('more hidden size loses the place', () =>
    expect(nextSeller(({ alpha }) => alpha.quote(null, '10 @ 94.2 + 0.5'))).toBe('BRAVO'));
  it('a partly filled quote keeps its place', () =>
    expect(nextSeller(({ charlie }) => charlie.order('buy 7.5 @ 94.2'))).toBe('ALPHA'));

  it('a suspended quote comes back at the end of the queue', () => {
    const seller = nextSeller(({ alpha }) => {
      for (const kind of ['suspendQuote', 'resumeQuote']) alpha.command({ kind, isin: OLO, quoteId: 'Q1' });
    });
    expect(seller).toBe('BRAVO');
  });

  it('a rest of the minimum quote size stays, and one lot less removes that side alone', () => {
    const { alpha, bravo } = threeFirms();
    alpha.quote('10 @ 94', '10 @ 94.2');
    bravo.order('sell 7.5 @ 94');
    bravo.order('buy 8 @ 94.2');
    expect(bravo.book).toEqual({ bids: ['2.5 @ 94'], asks: [] });
    expect(alpha.reportsOf('quote').at(-1)).toMatchObject({ state: 'live', cause: 'filled', ask: null });
  });

  it('in yield, the lowest bid is the best, and yields may be negative', () => {
    const { alpha, bravo, charlie } = threeFirms({ isins: [BILL] });
    alpha.quote('10 @ -0.55', '10 @ -0.58');
    bravo.quote('10 @ -0.56', '10 @ -0.59');
    expect(charlie.book).toEqual({ bids: ['10 @ -0.56', '10 @ -0.55'], asks: ['10 @ -0.58', '10 @ -0.59'] });
    charlie.order('sell 20 @ -0.551');
    expect(charlie.fills).toEqual(['sell 10 @ -0.56']);
  });

  it('a firm never trades with itself', () => {
    const { alpha, bravo } = threeFirms();
    alpha.quote(null, '10 @ 94.2');
    bravo.quote(null, '10 @ 94.21');
    expect(alpha.quote('10 @ 94.2', null, { quoteId: 'Q2' }).rejection).toMatch(
      /cross another of the firm's quotes/,
    );
    alpha.order('buy 20 @ 94.21');
    expect(alpha.fills).toEqual(['buy 10 @ 94.21']);
  });
});

describe('orders', () => {
  it('fill-and-kill trades up to and including its limit, and the rest is cancelled', () => {
    const { alpha, bravo, charlie } = threeFirms();
    alpha.quote(null, '10 @ 94.2');
    bravo.quote(null, '10 @ 94.21');
    expect(charlie.order('buy 15 @ 94.2').reports).toContainEqual(
      expect.objectContaining({ kind: 'orderDone', filled: '10', killed: '5' }),
    );
    expect(charlie.book.bids).toEqual([]);
  });

  it('fill-or-kill trades all that is there, and nothing for one lot more', () => {
    const { alpha, bravo, charlie } = threeFirms();
    alpha.quote(null, '10 @ 94.2');
    bravo.quote(null, '5 @ 94.21 + 5');
    charlie.order('buy 20.5 @ 94.21', 'fillOrKill');
    expect(charlie.fills).toEqual([]);
    charlie.order('buy 20 @ 94.21', 'fillOrKill');
    expect(charlie.fills).toEqual(['buy 10 @ 94.2', 'buy 10 @ 94.21']);
  });
});

describe('lots and steps', () => {
  it.each([
    [OLO, '2.5 @ 94.01', null],
    [OLO, '2 @ 94', /under the venue's minimum of 2.5/],
    [OLO, '2.75 @ 94', /not on the step of 0.5/],
    [OLO, '5 @ 94.005', /not on the step of 0.01/],
    [OLO, '5 @ 94 + 0.25', /Hidden size 0.25 is not on the step/],
    [BILL, '5 @ -0.551', null],
    [BILL, '5 @ -0.5515', /not on the step of 0.001/],
    [DKB, '10 @ 95', null],
    [DKB, '5 @ 95', /under the venue's minimum of 10/],
    [DKB, '12.5 @ 95', /not on the step of 5/],
  ])('%s: %s', (isin, side, refusal) => {
    const { alpha } = threeFirms({ isins: [isin] });
    const answers = [alpha.quote(side, null), ...(side.includes('+') ? [] : [alpha.order(`buy ${side}`)])];
    for (const { rejection } of answers) expect(rejection).toEqual(refusal && expect.stringMatching(refusal));
  });

  it('a single-sided quote may have a minimum of its own', () => {
    const library = structuredClone(libraryOf([OLO]));
    for (const { classes } of library.rulebooks) if (classes.OLO) classes.OLO.lots.minSingleSided = '5';
    const { alpha } = threeFirms({ library });
    expect(alpha.quote('4.5 @ 94', null).rejection).toMatch(/under the venue's minimum of 5/);
    expect(alpha.quote('5 @ 94', null).rejection).toBeNull();
    expect(alpha.quote('2.5 @ 94', '2.5 @ 94.2').rejection).toBeNull();
  });
});

describe('hidden size', () => {
  it('trades after all visible size at its price, and before a worse price', () => {
    const { alpha, bravo, charlie } = threeFirms();
    alpha.quote(null, '5 @ 94.2 + 20');
    bravo.quote(null, '5 @ 94.2');
    bravo.quote(null, '5 @ 94.21', { quoteId: 'Q2' });
    expect(charlie.book.asks).toEqual(['10 @ 94.2', '5 @ 94.21']);
    charlie.order('buy 15 @ 94.21');
    expect([alpha.fills, bravo.fills]).toEqual([['sell 10 @ 94.2'], ['sell 5 @ 94.2']]);
    expect(alpha.reportsOf('quote').at(-1)?.ask).toEqual({ price: '94.2', size: '5', hiddenSize: '10' });
  });

  it('tops up a side that falls under the minimum, at the back of the queue', () => {
    const { alpha, bravo, charlie } = threeFirms();
    alpha.quote(null, '5 @ 94.2 + 20');
    bravo.quote(null, '5 @ 94.2');
    charlie.order('buy 3 @ 94.2');
    charlie.order('buy 2.5 @ 94.2');
    expect([alpha.fills, bravo.fills]).toEqual([['sell 3 @ 94.2'], ['sell 2.5 @ 94.2']]);
  });
});

describe('strikers', () => {
  it('match a visible quote at the hidden limit, at that price, and not one a step beyond', () => {
    const { alpha, bravo } = threeFirms();
    alpha.quote('10 @ 94 to 94.1', null);
    bravo.quote(null, '5 @ 94.11');
    expect([alpha.fills, bravo.book]).toEqual([[], { bids: ['10 @ 94'], asks: ['5 @ 94.11'] }]);
    bravo.quote(null, '5 @ 94.1');
    expect([alpha.fills, bravo.book]).toEqual([['buy 5 @ 94.1'], { bids: ['5 @ 94'], asks: [] }]);
  });

  it('meet an order only at the visible price', () => {
    const { alpha, bravo } = threeFirms();
    alpha.quote('10 @ 94 to 94.1', null);
    bravo.order('sell 5 @ 94.01');
    bravo.order('sell 5 @ 94');
    expect(bravo.fills).toEqual(['sell 5 @ 94']);
  });

  it("do not match another striker's hidden limit", () => {
    const { alpha, bravo } = threeFirms();
    alpha.quote('10 @ 94 to 94.15', null);
    bravo.quote(null, '10 @ 94.2 to 94.05');
    expect(alpha.fills).toEqual([]);
  });

  it('have one side, and a limit on the step beyond the visible price', () => {
    const { alpha } = threeFirms({ isins: [OLO, BILL] });
    expect(alpha.quote('10 @ 94 to 94.1', '10 @ 94.2').rejection).toBe('A striker has one side only');
    expect(alpha.quote('10 @ 94 to 94', null).rejection).toBe(
      "A striker's limit must be above its visible bid of 94.00",
    );
    expect(alpha.quote('10 @ 94 to 94.015', null).rejection).toMatch(/not on the step/);
    expect(alpha.quote('10 @ -0.5 to -0.499', null, { isin: BILL }).rejection).toMatch(/must be below/);
    expect(alpha.quote('10 @ 0.001 to 0', null, { isin: BILL }).rejection).toBeNull();
  });
});

describe('roles', () => {
  it.each([
    ['marketMaker', [true, true, true, true]],
    ['liquidityProvider', [false, true, true, true]],
    ['priceTaker', [false, false, true, true]],
    ['midPriceOnly', [false, false, false, true]],
  ])(
    '%s: flagged quotes, quotes, orders and mid-price orders are %j, in that class alone',
    (role, allowed) => {
      const { alpha } = threeFirms({ isins: [OLO, DKB] });
      alpha.control({ action: 'setRoles', roles: { OLO: role } });
      const answers = [
        alpha.quote('10 @ 94', '10 @ 94.2'),
        alpha.quote('10 @ 94', '10 @ 94.2', { marketMaking: false }),
        alpha.order('buy 5 @ 94'),
        alpha.order('buy 10 @ 94', 'midFillAndStore'),
      ];
      expect(answers.map(({ rejection }) => rejection === null)).toEqual(allowed);
      expect(alpha.quote('25 @ 95', '25 @ 95.2', { isin: DKB }).rejection).toBeNull();
    },
  );

  it("a lower role removes the quotes that it cannot have, the colleague's too, and lasts into the next day", () => {
    const { alpha, venue, runTo } = threeFirms({ colleague: true });
    alpha.control({ action: 'setRoles', roles: { OLO: 'priceTaker' } });
    runTo('08:30');
    expect(alpha.reportsOf('quote').at(-1)).toMatchObject({ trader: 'SIM1', state: 'removed' });
    venue.nextDay();
    expect(alpha.quote('10 @ 94', null).rejection).toBe(
      'The firm is a price taker in OLO, and may not quote',
    );
  });
});
