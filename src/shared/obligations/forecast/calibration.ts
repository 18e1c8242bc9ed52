// How far the book's cap has been from the published one, by class and hour. Errors are ratios, so all of it
// is in logarithms. Each figure starts from a prior and moves towards the evidence as the reports add up.
import { getOrCreate, groupBy, sum } from '../../base/collections';
import type { CalibrationSample } from './calibration-sample';

/** A logarithm and its standard deviation. */
export interface Guess {
  mean: number;
  deviation: number;
}

/** The book's error in a market that it has no reports of. */
const PRIOR = { systematic: 0.15, daily: 0.04, perHourLeft: 0.012, dayToDay: 0.2 };
/** The priors weigh as much as this many days of reports. */
const PRIOR_DAYS = { classBias: 0.1, instrumentBias: 4, deviation: 2 };
/** A report weighs this much less than the next one, since makers come and go. */
const DECAY = 0.9;

interface Point {
  isin: string;
  day: number;
  value: number;
  weight: number;
}

interface Fit {
  classBias: number;
  instrumentBias: Map<string, number>;
  /** Of one day, and the number of days that it rests on. */
  variance: number;
  days: number;
}

function weightedMean(
  points: readonly Point[],
  priorWeight: number,
  of = (point: Point): number => point.value,
): number {
  return (
    sum(points, (point) => point.weight * of(point)) /
    (sum(points, (point) => point.weight) + priorWeight || 1)
  );
}

function fit(points: readonly Point[]): Fit {
  // One day's instruments share their makers' mood, so a day counts once however many there are.
  const byDay = [...groupBy(points, (point) => point.day).values()];
  const days = sum(byDay, ([first]) => first?.weight ?? 0);
  const classBias = (weightedMean(points, 0) * days) / (days + PRIOR_DAYS.classBias);
  const instrumentBias = new Map<string, number>();
  for (const [isin, own] of groupBy(points, (point) => point.isin)) {
    instrumentBias.set(
      isin,
      weightedMean(own, PRIOR_DAYS.instrumentBias, (point) => point.value - classBias),
    );
  }
  const variance = weightedMean(points, 0, (point) => (point.value - classBias) ** 2);
  return { classBias, instrumentBias, variance, days };
}

/** Widened for the doubt about the mean, which few days leave large. */
function deviationOf(variance: number, days: number, priorDeviation: number): number {
  const weight = Math.max(0, days - 1);
  const pooled =
    (variance * days + priorDeviation ** 2 * PRIOR_DAYS.deviation) / (weight + PRIOR_DAYS.deviation);
  return Math.sqrt(pooled * (1 + 1 / Math.max(1, days)));
}

export class Calibration {
  /** How many days' reports it rests on. */
  readonly reports: number;
  private readonly fits = new Map<string, Fit>();
  private readonly samples: { sample: CalibrationSample; day: number; weight: number }[];

  /** Oldest day first. */
  constructor(pastDays: readonly (readonly CalibrationSample[])[]) {
    const reported = pastDays.filter((samples) => samples.some((it) => it.published));
    this.reports = reported.length;
    this.samples = reported.flatMap((samples, day) =>
      samples.map((sample) => ({ sample, day, weight: DECAY ** (reported.length - 1 - day) })),
    );
  }

  /** What to add to the logarithm of the book's cap, `hour` hours into the window. */
  bookError(kind: string, isin: string, hour: number, hoursLeft: number): Guess {
    const found = getOrCreate(this.fits, `${kind} ${hour}`, () => fit(this.errors(kind, hour)));
    const daily = PRIOR.daily + PRIOR.perHourLeft * hoursLeft;
    if (found.days === 0) return { mean: 0, deviation: Math.hypot(PRIOR.systematic, daily) };
    const mean = found.classBias + (found.instrumentBias.get(isin) ?? 0);
    return { mean, deviation: deviationOf(found.variance, found.days, daily) };
  }

  /** The logarithm of the cap from past reports alone, for when the book has shown nothing yet. */
  usualCap(kind: string, isin: string): Guess | null {
    const points = this.samples.flatMap(({ sample, day, weight }) => {
      const cap = sample.isin === isin && sample.kind === kind && sample.published;
      return cap ? { isin, day, weight, value: Math.log(cap) } : [];
    });
    if (points.length === 0) return null;
    const mean = weightedMean(points, 0);
    const variance = weightedMean(points, 0, (point) => (point.value - mean) ** 2);
    return {
      mean,
      deviation: deviationOf(
        variance,
        sum(points, (point) => point.weight),
        PRIOR.dayToDay,
      ),
    };
  }

  private errors(kind: string, hour: number): Point[] {
    const all = this.samples.flatMap(({ sample, day, weight }) => {
      const { hourly, published, floor } = sample;
      const book = sample.kind === kind && hourly[Math.min(hour, hourly.length) - 1];
      return book && published
        ? { isin: sample.isin, day, weight, value: Math.log(published / book), floored: published <= floor }
        : [];
    });
    // A cap at its floor says only that the formula gave no more. Leaving all those out would bias the rest upwards.
    const usual = weightedMean(
      all.filter(({ floored }) => !floored),
      0,
    );
    return all.filter(({ floored, value }) => !floored || value < usual);
  }
}
