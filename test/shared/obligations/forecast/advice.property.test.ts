import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { WIDEST_IN_CAPS } from '../../../../src/shared/obligations/forecast/plan';
import { pricesFor, spreadGridOf } from '../../../../src/shared/obligations/forecast/prices';
import { spoilWarning } from '../../../../src/shared/obligations/forecast/spoil-warning';
import { timeLeftUs } from '../../../../src/shared/obligations/forecast/time-left';
import type { Advice, Situation } from '../../../../src/shared/obligations/forecast/types';
import { overlapUs } from '../../../../src/shared/market/spans';
import { durationUs, MINUTE_US } from '../../../../src/shared/market/time';
import { scoreDay } from '../../../../src/shared/obligations/day';
import type { Tally } from '../../../../src/shared/obligations/ledger';
import { momentOf, standingOf } from '../../../../src/shared/obligations/standing';
import { micros, plus, quoteOf, shapes, situations, standing, underAll } from './situations';
import { outlookOf } from '../../../../src/shared/obligations/forecast/outlook';

const RUNS = { seed: 20220221, numRuns: 15000 };

/** The share of the day's obligation that the real scoring gives under a reported cap. */
function earned({ obligation }: Situation, tally: Tally, cap: number | null): number {
  return scoreDay(obligation, tally, { venue: { cap: (cap ?? 1e6).toFixed(6) } }).ratio;
}

function following(
  situation: Situation,
  advice: Advice,
  { wider = 0, smaller = 0, laterUs = 0 } = {},
): Tally {
  const { obligation, tally } = situation;
  const quote = standing(
    obligation,
    (advice.widestSpread ?? micros(500)) + wider,
    advice.smallestSize - smaller,
  );
  return plus(tally, quote, overlapUs(obligation.counted, advice.latestStartUs + laterUs, Infinity));
}

describe('advice under each method', () => {
  it('earns all that is left under the cap it assumed; a tick wider, a lot smaller or a minute later does not', () => {
    const none = { full: 0, part: 0, wider: 0, smaller: 0, displacing: 0, slack: 0 };
    const seenUnder = { bestHours: { ...none }, momentByMoment: { ...none } };
    const check = (situation: Situation) => {
      const { obligation, nowUs } = situation;
      const seen = seenUnder[obligation.scheme.method];
      const { advice, countedUs, requiredUs } = outlookOf(situation);
      if (!advice) return;
      const { widestSpread, assumedCap, forUs } = advice;
      const score = (tally: Tally) => earned(situation, tally, assumedCap);
      const { step, tightest } = spreadGridOf(obligation);
      const { lots } = obligation.listing;
      expect(advice.latestStartUs).toBeGreaterThanOrEqual(nowUs);
      expect(overlapUs(obligation.counted, advice.latestStartUs, Infinity)).toBe(forUs);

      const share = score(following(situation, advice));
      const ideal = plus(situation.tally, standing(obligation, tightest, micros(1e6)), timeLeftUs(situation));
      expect(share).toBe(score(ideal));
      expect(share).toBeGreaterThan(0);
      seen[share === 1 ? 'full' : 'part']++;

      expect(score(following(situation, advice, { laterUs: MINUTE_US }))).toBeLessThan(share);
      const ceiling = assumedCap === null ? Infinity : micros(assumedCap) * WIDEST_IN_CAPS;
      if (widestSpread !== null && widestSpread + step <= ceiling) {
        expect(score(following(situation, advice, { wider: step }))).toBeLessThan(share);
        seen.wider++;
      }
      if (advice.smallestSize > lots.minQuote) {
        expect(score(following(situation, advice, { smaller: lots.sizeStep }))).toBeLessThan(share);
        seen.smaller++;
      }
      if (countedUs + forUs > requiredUs) seen.displacing++;
      if (assumedCap !== null && (widestSpread ?? 0) > micros(assumedCap)) seen.slack++;
    };
    fc.assert(fc.property(situations, check), RUNS);
    for (const [method, { slack, ...others }] of Object.entries(seenUnder)) {
      for (const count of Object.values(others)) expect(count).toBeGreaterThan(20);
      expect(slack > 20).toBe(method === 'bestHours');
    }
  });
});

