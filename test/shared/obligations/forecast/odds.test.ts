import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { APPETITES } from '../../../../src/shared/obligations/forecast/appetite';
import { capQuantile } from '../../../../src/shared/obligations/forecast/cap-distribution';
import { figure, figureText } from '../../../../src/shared/obligations/forecast/figure';
import { forecastOf, judged } from '../../../../src/shared/obligations/forecast/forecast';
import { nextStep } from '../../../../src/shared/obligations/forecast/next-step';
import { outlookOf } from '../../../../src/shared/obligations/forecast/outlook';
import { shownOutlook } from '../../../../src/shared/obligations/forecast/shown';
import { timeLeftUs } from '../../../../src/shared/obligations/forecast/time-left';
import { HOUR_US } from '../../../../src/shared/market/time';
import { scoreDay } from '../../../../src/shared/obligations/day';
import { addTime, copyTally } from '../../../../src/shared/obligations/ledger';
import { band, micros, obligationFor, situationAt, situations, underAll } from './situations';

const rfg = obligationFor('rfg');
// From 20 to 28.8 cents, with its middle at 24.
const estimate = band(20, 1.2);
const quoting = (spread: number, appetite: keyof typeof APPETITES = 'balanced') =>
  situationAt(rfg, '11:00', {
    estimate,
    quoted: [['3:00', spread, 10]],
    live: [spread, 10],
    appetite: APPETITES[appetite],
  });

describe('the odds', () => {
  it('are the share of the possible caps under which the real scoring makes the day', () => {
    const CAPS = 50;
    let open = 0;
    const check = (situation) => {
      const { chance, cap } = outlookOf(situation);
      if (chance === null || cap.basis !== 'estimate') return;
      const tally = copyTally(situation.tally);
      addTime(tally, situation.moment, timeLeftUs(situation));
      const made = Array.from({ length: CAPS }, (_, at) => capQuantile(situation.estimate, (at + 0.5) / CAPS))
        .map((value) => Math.max(value, cap.widest.certain / 1e6).toFixed(6))
        .filter((cap) => scoreDay(situation.obligation, tally, { venue: { cap } }).ratio === 1);
      expect(Math.abs(made.length / CAPS - chance)).toBeLessThanOrEqual(0.5 / CAPS + 1e-6);
      if (chance > 0.05 && chance < 0.95) open++;
    };
    fc.assert(fc.property(situations, check), { seed: 4, numRuns: 1500 });
    expect(open).toBeGreaterThan(15);
  });

  it.each([
    [20, 'balanced', 'onCourse', false, 'Stay 2:00 more'],
    [23, 'balanced', 'likely', false, 'Stay to the close'],
    [25, 'balanced', 'atRisk', true, 'Tighten to 20 cents'],
    [20, 'cautious', 'likely', false, 'Stay to the close'],
    [23, 'cautious', 'atRisk', true, 'Tighten to 18 cents'],
    [22, 'bold', 'onCourse', false, 'Stay 2:00 more'],
    [25, 'bold', 'atRisk', true, 'Tighten to 22 cents'],
  ] as const)('of %d cents, for a %s firm, are %s', (spread, appetite, state, mustAct, words) => {
    const { forecast, step } = underAll(quoting(spread, appetite));
    expect([forecast.binding.state, step.mustAct, step.words]).toEqual([state, mustAct, words]);
  });

  it('leave the trader alone where even the tightest quote would probably not do', () => {
    // Half an hour at one cent brings 29 down to 26.2, which only the top of the band passes.
    const late = situationAt(rfg, '17:00', { estimate, quoted: [['9:00', 29, 10]], live: [29, 10] });
    expect(outlookOf(late)).toMatchObject({ state: 'atRisk', choice: 'longShot' });
  });
});

it('a quote over the estimate stays quiet while spreads settle, but not one over a fixed cap', () => {
  const loud = (time: string, obligation = rfg, size = 10) =>
    underAll(situationAt(obligation, time, { estimate, live: [30, size] })).step.mustAct;
  expect(['07:50', '08:29', '08:30'].map((time) => loud(time))).toEqual([false, false, true]);
  expect([loud('08:10', rfg, 5), loud('08:10', obligationFor('dkt'), 100)]).toEqual([true, true]);
});

it('before the window opens only a faulty quote asks for the trader', () => {
  const step = (time: string, live?: [number, number]) =>
    underAll(situationAt(rfg, time, { estimate, live })).step;
  expect(step('07:30')).toMatchObject({ words: 'Start by 12:30', mustAct: false });
  expect([step('08:00').mustAct, step('07:45', [20, 5]).mustAct]).toEqual([true, true]);
});

it('a scheme whose month has all its hours neither binds nor sets the odds', () => {
  const story = { estimate, quoted: [], live: [20, 10, 20] as [number, number, number] };
  const row = (bankedHours: number) => {
    const bankedUs = bankedHours * HOUR_US;
    const carried = { bankedUs, possiblyBankedUs: bankedUs, laterRequiredUs: 0, laterWindowUs: 0 };
    const strategy = situationAt(obligationFor('rfg', {}, [], 'strategy'), '08:00', { ...story, carried });
    const { binding, chance } = forecastOf([situationAt(rfg, '08:00', story), strategy].map(judged));
    return [binding.scheme, binding.state, chance.toFixed(2)];
  };
  expect([row(0), row(5)]).toEqual([
    ['strategy', 'atRisk', '0.00'],
    ['commitments', 'onCourse', '0.95'],
  ]);
});

it('advice names prices round the mid, and a size with a cushion', () => {
  const words = (size: number) => {
    const { schemes, forecast } = underAll(situationAt(rfg, '08:00', { estimate, live: [25, size] }));
    return nextStep(schemes, forecast, micros(99.5)).words;
  };
  expect([words(10.5), words(10), words(5)]).toEqual([
    'Quote 99.40/99.60',
    '10.5 at 99.40/99.60',
    '10.5 at 99.40/99.60',
  ]);
});

describe('a figure', () => {
  it('says what its time rests on', () => {
    const strategy = obligationFor('olo', {}, [], 'strategy');
    const time = (story: object, spread: number) =>
      figureText(
        shownOutlook(
          judged(
            situationAt(strategy, '14:00', {
              quoted: [
                ['1:00', 3, 10],
                ['4:38', spread, 10],
              ],
              ...story,
            }),
          ),
          'minutes',
        ).time,
      );
    expect(time({ estimate: band(4) }, 4.2)).toBe('~5:38');
    expect(time({ estimate: band(4) }, 9)).toBe('≥1:00');
    expect(time({}, 4.2)).toBe('≥1:00');
    expect(time({ venue: { cap: '4' } }, 4.2)).toBe('1:00');
    expect(time({}, 2)).toBe('5:38');
    expect(time({ unobservedUs: HOUR_US / 4 }, 2)).toBe('≥5:38');
  });

  it('never calls a chance sure', () => {
    expect(figureText(figure('estimate', 'chance', 1))).toBe('~99%');
  });
});
