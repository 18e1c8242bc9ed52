import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { terminalInstant, MINUTE_US } from '../../../../src/shared/market/time';
import { exact } from '../../../../src/shared/market/units';
import { approximateCap, formulaCap } from '../../../../src/shared/obligations/caps';
import { BookLog } from '../../../../src/shared/obligations/forecast/book-log';
import { packReading, unpackReading } from '../../../../src/shared/obligations/forecast/book-reading';
import { calibrate } from '../../../../src/shared/obligations/forecast/calibration';
import {
  sampleOf,
  type CalibrationSample,
} from '../../../../src/shared/obligations/forecast/calibration-sample';
import { estimateCap } from '../../../../src/shared/obligations/forecast/estimator';
import { fit, predict } from '../../../../src/shared/obligations/forecast/regression';
import { obligationsOn } from '../../../../src/shared/obligations/obligation';
import { rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { Random } from '../../../../src/venue/random';
import { libraryOf } from '../../../support/library';

const DATE = '2022-03-15';
const isin = 'FI4000507231';
const [commitments, strategy] = obligationsOn(rulesOn(libraryOf([isin]), DATE));
const at = (time: string) => terminalInstant(DATE, time);

interface Market {
  time?: string;
  ownTicks?: number;
  dealers?: number | null;
  everyMinutes?: number;
  obligation?: typeof strategy;
}

/** A day on which each other maker shows 10 million round 100, at these spreads in ticks. */
function studied(ticksAt: (atUs: number) => number[], market: Market = {}) {
  const { time = '12:00', ownTicks, dealers = 14, everyMinutes = 5, obligation = strategy } = market;
  const side = (sign: number, ticks: number) => ({ price: 100e6 + sign * ticks * 5000, size: 10e6 });
  const own = (ownTicks ? [ownTicks] : []).map((ticks) => ({
    atUs: 0,
    quoteId: '',
    marketMaking: true,
    bid: side(-1, ticks),
    ask: side(1, ticks),
  }));
  const log = new BookLog([{ ...obligation, scheme: { ...obligation.scheme, dealers } }], own, at(time));
  for (let venueUs = at('08:00'); venueUs < at('17:30'); venueUs += everyMinutes * MINUTE_US) {
    const all = [...ticksAt(venueUs), ...(ownTicks ? [ownTicks] : [])].sort((a, b) => a - b).slice(0, 5);
    const levels = (sign: number) =>
      all.map((ticks): [string, string] => [String(side(sign, ticks).price / 1e6), '10']);
    log.add({ kind: 'book', venueUs, isin, bids: levels(-1), asks: levels(1) });
  }
  return log.finish()[0];
}

const estimateOf = ({ sample, reading }: ReturnType<typeof studied>, past: CalibrationSample[] = []) =>
  estimateCap(sample, reading, calibrate(past.map((day) => [day])));
const widthOf = ({ low, mid, high }: { low: number; mid: number; high: number }) => (high - low) / mid;
const days = (count: number, sample: CalibrationSample, published: number | null) =>
  Array<CalibrationSample>(count).fill({ ...sample, published });

const steady = studied(() => [10, 20]);
const crowded = () => [10, 12, 14, 16, 18, 20];

describe('what the book says', () => {
  test('is the formula on the makers in sight', () => {
    // A mean of 15 and a deviation of 5.
    expect(steady.reading).toMatchObject({ cap: 22.5, signs: { hidden: 0, full: 0, trend: 0 } });
    expect(studied(() => [10, 20], { obligation: commitments }).reading.cap).toBeCloseTo(20);
  });

  test('counts the firm once, as one of the makers', () => {
    expect(studied(() => [10, 20], { ownTicks: 6 }).reading.cap).toBeCloseTo(1.5 * 12);
  });

  test('is the same whether a quiet book is logged once or every minute', () => {
    const ticks = (atUs: number) => (atUs < at('11:00') ? [10, 20] : [8, 14]);
    expect(studied(ticks, { everyMinutes: 180 })).toEqual(studied(ticks, { everyMinutes: 1 }));
  });

  test('knows nothing of later rows, even in its own ten minutes', () => {
    const later = (ticks: number[]) =>
      studied((atUs) => (atUs < at('12:05') ? [10, 20] : ticks), { time: '12:05' }).reading;
    expect(later([2, 4])).toEqual(later([30, 60]));
  });

  test('takes the best hours: a tighter afternoon pulls the cap down, and a wider one lifts it less', () => {
    const after = (ticks: number[]) =>
      studied((atUs) => (atUs < at('13:00') ? [10, 20] : ticks), { time: '15:00' }).reading.cap;
    const [fall, rise] = [22.5 - after([6, 16]), after([14, 24]) - 22.5];
    expect(rise).toBeGreaterThan(0);
    expect(fall).toBeGreaterThan(rise);
  });

  test('can be stored', () => {
    const { reading } = studied(crowded);
    const { signs } = unpackReading(packReading(reading));
    for (const [name, value] of Object.entries(reading.signs)) expect(signs[name]).toBeCloseTo(value, 2);
  });

  test('is read as it was stored before the last two signs', () => {
    const stored = [240, 22.5, 1, 0.1, 0.9, 0.2, 0, 0.05, 0.01, 0.7, 0.06, -0.1, -0.2];
    const signs = { book: 1, hidden: 0.1, full: 0.9, unseen: 0.7, turn: -0.2, lead: 0, glimpse: 0 };
    expect(unpackReading(stored)).toMatchObject({ minute: 240, cap: 22.5, signs });
  });

  test('in floats is the exact formula', () => {
    const rules = [
      commitments.scheme.cap,
      strategy.scheme.cap,
      { formula: 'meanOfTightest', count: 3, factor: '2' },
    ] as Parameters<typeof approximateCap>[1][];
    const listings = [
      strategy.listing,
      strategy.listing.under({ ...strategy.listing.rules.readings, standardDeviation: 'sample' }),
    ];
    const spreads = fc.array(fc.integer({ min: 1, max: 50e6 }), { minLength: 1, maxLength: 14 });
    fc.assert(
      fc.property(
        fc.constantFrom(...listings),
        fc.constantFrom(...rules),
        spreads,
        (listing, rule, micros) => {
          const makers = micros.map((spread) => ({ spread: spread / 1e6, weight: 1 }));
          const { value } = formulaCap(listing, rule, micros.map(exact));
          expect(approximateCap(listing, rule, makers)).toBeCloseTo(value, 6);
        },
      ),
    );
  });
});

describe('with no reports', () => {
  test('the estimate says so, and its band is wide', () => {
    const band = estimateOf(steady);
    expect(band.reports).toBe(0);
    expect(band.low).toBeLessThan(0.8 * 22.5);
    expect(band.high).toBeGreaterThan(1.2 * 22.5);
  });

  test('the band narrows as the day goes on', () => {
    const width = (time: string) => widthOf(estimateOf(studied(() => [10, 20], { time })));
    expect(width('16:00')).toBeLessThan(width('12:00'));
    expect(width('12:00')).toBeLessThan(width('08:30'));
  });

  test('more dealers behind a full book lift the estimate, and a book that is not full hides none', () => {
    const [five, eight, twenty] = [5, 8, 20].map((dealers) => estimateOf(studied(crowded, { dealers })));
    expect(five.mid).toBeLessThan(eight.mid);
    expect(eight.mid).toBeLessThan(twenty.mid);
    expect(widthOf(five)).toBeLessThan(widthOf(eight));
    expect(estimateOf(studied(() => [10, 20], { dealers: 20 }))).toEqual(estimateOf(steady));
  });

  test('a morning that keeps tightening is expected to go on', () => {
    const falling = studied((atUs) => [10, 20].map((it) => (atUs < at('10:00') ? 2 * it : it)));
    expect(estimateOf(falling).mid).toBeLessThan(estimateOf(steady).mid);
  });

  test("past days' books teach the day's usual shape", () => {
    const tightAfternoons = studied((atUs) => (atUs < at('12:30') ? [10, 20] : [6, 12]));
    expect(tightAfternoons.reading).toEqual(steady.reading);
    const learnt = estimateOf(steady, days(10, tightAfternoons.sample, null));
    expect(learnt.reports).toBe(0);
    expect(learnt.mid / estimateOf(steady).mid).toBeCloseTo(
      tightAfternoons.sample.readings.at(-1).cap / 22.5,
      1,
    );
  });
});

describe('reports', () => {
  test('teach it what the book hides, and narrow the band', () => {
    const [one, ten] = [1, 10].map((count) => estimateOf(steady, days(count, steady.sample, 27)));
    expect(ten.reports).toBe(10);
    expect(ten.mid).toBeCloseTo(27, 0);
    expect(widthOf(ten)).toBeLessThan(0.2);
    expect(widthOf(one)).toBeGreaterThan(widthOf(ten));
  });

  test('that scatter keep the band wide', () => {
    const scattered = [20, 34, 22, 36, 19, 33].map((published) => ({ ...steady.sample, published }));
    const { low, high } = estimateOf(steady, scattered);
    expect([low < 20, high > 34]).toEqual([true, true]);
  });

  test('of days with no books pull the estimate towards past caps, unless today is plainly another kind of day', () => {
    const unaided = estimateOf(steady);
    const near = estimateOf(steady, days(10, sampleOf(strategy), 26));
    expect(near.mid).toBeGreaterThan(unaided.mid * 1.08);
    expect(widthOf(near)).toBeLessThan(widthOf(unaided));
    expect(estimateOf(steady, days(10, sampleOf(strategy), 90)).low).toBeLessThan(22.5);
  });

  test('alone give an estimate before the book has shown anything', () => {
    const early = studied(() => [10, 20], { time: '08:02' });
    expect(estimateOf(early)).toBeNull();
    expect(estimateOf(early, days(1, sampleOf(strategy), 27)).mid).toBe(27);
  });

  test('hold between the hours at which past books were read', () => {
    const opening = (time: string) => studied((atUs) => (atUs < at('09:00') ? [20, 40] : [10, 20]), { time });
    const past = days(10, opening('12:00').sample, 27);
    for (const time of ['08:10', '08:45', '11:20', '17:20'])
      expect(Math.abs(estimateOf(opening(time), past).mid / 27 - 1)).toBeLessThan(0.03);
  });

  test('of another class teach nothing', () => {
    expect(estimateOf(steady, days(10, { ...steady.sample, kind: 'other' }, 40))).toEqual(estimateOf(steady));
  });

  test('teach as much where the terminal is always shut at noon', () => {
    const morning = { ...steady.sample, readings: steady.sample.readings.filter((it) => it.minute <= 240) };
    const band = estimateOf(steady, days(10, morning, 27));
    expect(band.mid).toBeCloseTo(27, 0);
    expect(widthOf(band)).toBeLessThan(0.2);
  });

  test('at the floor do not pass for what the formula gave', () => {
    const floored = { ...steady.sample, floor: 60 };
    const band = estimateOf({ ...steady, sample: floored }, days(10, floored, 60));
    expect(band).toMatchObject({ low: 60, mid: 60, high: 60 });
    expect(band.beforeFloor.mid).toBeCloseTo(estimateOf(steady).mid, 0);
  });
});

describe('afternoons that go either way', () => {
  const afternoon = (factor: number) =>
    studied((atUs) => [10, 20].map((it) => (atUs < at('13:00') ? it : it * factor)), { time: '11:00' });
  const [wider, tighter, calm] = [1.8, 0.6, 1].map(afternoon);
  const closingCap = ({ sample }: typeof calm) => sample.readings.at(-1).cap;
  const reported = (day: typeof calm, kind = day.sample.kind) => ({
    ...day.sample,
    kind,
    published: closingCap(day),
  });
  /** The class has had five wider afternoons, and two other classes have had `others`. */
  const after = (others: (typeof calm)[]) =>
    estimateCap(
      calm.sample,
      calm.reading,
      calibrate(others.map((day) => [reported(wider), reported(day, 'second'), reported(day, 'third')])),
    );

  test('in other classes keep the band open to a tighter one, though this class has only widened', () => {
    expect(after([tighter, wider, tighter, tighter, wider]).low).toBeLessThan(closingCap(tighter));
  });

  test('are not assumed where every class has widened every day', () => {
    const band = after(Array<typeof calm>(5).fill(wider));
    expect(band.mid / closingCap(wider)).toBeCloseTo(1, 1);
    expect(band.low).toBeGreaterThan(1.2 * closingCap(tighter));
  });
});

test('however odd the books and the reports, a band is in order and above zero', () => {
  const hours = fc.array(fc.array(fc.integer({ min: -2, max: 400 }), { maxLength: 7 }), {
    minLength: 10,
    maxLength: 10,
  });
  const day = fc.record({ hours, published: fc.option(fc.double({ min: 0.5, max: 2000, noNaN: true })) });
  fc.assert(
    fc.property(fc.array(day, { minLength: 1, maxLength: 4 }), fc.constantFrom(0, 50), (drawn, floor) => {
      const [today, ...past] = drawn.map(({ hours, published }) => {
        const ticksAt = (atUs: number) => hours[(atUs - at('08:00')) / (60 * MINUTE_US)];
        const { sample, reading } = studied(ticksAt, { everyMinutes: 60, obligation: commitments });
        return { sample: { ...sample, floor, published }, reading };
      });
      const band = estimateOf(
        today,
        past.map((it) => it.sample),
      );
      if (!band) expect(today.reading).toBeNull();
      else
        expect([
          band.low > 0,
          band.low <= band.mid,
          band.mid <= band.high,
          band.high < Infinity,
        ]).not.toContain(false);
    }),
    { numRuns: 60 },
  );
});

describe('the regression', () => {
  const prior = {
    effects: [0, 0],
    covariance: [
      [1, 0],
      [0, 1],
    ],
    noise: { shared: 0.03 ** 2, own: 0.03 ** 2 },
  };

  /** y = 0.3 + 0.5 x, with a day's deviation of 0.06 and a point's of 0.1. Values under `floor` are only bounded. */
  function fitted(dayCount: number, pointsADay: number, floor = -Infinity) {
    const random = new Random(1);
    const drawn = Array.from({ length: dayCount }, () => {
      const ofDay = 0.06 * random.normal();
      const points = Array.from({ length: pointsADay }, () => {
        const x = 0.3 * random.normal();
        const y = 0.3 + 0.5 * x + ofDay + 0.1 * random.normal();
        return { x: [1, x], y: Math.max(y, floor), atMost: y < floor };
      });
      return { weight: 1, points };
    });
    return fit(drawn, prior).model;
  }

  test.each([-Infinity, 0.3])('finds the effects and both kinds of noise, with a floor at %d', (floor) => {
    const { effects, noise } = fitted(150, 12, floor);
    expect(Math.abs(effects[0] - 0.3)).toBeLessThan(0.02);
    expect(Math.abs(effects[1] - 0.5)).toBeLessThan(0.03);
    expect(Math.abs(Math.sqrt(noise.shared + noise.own) / Math.hypot(0.06, 0.1) - 1)).toBeLessThan(0.1);
  });

  test('does not take many instruments of one day for many days', () => {
    const doubt = (model: typeof prior) => predict(model, [1, 0]).variance;
    expect(doubt(fitted(1, 200))).toBeGreaterThan(5 * doubt(fitted(50, 4)));
  });
});
