import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fairValueText } from '../../../../src/main/trading/post-trade/fair-value';
import { listingsOn } from '../../../../src/shared/rulebook/listing';
import { KNOWN_RULEBOOKS } from '../../../../src/shared/rulebook/older-rulebooks';
import { appraise, parseTwoWay } from '../../../../src/shared/trading/post-trade/cancellation/appraisal';
import {
  cancellationRulesOf,
  decideByUs,
  requestFault,
} from '../../../../src/shared/trading/post-trade/cancellation/rules';
import { MINUTE_US } from '../../../../src/shared/market/time';
import { toMicros } from '../../../../src/shared/market/units';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { listingMaturingIn } from '../../../support/listing';
import { present } from '../../../support/present';

const rulesOf = (id: string) => present(KNOWN_RULEBOOKS.find((it) => it.id === id)?.cancellation);
const RULES = rulesOf('mtsam-2022-02');
const FINLAND_2011 = rulesOf('mts-finland-2011');
const EXAMPLE = ['108.60/109.60', '108.50/109.65', '107.90/109.50', '108.25/109.30', '108.30/109.20'];

function poll(quotes: string[], side: 'buy' | 'sell' = 'sell', price = '100', rules = RULES) {
  return appraise(
    rules,
    { method: 'poll', quotes: quotes.map(parseTwoWay) },
    { side, price: toMicros(price) },
  );
}

const dropped = (quotes: string[]) => poll(quotes).quotes.map((quote) => quote.dropped);

describe('the poll', () => {
  test('the worked example gives 108.22/109.48 and the limits 107.59/110.11', () => {
    expect(poll(EXAMPLE, 'sell', '107.15')).toMatchObject({
      fair: { bid: '108.22', ask: '109.48' },
      low: '107.59',
      high: '110.11',
      cancellable: true,
    });
    expect(dropped(EXAMPLE)).toEqual(['highest bid', null, null, null, 'lowest offer']);
  });

  test.each([
    ['sell', '107.59', false],
    ['sell', '107.58', true],
    ['buy', '110.11', false],
    ['buy', '110.12', true],
    ['buy', '107.15', false],
    ['sell', '111.00', false],
  ] as const)(
    'only a trade strictly beyond its own limit is cancelled: %s at %s',
    (side, price, cancellable) => {
      expect(poll(EXAMPLE, side, price).cancellable).toBe(cancellable);
    },
  );

  test('among equal highest bids the tighter pair is dropped', () => {
    expect(dropped(['101/104', '101/103', '99/102'])).toEqual([null, 'highest bid', 'lowest offer']);
  });

  test('among equal lowest offers the tighter pair is dropped', () => {
    expect(dropped(['98/102', '99/102', '101/104'])).toEqual([null, 'lowest offer', 'highest bid']);
  });

  test('only one of identical pairs is dropped', () => {
    expect(dropped(['101/103', '101/103', '99/102', '99/102'])).toEqual([
      'highest bid',
      null,
      'lowest offer',
      null,
    ]);
    expect(dropped(['100/101', '100/101', '100/101']).filter(Boolean)).toHaveLength(1);
  });

  test('a pair that holds both extremes is the only one dropped', () => {
    expect(dropped(['100/101', '99/102', '98/103'])).toEqual(['highest bid and lowest offer', null, null]);
  });

  test('an average is cut to three decimals and then rounded half up to two', () => {
    const bid = (kept: string) => poll(['101/101.5', `${kept}/102`, `${kept}/102`]).fair?.bid;
    expect([bid('100.0049'), bid('100.005')]).toEqual(['100.00', '100.01']);
  });

  test('the limits are not rounded', () => {
    expect(poll(['100/100.01', '100/100.01', '100/100.01'])).toMatchObject({
      low: '99.995',
      high: '100.015',
    });
  });

  test('the order of the answers changes nothing', () => {
    const pair = fc.tuple(fc.integer({ min: 98, max: 100 }), fc.integer({ min: 101, max: 103 }));
    fc.assert(
      fc.property(fc.array(pair, { minLength: 3, maxLength: 5 }), (pairs) => {
        const quotes = pairs.map((sides) => sides.join('/'));
        expect(poll([...quotes].sort()).fair).toEqual(poll(quotes).fair);
      }),
      { seed: 1 },
    );
  });

  test('it takes three to five banks, and five under the Finnish rules of 2011', () => {
    expect(() => poll(EXAMPLE.slice(0, 2))).toThrow('3 to 5 banks, not 2');
    expect(() => poll([...EXAMPLE, '108/109'])).toThrow('3 to 5 banks, not 6');
    expect(() => poll(EXAMPLE.slice(0, 4), 'sell', '100', FINLAND_2011)).toThrow('5 banks, not 4');
  });

  test('yields are turned into prices first, negative ones too', () => {
    const listing = listingMaturingIn(362, { class: 'BTC', coupon: '0' });
    const quotes = ['-0.50/-0.60', '-0.50/-0.60', '-0.50/-0.60'].map(parseTwoWay);
    const sale = (price: string) =>
      appraise(RULES, { method: 'poll', quotes }, { side: 'sell', price: toMicros(price), listing });
    // 360 days from settlement: 100 / 0.995 and 100 / 0.994.
    expect(sale('-0.44')).toMatchObject({
      fair: { bid: '100.50', ask: '100.60' },
      low: '100.45',
      cancellable: true,
    });
    expect(sale('-0.45').cancellable).toBe(false);
  });
});

