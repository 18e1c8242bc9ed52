// One quote for up to four schemes that differ in unit, window, size and method, followed at real prices.
import fc from 'fast-check';
import { it, expect } from 'vitest';
import { obligationFor, micros, at, situationAt } from './situations';
import { schemeTerms, underSchemes } from '../../../support/schemes';
import type { QuoteChange } from '../../../../src/shared/market/quote';
import type { Scheme } from '../../../../src/shared/rulebook/schemes';
import { MINUTE_US } from '../../../../src/shared/market/time';
import { obligationsOf } from '../../../../src/shared/obligations/obligation';
import { ledgerOf, tallyAt } from '../../../../src/shared/obligations/ledger';
import { judged, forecastOf, type Judged } from '../../../../src/shared/obligations/forecast/forecast';
import { worstOf, type Forecast } from '../../../../src/shared/obligations/forecast/types';
import { nextStep } from '../../../../src/shared/obligations/forecast/next-step';
import { pricesFor } from '../../../../src/shared/obligations/forecast/prices';
import { scoreDay } from '../../../../src/shared/obligations/day';

const { listing } = obligationFor('olo');
const midQuoted = micros(81.374);
const oneOf = (...values: string[]) => fc.noBias(fc.constantFrom(...values));

/** About nine cents are one bp here. */
const limits = fc.oneof(
  fc.record({ spreadUnit: fc.constant('bp' as const), value: oneOf('1.2', '1.8', '2.5') }),
  fc.record({ spreadUnit: fc.constant('cents' as const), value: oneOf('10', '15', '22') }),
);
const schemes = fc.array(
  fc.tuple(schemeTerms, limits, oneOf('0', '5', '10')).map(([terms, { spreadUnit, value }, minSize]) => ({
    ...terms,
    spreadUnit,
    minSize,
    cap: { formula: 'fixed' as const, value },
    floor: null,
  })),
  { minLength: 1, maxLength: 4, size: 'max' },
);
const past = fc.array(
  fc.record({
    minute: fc.noBias(fc.nat(300)),
    halfCents: fc.integer({ min: 3, max: 14 }),
    size: fc.constantFrom(0, 5, 10, 10, 20),
  }),
  { maxLength: 4 },
);

function change(atUs: number, prices: { bid: number; ask: number }, size: number): QuoteChange {
  const side = (price: number) => (size ? { price, size } : null);
  return { atUs, quoteId: 'q', marketMaking: true, bid: side(prices.bid), ask: side(prices.ask) };
}

it('earns each scheme what its own advice would, and binds by the worst state', () => {
  let mixed = 0;
  const check = (terms: Partial<Scheme>[], stints, minutes: number) => {
    const nowUs = at('08:00') + minutes * MINUTE_US;
    const before = stints
      .filter(({ minute }) => minute < minutes)
      .map(({ minute, halfCents, size }) =>
        change(
          at('08:00') + minute * MINUTE_US,
          { bid: 81.37e6 - halfCents * 1e4, ask: 81.37e6 + halfCents * 1e4 },
          micros(size),
        ),
      );
    const all = obligationsOf(underSchemes(listing, terms)).map((obligation) => {
      const ledger = ledgerOf(obligation, before);
      const tally = tallyAt(ledger, obligation, nowUs);
      return judged({ ...situationAt(obligation, '08:00'), nowUs, tally, moment: ledger.moment, midQuoted });
    });
    const forecast = forecastOf(all);
    expect(forecast.binding.state).toBe(worstOf(forecast.outlooks.map(({ state }) => state)));
    const { words } = nextStep(all, forecast);
    expect(words).not.toMatch(/NaN|Infinity|undefined/);
    expect(words.length).toBeLessThanOrEqual(30);

    const earned = ({ situation: { obligation } }: Judged, advice: Forecast['advice']) => {
      const prices = advice && pricesFor(listing, midQuoted, advice.limits);
      const advised = prices ? [change(advice.latestStartUs, prices, advice.smallestSize)] : [];
      const changes = [...before, change(nowUs, { bid: 0, ask: 0 }, 0), ...advised];
      return scoreDay(obligation, tallyAt(ledgerOf(obligation, changes), obligation)).ratio;
    };
    for (const scheme of all)
      expect(earned(scheme, forecast.advice)).toBeGreaterThanOrEqual(
        earned(scheme, forecastOf([scheme]).advice),
      );
    if (new Set(forecast.advice?.limits.map(({ unit }) => unit)).size > 1) mixed++;
  };
  fc.assert(fc.property(schemes, past, fc.noBias(fc.nat(560)), check), { seed: 3, numRuns: 1500 });
  expect(mixed).toBeGreaterThan(100);
});