describe('combined advice', () => {
  it('earns each obligation as much as its own advice, and spoils no day that was made', () => {
    const check = (situation: Situation) => {
      const { forecast, schemes } = underAll(situation);
      const both = forecast.advice;
      expect(both === null).toBe(forecast.outlooks.every(({ advice }) => !advice));
      if (!both) return;
      for (const {
        situation,
        outlook: { advice, cap },
      } of schemes) {
        const assumed = advice ? advice.assumedCap : cap.band ? cap.widest.aim / 1e6 : cap.value;
        const alone = advice ? following(situation, advice) : situation.tally;
        expect(earned(situation, following(situation, both), assumed)).toBeGreaterThanOrEqual(
          earned(situation, alone, assumed),
        );
      }
    };
    fc.assert(fc.property(situations, check), RUNS);
  });

  it('makes the day for a quoter that asks again every ten minutes and quotes real prices', () => {
    let made = 0;
    const check = (start: Situation) => {
      const { obligation } = start;
      const { listing } = obligation;
      const midQuoted = listing.quotedIn === 'price' ? micros(96.374) : micros(-0.5613);
      let situation = { ...start, midQuoted };
      const first = underAll(situation).forecast.outlooks[0].advice;
      if (!first?.assumedCap || !start.estimate || obligation.scheme !== listing.schemes[0]) return;
      const promised = earned(start, following(start, first), first.assumedCap);
      for (let advice; (advice = underAll(situation).forecast.advice);) {
        const prices = pricesFor(listing, midQuoted, [
          { spread: advice.widestSpread ?? micros(20), unit: advice.unit },
        ]);
        const side = (price?: number) => (price === undefined ? null : { price, size: advice.smallestSize });
        const quote = standingOf(obligation, {
          bid: side(prices?.bid),
          ask: side(prices?.ask),
          marketMaking: true,
        });
        const nowUs = situation.nowUs + 10 * MINUTE_US;
        const forUs = Math.min(advice.forUs, overlapUs(obligation.counted, situation.nowUs, nowUs));
        situation = { ...situation, nowUs, tally: plus(situation.tally, quote, forUs) };
      }
      expect(earned(start, situation.tally, first.assumedCap)).toBe(promised);
      made++;
    };
    fc.assert(fc.property(situations, check), { ...RUNS, numRuns: 3001 });
    expect(made).toBeGreaterThan(100);
  });
});

describe('the warning before a quote', () => {
  it('names the minute in which the size fails, and is silent only where it never does', () => {
    const seen = { warned: 0, silent: 0 };
    const check = (situation: Situation, shape: Parameters<typeof quoteOf>[1]) => {
      const { obligation, tally } = situation;
      const quote = quoteOf(obligation, shape);
      const sizeFails = (forUs: number) => {
        const day = scoreDay(obligation, plus(tally, quote, Math.min(forUs, timeLeftUs(situation))));
        return day.bestSize !== null && day.bestSize < day.minSize;
      };
      const averaged = obligation.scheme.method === 'bestHours';
      if (!quote || !averaged || sizeFails(0)) return;
      const warning = spoilWarning({ ...situation, moment: momentOf([]) }, quote);
      if (warning?.includes('average size')) {
        const afterUs = durationUs(/after (\d+:\d\d)/.exec(warning)?.[1] ?? '0:00');
        expect([sizeFails(Math.max(0, afterUs - 1)), sizeFails(afterUs + MINUTE_US)]).toEqual([false, true]);
        seen.warned++;
      } else {
        expect([0.01, 0.3, 0.6, 1].some((part) => sizeFails(Math.ceil(part * timeLeftUs(situation))))).toBe(
          false,
        );
        seen.silent++;
      }
    };
    fc.assert(fc.property(situations, shapes, check), { ...RUNS, numRuns: 1500 });
    expect(Math.min(seen.warned, seen.silent)).toBeGreaterThan(20);
  });
});
