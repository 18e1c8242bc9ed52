import { describe, expect, it } from 'vitest';
import { gainToGroup } from '../../../../src/shared/obligations/forecast/forecast';
import { spoilWarning } from '../../../../src/shared/obligations/forecast/spoil-warning';
import type { Situation, Carried } from '../../../../src/shared/obligations/forecast/types';
import { durationUs, HOUR_US } from '../../../../src/shared/market/time';
import { at, micros, obligationFor, situationAt, standing, band, underAll } from './situations';
import { outlookOf } from '../../../../src/shared/obligations/forecast/outlook';

const olo = obligationFor('olo');
const rfg = obligationFor('rfg');
const dkt = obligationFor('dkt');
const estimate = band(10);

const commitments = outlookOf;
const step = (situation: Situation) => underAll(situation).step.words;
const advice = (spread: number, size: number, length: string, start: string, assumedCap: number) => ({
  widestSpread: micros(spread),
  unit: expect.any(String),
  smallestSize: micros(size),
  forUs: durationUs(length),
  latestStartUs: at(start),
  assumedCap,
});

describe('the Commitments', () => {
  it('ask for five hours at the low end before the first quote', () => {
    const situation = situationAt(rfg, '08:00', { estimate });
    expect(commitments(situation)).toMatchObject({
      state: 'atRisk',
      advice: advice(10, 10, '5:00', '12:30', 10),
      earns: '5:00 more earns the full day under an estimated cap of 10 cents.',
      ratio: { now: 0, unchanged: 0, best: 1 },
    });
    expect(underAll(situation).step).toEqual({
      words: 'Start by 12:30',
      mustAct: true,
      latestStartUs: at('12:30'),
    });
  });

  it('spend the slack of both averages', () => {
    // (5 × 10 − 3 × 8) ÷ 2 = 13 cents, and (5 × 10 − 3 × 12) ÷ 2 = 7 million.
    const { forecast } = underAll(situationAt(rfg, '11:00', { estimate, quoted: [['3:00', 8, 12]] }));
    expect(forecast.outlooks[0].advice).toEqual(advice(13, 7, '2:00', '15:30', 10));
    expect(forecast.advice).toMatchObject(advice(12, 10, '2:00', '15:30', 12));
  });

  it('displace wide time by quoting longer, and repay it where the day is too short for that', () => {
    const quoted: [string, number, number][] = [['2:00', 16, 10]];
    expect(commitments(situationAt(rfg, '10:00', { estimate, quoted })).advice).toEqual(
      advice(10, 10, '5:00', '12:30', 10),
    );
    // 4:00 is left, so an hour at 16 stays: 8 cents would do, and does so after 3:45.
    expect(commitments(situationAt(rfg, '13:30', { estimate, quoted })).advice).toEqual(
      advice(8, 10, '3:45', '13:45', 10),
    );
  });

  it('make up for a tight, undersized past with size', () => {
    // 5 × 10 − 1 × 5 = 45 over four hours is 11.25, and lots are halves.
    const situation = situationAt(rfg, '09:00', { estimate, quoted: [['1:00', 10, 5]], live: [10, 10] });
    const tighter = { ...situation, tally: situationAt(rfg, '09:00', { quoted: [['1:00', 9, 5]] }).tally };
    expect(commitments(situation).state).toBe('onCourse');
    expect(commitments(tighter)).toMatchObject({
      state: 'atRisk',
      why: 'Unchanged, the best hours average a size of 9, under the minimum of 10.',
      advice: advice(10, 11.5, '4:00', '13:30', 10),
    });
    expect(step(tighter)).toBe('Raise size to 12');
  });

  it('say what is left to earn once the full ratio is lost', () => {
    const outlook = outlookOf(situationAt(rfg, '14:30', { estimate, quoted: [['1:00', 10, 10]] }));
    expect(outlook).toMatchObject({
      state: 'lost',
      partial: true,
      why: 'The full ratio is out of reach: today can reach at most 4:00 of 5:00.',
      earns: '3:00 more earns 80% of the day under an estimated cap of 10 cents.',
      advice: advice(10, 10, '3:00', '14:30', 10),
    });
    expect(gainToGroup(outlook, 0.25)).toBeCloseTo((0.8 - 0.2) * 0.25, 12);
  });

  it('step over exemptions to find the latest start', () => {
    const exempt = obligationFor('rfg', { partDayExemption: 'keepsDay' }, [['14:00', '15:00']]);
    expect(commitments(situationAt(exempt, '08:00', { estimate })).advice?.latestStartUs).toBe(at('11:30'));
  });

  it('stay strictly under a strict cap', () => {
    expect(commitments(situationAt(dkt, '09:00')).advice).toEqual(advice(7.9, 100, '5:00', '11:30', 8));
  });

  it('are no more than on course at the floor, name what could undo it, and are met only after the close', () => {
    const quoted: [string, number, number][] = [['5:00', 1.5, 10]];
    const situation = situationAt(olo, '13:00', { quoted });
    expect(commitments(situation)).toMatchObject({ state: 'onCourse', chance: 1, advice: null });
    expect(commitments(situation).why).toMatch(
      /floor of 1.5 bp.*undersized quote of our own.*OLO spread unit/,
    );
    expect(step(situation)).toBe('Done for today');
    expect(commitments({ ...situation, nowUs: at('17:30') }).state).toBe('met');

    const spoiling = situationAt(olo, '13:00', { quoted, live: [1, 5] });
    expect([commitments(spoiling).state, step(spoiling)]).toEqual(['atRisk', 'Withdraw the small quote']);
    expect(underAll(spoiling).step.mustAct).toBe(true);
  });

  it('wait for the report where only an estimate passes them, and then follow it', () => {
    const closed = situationAt(rfg, '17:45', { estimate, quoted: [['5:00', 9, 10]] });
    const reported = (cap: string, ratio?: string) => commitments({ ...closed, venue: { cap, ratio } }).state;
    expect([commitments(closed).state, step(closed)]).toEqual(['undetermined', 'Awaiting the report']);
    expect([reported('9'), reported('8.999'), reported('9', '0.9')]).toEqual(['met', 'lost', 'undetermined']);
  });

  it('are undetermined where unobserved time decides, until the venue gives its ratio', () => {
    const situation = situationAt(dkt, '16:30', { quoted: [['4:00', 5, 100]], unobservedUs: HOUR_US });
    expect(commitments(situation)).toMatchObject({
      state: 'undetermined',
      why: 'It turns on 1:00 that nobody observed.',
    });
    expect(commitments({ ...situation, unobservedUs: HOUR_US - 1 }).state).toBe('lost');
    expect(commitments({ ...situation, venue: { ratio: '1' } }).state).toBe('met');
  });

  it('advise on time and size alone without a floor or an estimate', () => {
    expect(commitments(situationAt(rfg, '08:00', { live: [9, 10] }))).toMatchObject({
      state: 'undetermined',
      advice: { widestSpread: null, assumedCap: null, smallestSize: micros(10), forUs: 5 * HOUR_US },
    });
  });
});

