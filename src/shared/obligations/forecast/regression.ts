// Bayesian linear regression over days. One day's instruments share their makers' mood, so part of the error is the
// day's, and many instruments on one day do not count as many days.
import { sum } from '../../base/collections';

/** A logarithm and its variance. */
export interface Guess {
  mean: number;
  variance: number;
}

export interface Point {
  x: readonly number[];
  y: number;
  /** All that is known is that the value is `y` or less. */
  atMost: boolean;
}

export interface Day<P = Point> {
  weight: number;
  points: readonly P[];
}

/** Variances: of what a day's points share, and of each point's own error. */
export interface Noise {
  shared: number;
  own: number;
}

export interface Model {
  effects: number[];
  covariance: number[][];
  noise: Noise;
}

const ROUNDS = 3;
/** Points that weigh less in all are no evidence. */
const LEAST_COUNT = 0.01;
/** The prior noise weighs as much as this many days, and this many points. */
const PRIOR_WEIGHT = { shared: 1.5, own: 4 };

function dot(a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += (a[at] ?? 0) * (b[at] ?? 0);
  return total;
}

function addTo(target: number[], values: readonly number[], times: number): void {
  if (times === 0) return;
  for (let at = 0; at < target.length; at++) target[at] = (target[at] ?? 0) + times * (values[at] ?? 0);
}

/** Gauss-Jordan. The matrix is positive definite, so it needs no pivoting. */
function inverse(matrix: readonly (readonly number[])[]): number[][] {
  const rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))]);
  rows.forEach((pivot, at) => {
    addTo(pivot, pivot, 1 / (pivot[at] ?? 1) - 1);
    for (const row of rows) if (row !== pivot) addTo(row, pivot, -(row[at] ?? 0));
  });
  return rows.map((row) => row.slice(matrix.length));
}

/** The variance is the doubt about the effects, without the noise. */
export function predict({ effects, covariance }: Model, x: readonly number[]): Guess {
  let variance = 0;
  for (let at = 0; at < x.length; at++) variance += (x[at] ?? 0) * dot(covariance[at] ?? [], x);
  return { mean: dot(effects, x), variance };
}

/** An exact value that says as much as an upper bound does. A bound far above the guess weighs nothing. */
function inPlaceOfBound(y: number, { mean: guess, variance }: Guess): { y: number; weight: number } {
  const deviation = Math.sqrt(variance);
  const room = (y - guess) / deviation;
  // The inverse Mills ratio, to within a few hundredths.
  const mills =
    room < 0
      ? (Math.sqrt(room ** 2 + 8 / Math.PI) - room) / 2
      : (Math.exp(-(room ** 2) / 2) * (1 + Math.exp(-1.7 * room))) / Math.sqrt(2 * Math.PI);
  return { y: guess - deviation / (mills + room), weight: mills * (mills + room) };
}

interface ExactDay<P extends Point = Point> {
  weight: number;
  /** The sum of the points' weights. */
  count: number;
  points: { of: P; x: readonly number[]; y: number; weight: number }[];
}

function meanError({ count, points }: ExactDay, { effects }: Model): number {
  return count > 0 ? sum(points, (it) => it.weight * (it.y - dot(effects, it.x))) / count : 0;
}

/** `earlier` is the same day in the round before, which tells the error that its points share. */
function exactDay<P extends Point>(
  { weight, points }: Day<P>,
  model: Model,
  earlier?: ExactDay,
): ExactDay<P> {
  const { shared, own } = model.noise;
  const unknown = own / (own + (earlier?.count ?? 0) * shared);
  const ofDay = earlier ? (1 - unknown) * meanError(earlier, model) : 0;
  const exact = points.map((of) => {
    const guess = { mean: dot(model.effects, of.x) + ofDay, variance: own + unknown * shared };
    return { of, x: of.x, ...(of.atMost ? inPlaceOfBound(of.y, guess) : { y: of.y, weight: 1 }) };
  });
  return { weight, points: exact, count: sum(exact, (it) => it.weight) };
}