describe('the BondVision mid', () => {
  const byMid = (side: 'buy' | 'sell', price: string, rules = RULES) =>
    appraise(
      rules,
      { method: 'mid', mid: '100', spreads: ['0.06', '0.08', '0.1', '0.08'] },
      { side, price: toMicros(price) },
    );

  test('the limits are the mid ± 1.5 × the average spread ÷ 2', () => {
    expect(byMid('sell', '99.94')).toMatchObject({ low: '99.94', high: '100.06', cancellable: false });
    expect(
      [byMid('sell', '99.93'), byMid('buy', '100.06'), byMid('buy', '100.07')].map((it) => it.cancellable),
    ).toEqual([true, false, true]);
  });

  test('it does not exist under the rules of 2018', () => {
    expect(() => byMid('sell', '99', rulesOf('mts-cash-domestic-2018'))).toThrow(
      'no cancellation by BondVision mid',
    );
    expect(byMid('sell', '99', rulesOf('mtsam-2021-06')).cancellable).toBe(true);
  });
});

describe('the time limits', () => {
  test.each(['poll', 'mid'] as const)('a request by %s must come within 5 minutes of the trade', (method) => {
    expect(requestFault(RULES, method, 0, 5 * MINUTE_US)).toBeNull();
    expect(requestFault(RULES, method, 0, 5 * MINUTE_US + 1)).toContain('only agreement is left');
  });

  test('agreement has no deadline', () => {
    expect(requestFault(RULES, 'agreement', 0, 600 * MINUTE_US)).toBeNull();
  });

  test('the venue decides within 35 minutes of the trade', () => {
    expect(decideByUs(RULES, 0, 4 * MINUTE_US)).toBe(35 * MINUTE_US);
  });

  test('Finland 2011: ask within 15 minutes, and a decision within 45 of the request', () => {
    expect(requestFault(FINLAND_2011, 'poll', 0, 15 * MINUTE_US)).toBeNull();
    expect(requestFault(FINLAND_2011, 'poll', 0, 15 * MINUTE_US + 1)).not.toBeNull();
    expect(decideByUs(FINLAND_2011, 0, 4 * MINUTE_US)).toBe(49 * MINUTE_US);
  });

  test("a trade has the limits of its own market's rulebook, or those of MTS Cash Domestic", () => {
    const day = rulesOn(BUILT_IN_RULES, '2022-03-15');
    const under = (cancellation?: typeof RULES) =>
      cancellationRulesOf(listingsOn({ ...day, rulebooks: [{ ...day.rulebooks[0], cancellation }] })[0]);
    expect(under(FINLAND_2011)).toBe(FINLAND_2011);
    expect(under()).toEqual(rulesOf('mts-cash-domestic-2018'));
  });
});

describe('bestfive fair-value', () => {
  const sale = { side: 'sell', price: '107.15' } as const;

  test('prints the figures as JSON, or the arithmetic for a person', () => {
    expect(JSON.parse(fairValueText(EXAMPLE, { ...sale, json: true }))).toMatchObject({
      bid: 108.22,
      ask: 109.48,
      low: 107.59,
      high: 110.11,
      cancellable: true,
    });
    expect(fairValueText(EXAMPLE, sale)).toContain('108.22 − 50% × 1.26 = 107.59');
  });

  test('takes yields for a named instrument', () => {
    const options = {
      side: 'sell',
      price: '-0.1',
      isin: 'BE0312782544',
      date: '2021-07-01',
      json: true,
    } as const;
    expect(JSON.parse(fairValueText(['-0.6/-0.62', '-0.6/-0.63', '-0.59/-0.62'], options)).cancellable).toBe(
      true,
    );
  });

  test.each([
    [['108', '108/109', '108/109'], '"108" is not a quote'],
    [['108/x', '108/109', '108/109'], 'In "108/x", the ask "x" is not a number'],
    [['108/109', '110/109', '108/109'], 'Quote 2, 110.00/109.00, is crossed'],
    [['0/109', '108/109', '108/109'], 'not a possible price'],
  ])('names the cause of bad input: %j', (quotes, cause) => {
    expect(() => fairValueText(quotes, sale)).toThrow(cause);
  });
});