describe('the Strategy', () => {
  const month = (banked: number, laterDays: number, possibly = banked) => ({
    bankedUs: banked * HOUR_US,
    possiblyBankedUs: possibly * HOUR_US,
    laterRequiredUs: laterDays * 4.25 * HOUR_US,
    laterWindowUs: laterDays * 7.5 * HOUR_US,
  });
  const strategy = (time: string, done: string, bank: Carried) =>
    outlookOf(
      situationAt(obligationFor('dkt', {}, [], 'strategy'), time, {
        quoted: [[done, 12, 100]],
        carried: bank,
      }),
    );

  it('loses the day before the month', () => {
    expect(strategy('14:30', '1:00', month(0, 3))).toMatchObject({
      state: 'lost',
      why: 'Today can reach at most 3:00 of 4:15; the month can still be made.',
      advice: advice(12, 100, '2:00', '14:30', 12),
    });
    expect(strategy('14:30', '1:00', month(0, 3))).not.toHaveProperty('partial');
    expect(strategy('14:30', '1:00', month(0, 0)).why).toMatch(/month is out of reach too/);
    expect(strategy('14:30', '1:00', month(0, 0, 2)).why).toMatch(/month can still be made/);
  });

  it('earns nothing once the month has its hours', () => {
    expect(strategy('10:00', '1:00', month(7.5, 1))).toMatchObject({
      advice: null,
      earns: 'The month has all its hours: more earn nothing.',
    });
    expect(strategy('10:00', '0:59', month(7.5, 1)).advice?.forUs).toBe(durationUs('3:16'));
  });

  it("asks for the month's debt after the day, or with it where no later day could repay it", () => {
    expect(strategy('09:00', '0:00', month(-2, 3)).advice?.forUs).toBe(durationUs('4:15'));
    expect(strategy('13:15', '4:15', month(-2, 3))).toMatchObject({
      state: 'secured',
      advice: { forUs: 2 * HOUR_US },
    });
    expect(strategy('09:00', '0:00', month(-2, 0)).advice).toEqual(advice(12, 100, '6:15', '10:15', 12));
  });

  it('does not call undetermined hours a debt', () => {
    expect(strategy('13:15', '4:15', month(-2, 3, 5))).toMatchObject({
      advice: null,
      earns: 'More hours bank for the month; earlier days may owe up to 2:00.',
    });
  });
});

