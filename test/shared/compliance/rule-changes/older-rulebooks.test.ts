import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { terminalInstant } from '../../../../src/shared/market/time';
import { scoreDay } from '../../../../src/shared/obligations/day';
import { ledgerOf, tallyAt } from '../../../../src/shared/obligations/ledger';
import { rulesOn, type RuleLibrary } from '../../../../src/shared/rulebook/day-rules';
import { checkRulebook } from '../../../../src/shared/rulebook/file';
import { OLDER_RULEBOOKS } from '../../../../src/shared/rulebook/older-rulebooks';
import { withSupplied } from '../../../../src/shared/compliance/rule-changes/supplied';
import { hasValidCheckDigit } from '../../../../src/shared/compliance/rule-changes/validate';
import { libraryOf } from '../../../support/library';
import { present } from '../../../support/present';
import { listingsOn } from '../../../../src/shared/rulebook/listing';
import { obligationsOf } from '../../../../src/shared/obligations/obligation';
import { evaluationOf } from '../../../../src/shared/obligations/first-results';

const older = (id: string) => present(OLDER_RULEBOOKS.find(({ rulebook }) => rulebook.id === id));

type Stint = [from: string, cents: number | null, bidSize?: number, askSize?: number];

function scored(library: RuleLibrary, date: string, stints: Record<string, Stint[]>, peers: number[] = []) {
  return listingsOn(rulesOn(library, date))
    .flatMap((listing) => obligationsOf(listing, [], { withIdle: true }))
    .map((obligation) => {
      const changes = (stints[obligation.listing.isin] ?? []).map(
        ([from, cents, bidSize = 10, askSize = bidSize]) => ({
          atUs: terminalInstant(date, from),
          quoteId: 'q',
          marketMaking: true,
          bid: cents ? { price: 100e6, size: bidSize * 1e6 } : null,
          ask: cents ? { price: 100e6 + cents * 1e4, size: askSize * 1e6 } : null,
        }),
      );
      return scoreDay(obligation, tallyAt(ledgerOf(obligation, changes), obligation), {
        peers: peers.map((it) => new Fraction(it)),
      });
    });
}

it('ships both as valid rulebooks', () => {
  expect(() => OLDER_RULEBOOKS.forEach(({ rulebook }) => checkRulebook(rulebook))).not.toThrow();
  expect(
    older('mts-finland-2011').list?.instruments.filter(({ isin }) => hasValidCheckDigit(isin)),
  ).toHaveLength(10);
});

describe('Finland in 2011', () => {
  const { rulebook, list } = older('mts-finland-2011');
  const sizes = { 'RFG.size.A': '10', 'RFG.size.B': '7,5', 'RFG.size.C': '5' };
  const library = {
    ...libraryOf([]),
    forcedRulebooks: [withSupplied(rulebook, sizes)],
    lists: [present(list)],
  };
  const DATE = '2011-12-01';
  const [OF_2013, OF_2016, OF_2019, OF_2025] = [
    'FI0001005407',
    'FI4000018049',
    'FI0001006306',
    'FI4000006176',
  ];

  it("takes the Treasury's sizes by bucket", () => {
    const minSizes = Object.fromEntries(scored(library, DATE, {}).map((day) => [day.isin, day.minSize]));
    expect([minSizes[OF_2013], minSizes[OF_2016], minSizes[OF_2019]]).toEqual([10, 7.5, 5]);
  });

  it('asks for the sizes where nobody supplied them', () => {
    expect(() => scored({ ...library, forcedRulebooks: [rulebook] }, DATE, {})).toThrow(
      /has no minimum size/,
    );
    expect(() => withSupplied(rulebook, { 'RFG.size.A': '10' })).toThrow(
      'Give a size for every bucket of RFG, or for none',
    );
  });

  it('weighs its ten bonds equally under the mean plus one deviation, and has no Strategy', () => {
    const days = scored(
      library,
      DATE,
      {
        // With peers at 4, 4 and 8: the mean is 6 and the deviation 2, so 8 passes exactly.
        [OF_2013]: [['08:00', 8]],
        // The mean is 6.25 and the variance 5.1875, so the cap is 8.53.
        [OF_2016]: [['08:00', 9]],
        [OF_2019]: [
          ['09:00', 5, 5],
          ['12:00', null],
        ],
        [OF_2025]: [['08:00', 5, 4.5]],
      },
      [4, 4, 8],
    );
    const byIsin = (isin: string) => present(days.find((day) => day.isin === isin));
    expect([OF_2013, OF_2016, OF_2019, OF_2025].map((isin) => byIsin(isin).ratio)).toEqual([1, 0, 0.6, 0]);
    expect(byIsin(OF_2016).cap).toBeCloseTo(8.5276, 4);
    const { quarters, months } = evaluationOf(days, { from: DATE, to: DATE });
    expect(quarters).toMatchObject([{ ratio: expect.closeTo(0.16, 9), passMark: 0.75, verdict: 'missed' }]);
    expect(months).toEqual([]);
  });

  it("ignores a list's weights", () => {
    const weighted = { ...libraryOf(['FI4000278551']), forcedRulebooks: [rulebook] };
    expect(scored(weighted, '2022-03-15', {})[0]?.weight).toBe(1);
  });
});

describe('Cash Domestic in 2018', () => {
  const { rulebook } = older('mts-cash-domestic-2018');
  const [A, B, C] = ['FI4000278551', 'FI4000348727', 'FI4000369467'];
  const under = (supplied: Record<string, string>) => ({
    ...libraryOf([A, B, C]),
    forcedRulebooks: [withSupplied(rulebook, supplied)],
  });
  const RANGE = { from: '2018-03-05', to: '2018-03-06' };

  function twoDays(library: RuleLibrary) {
    // Half of 08:00 to 17:30 is 4:45, or 17,100 seconds.
    const first = scored(library, RANGE.from, {
      [A]: [
        ['08:00', 10],
        ['12:45', null],
      ],
      [B]: [['08:00', 10]],
      [C]: [['08:00', 10, 10, 15.5]],
    });
    const second = scored(library, RANGE.to, {
      [A]: [['08:00', 10]],
      [B]: [
        ['08:00', 10],
        ['12:44:59', 11],
      ],
    });
    return evaluationOf([...first, ...second], RANGE);
  }

  it('counts the instruments that pass each day', () => {
    const { classes } = twoDays(under({ 'RFG.spread': '10', 'RFG.instruments': '2' }));
    expect(classes?.map((it) => [it.compliantInstruments, it.verdict])).toEqual([
      [2, 'met'],
      [1, 'missed'],
    ]);
  });

  it('lets no long day make up for a short one', () => {
    const { months } = twoDays(under({ 'RFG.spread': '10' }));
    const month = (isin: string) => months.find((it) => it.isin === isin);
    expect(month(A)).toMatchObject({ requiredSeconds: 34_200, compliantSeconds: 34_200, verdict: 'met' });
    expect(month(B)).toMatchObject({ compliantSeconds: 34_199, verdict: 'missed' });
  });

  it('gives no verdict on what the user has not supplied', () => {
    expect(twoDays(under({ 'RFG.spread': '10' })).classes?.map((it) => it.verdict)).toEqual([null, null]);
    const { classes, days } = twoDays(under({ 'RFG.instruments': '2' }));
    expect(classes?.map((it) => it.verdict)).toEqual(['undetermined', 'undetermined']);
    expect(days[0]?.strategy.capBasis).toBe('unknown');
  });
});
