import fc from 'fast-check';
import Fraction from 'fraction.js';
import { describe, expect, it } from 'vitest';
import { spreadGridOf } from '../../../../src/shared/obligations/forecast/prices';
import { timeLeftUs } from '../../../../src/shared/obligations/forecast/time-left';
import { OUTLOOK_STATES, type Situation } from '../../../../src/shared/obligations/forecast/types';
import { MICROS } from '../../../../src/shared/market/units';
import { scoreDay, type ScoringFacts } from '../../../../src/shared/obligations/day';
import { addTime, copyTally, type Tally } from '../../../../src/shared/obligations/ledger';
import { micros, plus, quoting, situations, standing, stints, underAll } from './situations';
import { outlookOf } from '../../../../src/shared/obligations/forecast/outlook';
import { isSpoilable } from '../../../../src/shared/obligations/obligation';

const anySituations = situations;

const RUNS = { seed: 20220222, numRuns: 2000 };

/** Other makers, from absurdly tight to absurdly wide. */
const peerSets = fc.array(
  fc
    .oneof(fc.integer({ min: 1, max: 3000 }), fc.constantFrom(1, 1e6))
    .map((cents) => new Fraction(cents, 100)),
  { minLength: 1, maxLength: 12 },
);

function made({ obligation }: Situation, tally: Tally, facts: ScoringFacts): boolean {
  return scoreDay(obligation, tally, facts).ratio === 1;
}

function unchanged(situation: Situation): Tally {
  const tally = copyTally(situation.tally);
  addTime(tally, situation.moment, timeLeftUs(situation));
  return tally;
}

describe.each(['bestHours', 'momentByMoment'] as const)('the state under %s', (method) => {
  const situations = anySituations.filter(({ obligation }) => obligation.scheme.method === method);
  it('takes every value; neither other makers nor any quoting can reverse "secured" or "lost"', () => {
    const seen = new Map(OUTLOOK_STATES.map((state) => [state, 0]));
    fc.assert(
      fc.property(situations, peerSets, stints, (situation, peers, future) => {
        const { obligation, tally, nowUs, unobservedUs } = situation;
        const { state, cap } = outlookOf(situation);
        seen.set(state, (seen.get(state) ?? 0) + 1);
        const openUs = timeLeftUs(situation) + unobservedUs;

        if (state === 'secured' || state === 'met') {
          expect(nowUs >= obligation.window.toUs).toBe(state === 'met');
          expect(made(situation, tally, { peers })).toBe(true);
          expect(made(situation, unchanged(situation), { peers })).toBe(true);
          expect(made(situation, quoting(obligation, tally, future, openUs), { peers })).toBe(true);
          if (isSpoilable(obligation.scheme)) expect(openUs).toBe(0);
        }
        if (state === 'lost') {
          const ideal = standing(obligation, spreadGridOf(obligation).tightest, micros(1e6));
          for (const ending of [plus(tally, ideal, openUs), quoting(obligation, tally, future, openUs)]) {
            expect(made(situation, ending, { peers })).toBe(false);
            expect(made(situation, ending, { peers: [new Fraction(1e6)] })).toBe(false);
          }
        }
        if (state === 'onCourse' || state === 'likely' || state === 'atRisk') {
          const madeAt = (point: 'aim' | 'act') => {
            const venue = { cap: (cap.band ? cap.widest[point] / MICROS : (cap.value ?? 1e6)).toFixed(6) };
            return made(situation, unchanged(situation), { venue });
          };
          expect([madeAt('aim'), madeAt('act')]).toEqual([state === 'onCourse', state !== 'atRisk']);
        }
      }),
      RUNS,
    );
    // The best hours can be spoilt until the close.
    if (method === 'bestHours') seen.delete('secured');
    for (const count of seen.values()) expect(count).toBeGreaterThan(10);
  });

  it('owes neither "lost" nor "secured" nor "met" to an estimate', () => {
    fc.assert(
      fc.property(situations, (situation) => {
        const certain = ({ state }: { state: string }) =>
          ['lost', 'secured', 'met'].includes(state) ? state : null;
        expect(certain(outlookOf(situation))).toBe(certain(outlookOf({ ...situation, estimate: null })));
      }),
      { ...RUNS, numRuns: 500 },
    );
  });
});

it('gives the ratios that the real scoring gives under the cap shown, in words fit for a row', () => {
  fc.assert(
    fc.property(situations, (situation) => {
      const { obligation } = situation;
      const { ratio, cap, why, earns } = outlookOf(situation);
      const venue = { cap: cap.value?.toFixed(6) };
      const scored = (tally: Tally) => scoreDay(obligation, tally, { venue }).ratio;
      expect([ratio.now, ratio.unchanged]).toEqual([scored(situation.tally), scored(unchanged(situation))]);
      expect(ratio.best).toBeGreaterThanOrEqual(Math.max(ratio.now, ratio.unchanged));
      expect(cap.widest.low / MICROS).toBeGreaterThanOrEqual(cap.widest.certain / MICROS);

      const { words } = underAll(situation).step;
      expect(words.length).toBeLessThanOrEqual(30);
      for (const text of [words, why, earns]) {
        expect(text).not.toMatch(/NaN|Infinity|undefined|null|-\d/);
      }
    }),
    { ...RUNS, numRuns: 1000 },
  );
});