function effectsFrom(days: readonly ExactDay[], prior: Model, noise: Noise): Model {
  const precision = inverse(prior.covariance);
  const pull = precision.map((row) => dot(row, prior.effects));
  const add = (x: readonly number[], y: number, weight: number): void => {
    precision.forEach((row, at) => addTo(row, x, weight * (x[at] ?? 0)));
    addTo(pull, x, weight * y);
  };
  for (const { weight, count, points } of days) {
    const total = pull.map(() => 0);
    for (const point of points) {
      add(point.x, point.y, (weight * point.weight) / noise.own);
      addTo(total, point.x, point.weight);
    }
    const shared = noise.shared / (noise.own + count * noise.shared);
    add(
      total,
      sum(points, (it) => it.weight * it.y),
      (-weight * shared) / noise.own,
    );
  }
  const covariance = inverse(precision);
  return { effects: covariance.map((row) => dot(row, pull)), covariance, noise };
}

function noiseFrom(days: readonly ExactDay[], prior: Model, priorDays: number, model: Model): Noise {
  const { effects, covariance } = model;
  const within = { squares: 0, count: 0 };
  const means = days.map((day) => {
    const { weight, count, points } = day;
    const mean = meanError(day, model);
    within.squares += weight * sum(points, (it) => it.weight * (it.y - dot(effects, it.x) - mean) ** 2);
    within.count += weight * Math.max(0, count - 1);
    return { mean, weight: weight * Math.min(1, count) };
  });
  const dayCount = sum(means, (it) => it.weight);
  const perDay = 1 + within.count / dayCount;
  // Each effect that the points decided, and not the prior, has made their errors look smaller.
  const fitted = sum(
    covariance.keys(),
    (at) => 1 - (covariance[at]?.[at] ?? 0) / (prior.covariance[at]?.[at] ?? 1),
  );
  const fittedByDays = Math.min(fitted, 1 + (fitted - 1) / perDay);
  const pooled = (squares: number, count: number, usual: number, weight: number): number =>
    (squares + weight * usual) / (Math.max(0, count) + weight);
  const own = pooled(within.squares, within.count - fitted + fittedByDays, prior.noise.own, PRIOR_WEIGHT.own);
  const ofMeans = pooled(
    sum(means, (it) => it.weight * it.mean ** 2),
    dayCount - fittedByDays,
    prior.noise.shared + own / perDay,
    priorDays,
  );
  const shared = Math.max(ofMeans - own / perDay, ofMeans / 4);
  // However it is split, the whole is the scatter within days and that of their means.
  return { shared, own: own * (1 - 1 / perDay) + ofMeans - shared };
}

interface Fit<P extends Point> {
  model: Model;
  /** What neither the model nor its day explains of each point. */
  errors: { of: P; weight: number; error: number }[];
}

/** `priorDays` is what the prior's shared noise weighs. */
export function fit<P extends Point>(
  days: readonly Day<P>[],
  prior: Model,
  priorDays = PRIOR_WEIGHT.shared,
): Fit<P> {
  let model = prior;
  let exact: ExactDay<P>[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    exact = days.map((day, at) => exactDay(day, model, exact[at]));
    if (sum(exact, (day) => day.count) < LEAST_COUNT) return { model, errors: [] };
    // The effects and the noise each depend on the other.
    const noise = noiseFrom(exact, prior, priorDays, effectsFrom(exact, prior, model.noise));
    model = effectsFrom(exact, prior, noise);
  }
  const errors = exact.flatMap((day) => {
    const ofDay = meanError(day, model);
    return day.points.map(({ of, x, y, weight }) => ({
      of,
      weight: day.weight * weight,
      error: y - dot(model.effects, x) - ofDay,
    }));
  });
  return { model, errors };
}