describe('the next step', () => {
  it.each<[[number, number, number?], string]>([
    [[10, 10], 'Stay 5:00 more'],
    [[11, 10], 'Stay to the close'],
    [[12, 10], 'Tighten to 10 cents'],
    [[10, 5], 'Raise size to 10.5'],
    [[10, 10, 20], 'Even out the sizes'],
    [[11, 10, 20], '10.5 within 10 cents'],
    [[11, 5], '10.5 within 10 cents'],
  ])('for the quote %j is "%s"', (live, words) => {
    expect(step(situationAt(rfg, '08:00', { estimate, live }))).toBe(words);
  });

  it('asks for nothing during an exemption, unless quoting must start at its end', () => {
    const during = (to: string, time: string) => {
      const obligation = obligationFor('rfg', { partDayExemption: 'keepsDay' }, [['08:00', to]]);
      const situation = situationAt(obligation, time, { estimate, live: [12, 10] });
      return underAll(situation).step;
    };
    expect(during('10:00', '09:00')).toEqual({
      words: 'Exempt until 10:00',
      mustAct: false,
      latestStartUs: null,
    });
    expect(during('10:00', '10:00').words).toBe('Tighten to 10 cents');
    expect(during('12:30', '09:00')).toEqual({
      words: 'Be ready at 12:30',
      mustAct: true,
      latestStartUs: at('12:30'),
    });
  });

  it('says what a lost day earned, once the cap is final', () => {
    const venue = { cap: '12' };
    expect(step(situationAt(rfg, '17:30', { venue, quoted: [['3:00', 10, 10]] }))).toBe('Earned 60%');
  });

  it('times the quote that stands, not the widest that would do', () => {
    // An hour at 6 in place of one at 11 brings the average from 11 to 10.
    expect(step(situationAt(rfg, '13:00', { estimate, quoted: [['5:00', 11, 10]], live: [6, 10] }))).toBe(
      'Stay 1:00 more',
    );
  });
});

describe('the warning before a quote', () => {
  const warning = (quoted: [string, number, number][], spread: number, size: number, obligation = rfg) =>
    spoilWarning(
      situationAt(obligation, '13:00', { estimate, quoted }),
      standing(obligation, micros(spread), micros(size)),
    );

  it('says after how long an undersized quote spoils the size', () => {
    // t × 5 + (5 − t) × 12.5 falls under 50 at t = 1:40.
    expect(warning([['5:00', 9, 12.5]], 8, 5)).toMatch(/size under 10 after 1:40/);
    expect(warning([['5:00', 9, 10]], 8, 5)).toMatch(/within a minute/);
  });

  it('says after how long a wide quote spoils a part-day', () => {
    expect(warning([['2:00', 8, 10]], 14, 10)).toMatch(/spread past an estimated cap of 11 cents after 2:00/);
  });

  it('is silent for a quote outside the best five hours, and where each moment is tested', () => {
    expect(warning([['5:00', 9, 10]], 30, 5)).toBeNull();
    expect(
      warning([['5:00', 9, 10]], 8, 5, obligationFor('rfg', { commitmentsMethod: 'momentByMoment' })),
    ).toBeNull();
  });
});
