import { expect, test } from 'vitest';
import { newBookStudy, sampleIsDue, studyBook } from '../../../../src/shared/obligations/forecast/book-study';
import { Calibration } from '../../../../src/shared/obligations/forecast/calibration';
import {
  emptySample,
  sampleOf,
  withReport,
} from '../../../../src/shared/obligations/forecast/calibration-sample';
import { brusselsInstant, MINUTE_US } from '../../../../src/shared/market/time';
import { newLedger } from '../../../../src/shared/obligations/ledger';
import { obligationsOn } from '../../../../src/shared/obligations/obligation';
import { rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { libraryOf } from '../../../support/library';
import { estimateCap } from '../../../../src/shared/obligations/forecast/estimator';

const DATE = '2022-03-15';
const isin = 'FI4000507231';
const obligations = obligationsOn(rulesOn(libraryOf([isin]), DATE));
const [obligation, second] = obligations;
const nothingQuoted = newLedger().tally;
const NO_HISTORY = new Calibration([]);

/** A day on which each other maker shows 10 million round 100, at these spreads in ticks. */
function studied(ticksAt: (atUs: number) => number[], own: { ticks: number } | null = null) {
  const study = newBookStudy();
  const side = (sign: number, ticks: number) => ({ price: 100e6 + sign * ticks * 5000, size: 10e6 });
  const quotes = own ? [{ bid: side(-1, own.ticks), ask: side(1, own.ticks) }] : [];
  for (let venueUs = obligation.window.fromUs; venueUs < obligation.window.toUs; venueUs += MINUTE_US) {
    const all = [...ticksAt(venueUs), ...(own ? [own.ticks] : [])].sort((a, b) => a - b);
    const levels = (sign: number) =>
      all.map((ticks): [string, string] => [String(side(sign, ticks).price / 1e6), '10']);
    if (sampleIsDue(study, obligation, venueUs))
      studyBook(
        study,
        obligation,
        { kind: 'book', venueUs, isin, bids: levels(-1), asks: levels(1) },
        quotes,
      );
  }
  return study;
}

function estimateAt(time: string, study: ReturnType<typeof studied>, calibration = NO_HISTORY) {
  const input = { nowUs: brusselsInstant(DATE, time), ownTally: nothingQuoted, calibration };
  const [commitments, strategy] = obligations.map((it) => estimateCap(study, it, input));
  return { commitments, strategy, reports: calibration.reports };
}

const steady = studied(() => [10, 20]);

test('with every maker in sight, the middle of the band is the formula', () => {
  // A mean of 15 and a deviation of 5.
  expect(estimateAt('12:00', steady)).toMatchObject({
    commitments: { mid: 20 },
    strategy: { mid: 22.5 },
    reports: 0,
  });
});

test("the firm's own quote is taken out of the book", () => {
  expect(
    estimateAt(
      '12:00',
      studied(() => [10, 20], { ticks: 4 }),
    ),
  ).toEqual(estimateAt('12:00', steady));
});

test('the band narrows as the day goes on', () => {
  const width = (time: string) => {
    const band = estimateAt(time, steady)?.strategy;
    return band ? band.high - band.low : NaN;
  };
  expect(width('16:00')).toBeLessThan(width('09:00'));
});

test('an afternoon of tighter spreads pulls the cap down, and one of wider spreads lifts it less', () => {
  const turnUs = brusselsInstant(DATE, '13:00');
  const after = (ticks: number[]) =>
    estimateAt(
      '15:00',
      studied((atUs) => (atUs < turnUs ? [10, 20] : ticks)),
    )?.strategy?.mid ?? NaN;
  const [fall, rise] = [22.5 - after([6, 16]), after([14, 24]) - 22.5];
  expect(rise).toBeGreaterThan(0);
  expect(fall).toBeGreaterThan(rise);
});

test('reports teach it what the book hides, and narrow the band', () => {
  const day = obligations.map((it) =>
    withReport(sampleOf(steady, it, nothingQuoted), [{ isin, commitmentsCap: '30', strategyCap: '27' }]),
  );
  const estimate = estimateAt('12:00', steady, new Calibration(Array(10).fill(day)));
  expect(estimate?.reports).toBe(10);
  expect(estimate?.commitments?.mid).toBeCloseTo(30, 0);
  expect(estimate?.strategy?.mid).toBeCloseTo(27, 0);
  expect(estimate?.strategy?.low).toBeGreaterThan(24);
});

test('before the book has shown anything, only past reports give an estimate', () => {
  const reported = new Calibration([[withReport(emptySample(second), [{ isin, strategyCap: '27' }])]]);
  expect(estimateAt('08:00', newBookStudy())).toMatchObject({ commitments: null, strategy: null });
  expect(estimateAt('08:00', newBookStudy(), reported)).toMatchObject({
    commitments: null,
    strategy: { mid: 27 },
  });
});
