// What past days teach of the book's error, by class and time of day. Errors are ratios, so all of it is in
// logarithms. Each figure starts from what is believed of any market, and moves to the evidence as days add up.
import { groupBy, sum } from '../../base/collections';
import type { BookReading } from './book-reading';
import type { CalibrationSample, CapSubject } from './calibration-sample';
import { fit, predict, type Day, type Guess, type Model, type Point } from './regression';
import { BELIEFS, isOfDay, SIGNS, type Sign } from './signs';

export const CALIBRATION_DAYS = 30;
/** A day weighs this much less than the next one, since makers come and go. A cap's level moves faster. */
const DECAY = { error: 0.95, level: 0.8 };
/** Standard deviations before any report: of an instrument's error, of a day's, which grows with the hours unseen and
 * with the book's unrest, and of a cap from day to day. */
const USUAL = { own: 0.05, day: 0.02, unseenDay: 0.03, unrest: 0.25, dayToDay: 0.2 };
/** Priors, as days of reports: that an instrument is like its class, and that its cap moves as much as is usual. */
const PRIOR_DAYS = { instrument: 6, dayToDay: 2 };
/** A closing reading with more of its best hours unseen tells nothing of the day's shape. */
const MOST_UNSEEN = 0.2;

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

interface InstrumentPoint extends Point {
  /** Null for a day without a report. */
  isin: string | null;
}

interface Fit {
  model: Model;
  instrumentBias: Map<string | null, number>;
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

/** `sizeOf` is how large a sign usually is. */
function priorOf(sizeOf: (sign: Sign) => number): Model {
  const unrest = USUAL.unrest * Math.hypot(sizeOf('jitter'), sizeOf('trend'), sizeOf('turn'));
  return {
    effects: SIGNS.map((sign) => BELIEFS[sign].effect),
    covariance: SIGNS.map((row) => SIGNS.map((sign) => (sign === row ? BELIEFS[sign].doubt ** 2 : 0))),
    noise: {
      own: USUAL.own ** 2,
      shared: (USUAL.day + USUAL.unseenDay * sizeOf('unseen')) ** 2 + unrest ** 2,
    },
  };
}

function pointOf(
  { isin, readings, published, floor }: CalibrationSample,
  minute: number,
): InstrumentPoint | [] {
  const [reading, closing] = [readings.find((it) => it.minute === minute), readings.at(-1)];
  if (!reading || !closing) return [];
  const { cap, signs } = reading;
  // A cap at its floor says only that the formula gave no more.
  if (published)
    return {
      isin,
      x: SIGNS.map((sign) => signs[sign]),
      y: Math.log(published / cap),
      atMost: published <= floor,
    };
  if (closing === reading || closing.signs.unseen > MOST_UNSEEN) return [];
  const x = SIGNS.map((sign) => (isOfDay(sign) ? signs[sign] - closing.signs[sign] : 0));
  return { isin: null, x, y: Math.log(closing.cap / cap), atMost: false };
}

function fitOf(days: readonly Day<InstrumentPoint>[]): Fit {
  const all = days.flatMap(({ points }) => points);
  const sizeOf = (sign: Sign): number =>
    sum(all, ({ x }) => Math.abs(x[SIGNS.indexOf(sign)] ?? 0)) / Math.max(1, all.length);
  const { model, errors } = fit(days, priorOf(sizeOf));
  const instrumentBias = new Map<string | null, number>();
  for (const [isin, own] of groupBy(errors, (it) => it.of.isin)) {
    const weight = sum(own, (it) => it.weight) + PRIOR_DAYS.instrument;
    instrumentBias.set(isin, sum(own, (it) => it.weight * it.error) / weight);
  }
  return { model, instrumentBias };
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

function kindCalibration(days: readonly PastDay[], wanted?: readonly number[]): KindCalibration {
  const samples = days.flatMap((day) => day.samples);
  const minutes = [...new Set(samples.flatMap((it) => it.readings.map(({ minute }) => minute)))].sort(
    (a, b) => a - b,
  );
  const needed = new Set(wanted?.flatMap((minute) => around(minutes, minute)) ?? minutes);
  const fitAt = (minute: number): Fit =>
    fitOf(
      days.map((day) => ({
        weight: DECAY.error ** day.age,
        points: day.samples.flatMap((it) => pointOf(it, minute)),
      })),
    );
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
  const kinds = new Map<string, KindCalibration>();
  for (const kind of new Set(days.flatMap(({ samples }) => samples.map((it) => it.kind)))) {
    const own = days.map(({ age, samples }) => ({ age, samples: samples.filter((it) => it.kind === kind) }));
    kinds.set(kind, kindCalibration(own, minutesOf?.(kind)));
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
    const model = found?.model ?? priorOf((sign) => reading.signs[sign]);
    return guessOf(model, reading, found?.instrumentBias.get(isin));
  };
  const [before = 0, after = 0] = around([...fits.keys()], reading.minute);
  if (before === after) return at(after);
  return between(at(before), at(after), (reading.minute - before) / (after - before));
}
