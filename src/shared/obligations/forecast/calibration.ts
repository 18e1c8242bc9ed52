// What past days teach of the book's error, by class and time of day. Errors are ratios, so all of it is in
// logarithms. Each figure starts from what is believed of any market, and moves to the evidence as days add up.
import { getOrCreate, groupBy, sum } from '../../base/collections';
import type { BookReading } from './book-reading';
import type { CalibrationSample, CapSubject } from './calibration-sample';
import { believedShape, classShape, commonShape, pastReading, type PastReading } from './day-shape';
import { fit, predict, type Day, type Guess, type Model } from './regression';
import { isOfDay, SIGNS } from './signs';

export const CALIBRATION_DAYS = 30;
/** A day weighs this much less than the next one, since makers come and go. A cap's level moves faster. */
const DECAY = { error: 0.95, level: 0.8 };
/** Standard deviations before any report: of an instrument's error, of a day's, and of a cap from day to day. */
const USUAL = { own: 0.045, day: 0.015, dayToDay: 0.2 };
/** Priors, as days of reports: that an instrument is like its class, and that its cap moves as much as is usual. */
const PRIOR_DAYS = { instrument: 6, dayToDay: 2 };

/** The logarithm of a cap. Its variance is split by cause. */
interface BookGuess {
  mean: number;
  /** Too few reports of this market. */
  ignorance: number;
  /** What the book hides today. */
  own: number;
  /** How the rest of the day will go. */
  shared: number;
}

interface Fit {
  model: Model;
  instrumentBias: Map<string, number>;
}

/** The logarithm of an instrument's cap, by its past caps alone. */
interface Level extends Guess {
  floored: boolean;
}

interface KindCalibration {
  reports: number;
  /** By minute into the window, in order. */
  fits: Map<number, Fit>;
  /** By ISIN. */
  levels: Map<string, Level | null>;
}

/** Plain data, so that a worker can make it. */
export interface Calibration {
  /** How many days' reports it rests on. */
  reports: number;
  kinds: Map<string, KindCalibration>;
}

interface PastDay {
  /** In days before the latest. */
  age: number;
  samples: readonly CalibrationSample[];
}

function readingsAt(days: readonly PastDay[], minute: number): Day<PastReading>[] {
  return days.map(({ age, samples }) => ({
    weight: DECAY.error ** age,
    points: samples.flatMap((sample) => pastReading(sample, minute)),
  }));
}

/** `toCome` is the variance of the day's move. */
function unreported({ effects, covariance }: Omit<Model, 'noise'>, toCome: number): Model {
  return { effects, covariance, noise: { own: USUAL.own ** 2, shared: USUAL.day ** 2 + toCome } };
}

/** Where the books saw the rest of a day, its move is taken out of the report, so that none passes for the book's bias. */
function fitOf(days: readonly Day<PastReading>[], common: Model): Fit {
  const shape = classShape(days, common);
  const reports = days.map(({ weight, points }) => ({
    weight,
    points: points.flatMap(({ sample, reading, closing }) => {
      const { isin, published, floor } = sample;
      if (!published) return [];
      const last = closing ?? reading;
      const x = SIGNS.map((sign) => (isOfDay(sign) ? last : reading).signs[sign]);
      const y = Math.log(published / last.cap) + (shape.apart.get(sample) ?? 0);
      // A cap at its floor says only that the formula gave no more.
      return { isin, x, y, atMost: published <= floor, withMove: !closing };
    }),
  }));
  const all = reports.flatMap(({ points }) => points);
  const leftIn = (shape.variance * all.filter((it) => it.withMove).length) / Math.max(1, all.length);
  const { model, errors } = fit(reports, unreported(shape, leftIn));
  const instrumentBias = new Map<string, number>();
  for (const [isin, own] of groupBy(errors, (it) => it.of.isin)) {
    const weight = sum(own, (it) => it.weight) + PRIOR_DAYS.instrument;
    instrumentBias.set(isin, sum(own, (it) => it.weight * it.error) / weight);
  }
  const noise = { ...model.noise, shared: model.noise.shared + shape.variance - leftIn };
  return { model: { ...model, noise }, instrumentBias };
}

function guessOf(model: Model, { cap, signs }: BookReading, bias = 0): BookGuess {
  const { mean, variance } = predict(
    model,
    SIGNS.map((sign) => signs[sign]),
  );
  return { mean: Math.log(cap) + mean + bias, ignorance: variance, ...model.noise };
}

