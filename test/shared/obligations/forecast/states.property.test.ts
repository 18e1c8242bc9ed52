import fc from 'fast-check';
import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { forecastDay } from '../../../../src/shared/obligations/forecast/forecast';
import { nextStep } from '../../../../src/shared/obligations/forecast/next-step';
import { spreadGridOf } from '../../../../src/shared/obligations/forecast/prices';
import { timeLeftUs } from '../../../../src/shared/obligations/forecast/time-left';
import { OUTLOOK_STATES, type Situation } from '../../../../src/shared/obligations/forecast/types';
import { MICROS } from '../../../../src/shared/market/units';
import type { ObligationName } from '../../../../src/shared/obligations/caps';
import { scoreDay, type ScoringFacts } from '../../../../src/shared/obligations/day';
import { addTime, copyTally, type Tally } from '../../../../src/shared/obligations/ledger';
import { micros, plus, quoting, situations, standing, stints } from './situations';

const RUNS = { seed: 20220222, numRuns: 2000 };

/** Other makers, from absurdly tight to absurdly wide. */
const peerSets = fc.array(
  fc
    .oneof(fc.integer({ min: 1, max: 3000 }), fc.constantFrom(1, 1e6))
    .map((cents) => new Fraction(cents, 100)),
  { minLength: 1, maxLength: 12 },
);

function made(
  { obligation }: Situation,
  tally: Tally,
  name: ObligationName,
  evidence: ScoringFacts,
): boolean {
  const { commitments, strategy } = scoreDay(obligation, tally, evidence);
  return name === 'commitments'
    ? commitments.ratio === 1
    : strategy.compliantSeconds >= strategy.requiredSeconds;
}

function unchanged(situation: Situation): Tally {
  const tally = copyTally(situation.tally);
  addTime(tally, situation.moment, timeLeftUs(situation));
  return tally;
}

describe.each(['commitments', 'strategy'] as const)('the state of the %s', (name) => {
  it('takes every value; other makers cannot reverse "secured", and no quoting reverses "lost"', () => {
    const seen = new Map(OUTLOOK_STATES.map((state) => [state, 0]));
    fc.assert(
      fc.property(situations, peerSets, stints, (situation, peers, future) => {
        const { obligation, tally, nowUs, unobservedUs } = situation;
        const { state, cap } = forecastDay(situation)[name];
        seen.set(state, (seen.get(state) ?? 0) + 1);
        const openUs = timeLeftUs(situation) + unobservedUs;

        if (state === 'secured' || state === 'met') {
          expect(nowUs >= obligation.window.toUs).toBe(state === 'met');
          expect(made(situation, tally, name, { peers })).toBe(true);
          expect(made(situation, unchanged(situation), name, { peers })).toBe(true);
          if (name === 'strategy')
            expect(made(situation, quoting(obligation, tally, future, openUs), name, { peers })).toBe(true);
          else expect(unobservedUs).toBe(0);
        }
        if (state === 'lost') {
          const ideal = standing(obligation, spreadGridOf(obligation.listing).tightest, micros(1e6));
          for (const ending of [plus(tally, ideal, openUs), quoting(obligation, tally, future, openUs)]) {
            expect(made(situation, ending, name, { peers })).toBe(false);
            expect(made(situation, ending, name, { peers: [new Fraction(1e6)] })).toBe(false);
          }
        }
        if (state === 'onCourse' || state === 'atRisk') {
          const low = (cap.band?.low ?? cap.value ?? 1e6).toFixed(6);
          const venue = { isin: obligation.listing.isin, [`${name}Cap`]: low };
          expect(made(situation, unchanged(situation), name, { venue })).toBe(state === 'onCourse');
        }
      }),
      RUNS,
    );
    for (const count of seen.values()) expect(count).toBeGreaterThan(10);
  });

  it('owes neither "lost" nor "secured" nor "met" to an estimate', () => {
    fc.assert(
      fc.property(situations, (situation) => {
        const certain = ({ state }: { state: string }) =>
          ['lost', 'secured', 'met'].includes(state) ? state : null;
        expect(certain(forecastDay(situation)[name])).toBe(
          certain(forecastDay({ ...situation, estimate: null })[name]),
        );
      }),
      { ...RUNS, numRuns: 500 },
    );
  });
});

it('gives the ratios that the real scoring gives under the cap shown, in words fit for a row', () => {
  fc.assert(
    fc.property(situations, (situation) => {
      const { obligation } = situation;
      const forecast = forecastDay(situation);
      const { commitments, strategy } = forecast;
      const { ratio, cap } = commitments;
      const venue = { isin: obligation.listing.isin, commitmentsCap: cap.value?.toFixed(6) };
      const scored = (tally: Tally) => scoreDay(obligation, tally, { venue }).commitments.ratio;
      expect([ratio.now, ratio.unchanged]).toEqual([scored(situation.tally), scored(unchanged(situation))]);
      expect(ratio.best).toBeGreaterThanOrEqual(Math.max(ratio.now, ratio.unchanged));
      expect(cap.widest.low / MICROS).toBeGreaterThanOrEqual(cap.widest.certain / MICROS);

      const { words } = nextStep(situation, forecast);
      expect(words.length).toBeLessThanOrEqual(30);
      for (const text of [words, commitments.why, commitments.earns, strategy.why, strategy.earns]) {
        expect(text).not.toMatch(/NaN|Infinity|undefined|null|-\d/);
      }
    }),
    { ...RUNS, numRuns: 1000 },
  );
});