function between(a: BookGuess, b: BookGuess, share: number): BookGuess {
  const mix = (part: keyof BookGuess): number => a[part] + share * (b[part] - a[part]);
  return { mean: mix('mean'), ignorance: mix('ignorance'), own: mix('own'), shared: mix('shared') };
}

function levelOf(days: readonly PastDay[], isin: string): Level | null {
  const caps = days.flatMap(({ age, samples }) => {
    const { published, floor = 0 } = samples.find((it) => it.isin === isin) ?? {};
    if (!published) return [];
    return { value: Math.log(published), weight: DECAY.level ** age, floored: published <= floor };
  });
  if (caps.length === 0) return null;
  const count = sum(caps, (it) => it.weight);
  const mean = sum(caps, (it) => it.weight * it.value) / count;
  const squares = sum(caps, (it) => it.weight * (it.value - mean) ** 2);
  const pooled =
    (squares + PRIOR_DAYS.dayToDay * USUAL.dayToDay ** 2) / (Math.max(0, count - 1) + PRIOR_DAYS.dayToDay);
  return { mean, variance: pooled * (1 + 1 / Math.max(1, count)), floored: caps.some((it) => it.floored) };
}

/** The last of `minutes` at or before `minute`, and the first at or after it. At either end both are the nearest. */
function around(minutes: readonly number[], minute: number): number[] {
  const after = minutes.find((it) => it >= minute) ?? minutes.at(-1);
  return after === undefined ? [] : [minutes.findLast((it) => it <= minute) ?? after, after];
}

function reportsIn(days: readonly PastDay[]): number {
  return days.filter(({ samples }) => samples.some((it) => it.published)).length;
}

function kindCalibration(
  days: readonly PastDay[],
  shapeAt: (minute: number) => Model,
  wanted?: readonly number[],
): KindCalibration {
  const samples = days.flatMap((day) => day.samples);
  const minutes = [...new Set(samples.flatMap((it) => it.readings.map(({ minute }) => minute)))].sort(
    (a, b) => a - b,
  );
  const needed = new Set(wanted?.flatMap((minute) => around(minutes, minute)) ?? minutes);
  const fitAt = (minute: number): Fit => fitOf(readingsAt(days, minute), shapeAt(minute));
  return {
    reports: reportsIn(days),
    fits: new Map(minutes.filter((it) => needed.has(it)).map((minute) => [minute, fitAt(minute)])),
    levels: new Map(Array.from(new Set(samples.map((it) => it.isin)), (isin) => [isin, levelOf(days, isin)])),
  };
}

/** Oldest day first. It is slow, so `minutesOf` may name the only minutes at which a kind will be estimated. */
export function calibrate(
  pastDays: readonly (readonly CalibrationSample[])[],
  minutesOf?: (kind: string) => number[],
): Calibration {
  const days = pastDays
    .slice(-CALIBRATION_DAYS)
    .filter((samples) => samples.some((it) => it.published ?? it.readings.length))
    .map((samples, at, all) => ({ age: all.length - 1 - at, samples }));
  const shapes = new Map<number, Model>();
  const shapeAt = (minute: number): Model =>
    getOrCreate(shapes, minute, () => commonShape(readingsAt(days, minute)));
  const kinds = new Map<string, KindCalibration>();
  for (const kind of new Set(days.flatMap(({ samples }) => samples.map((it) => it.kind)))) {
    const own = days.map(({ age, samples }) => ({ age, samples: samples.filter((it) => it.kind === kind) }));
    kinds.set(kind, kindCalibration(own, shapeAt, minutesOf?.(kind)));
  }
  return { reports: reportsIn(days), kinds };
}

export function guessFromBook(
  { kinds }: Calibration,
  { kind, isin }: CapSubject,
  reading: BookReading,
): BookGuess {
  const fits = kinds.get(kind)?.fits ?? new Map<number, Fit>();
  const at = (minute: number): BookGuess => {
    const found = fits.get(minute);
    if (found) return guessOf(found.model, reading, found.instrumentBias.get(isin));
    const believed = believedShape([reading]);
    return guessOf(unreported(believed, believed.noise.shared), reading);
  };
  const [before = 0, after = 0] = around([...fits.keys()], reading.minute);
  if (before === after) return at(after);
  return between(at(before), at(after), (reading.minute - before) / (after - before));
}
