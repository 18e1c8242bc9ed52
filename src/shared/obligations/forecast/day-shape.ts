// How the book's cap moves from a time of day to the close, which past books show without any report. All classes
// teach it together: five calm afternoons in one class say little while the others have had wild ones.
import { groupBy, sum } from '../../base/collections';
import type { BookReading } from './book-reading';
import type { CalibrationSample } from './calibration-sample';
import { fit, predict, type Day, type Model, type Point } from './regression';
import { BELIEFS, isOfDay, SIGNS, type Sign } from './signs';

/**
 * Standard deviations before any day is known: of an instrument's move, and of a day's, which grows with the hours
 * unseen, with the book's unrest, and with the size of past moves, since even one that has come every day may not.
 */
const USUAL = { own: 0.03, unseen: 0.04, unrest: 0.25, moved: 0.45 };
/** A class differs from the rest by this share of the doubt among markets. Their scatter weighs as this many of its days. */
const CLASS = { doubt: 0.2, days: 8 };
/** A reading takes more than the best hours, so the cap itself moves further. As a ratio of variances. */
const CAP_TO_BOOK = 1.3;
/** A closing reading with more of its best hours unseen tells nothing of the day's shape. */
const MOST_UNSEEN = 0.2;

/** A past day's reading at one minute. */
export interface PastReading {
  sample: CalibrationSample;
  reading: BookReading;
  /** Null where no later one saw enough of the day. */
  closing: BookReading | null;
}

export function pastReading(sample: CalibrationSample, minute: number): PastReading | [] {
  const [reading, last] = [sample.readings.find((it) => it.minute === minute), sample.readings.at(-1)];
  if (!reading || !last) return [];
  return { sample, reading, closing: last !== reading && last.signs.unseen <= MOST_UNSEEN ? last : null };
}

function doubts(share: number): number[][] {
  return SIGNS.map((row) => SIGNS.map((sign) => (sign === row ? (share * BELIEFS[sign].doubt) ** 2 : 0)));
}

const BELIEVED = { effects: SIGNS.map((sign) => BELIEFS[sign].effect), covariance: doubts(1) };

/** What is believed of any market whose books look like these. Its noise is that of the hours to come. */
export function believedShape(readings: readonly BookReading[]): Model {
  const sizeOf = (sign: Sign): number =>
    sum(readings, ({ signs }) => Math.abs(signs[sign])) / Math.max(1, readings.length);
  const unrest = USUAL.unrest * Math.hypot(sizeOf('jitter'), sizeOf('trend'), sizeOf('turn'));
  return {
    effects: BELIEVED.effects,
    covariance: BELIEVED.covariance,
    noise: { own: USUAL.own ** 2, shared: (USUAL.unseen * sizeOf('unseen')) ** 2 + unrest ** 2 },
  };
}

function moveOf({ sample, reading, closing }: PastReading): (Point & Pick<PastReading, 'sample'>) | [] {
  if (!closing) return [];
  const x = SIGNS.map((sign) => (isOfDay(sign) ? reading.signs[sign] - closing.signs[sign] : 0));
  return { sample, x, y: Math.log(closing.cap / reading.cap), atMost: false };
}

/** `days` hold every class's readings. */
export function commonShape(days: readonly Day<PastReading>[]): Model {
  const moves = days.flatMap(({ weight, points }) => {
    const kinds = [...groupBy(points.flatMap(moveOf), (it) => it.sample.kind).values()];
    // One day's classes neither move as one nor each on its own.
    return kinds.map((own) => ({ weight: weight / Math.sqrt(kinds.length), points: own }));
  });
  const prior = believedShape(days.flatMap(({ points }) => points.map((it) => it.reading)));
  const surprises = moves.map(
    ({ points }) => sum(points, ({ x, y }) => y - predict(prior, x).mean) / points.length,
  );
  prior.noise.shared += sum(surprises, (it) => (USUAL.moved * it) ** 2 / surprises.length);
  return fit(moves, prior).model;
}

interface ClassShape extends Pick<Model, 'effects' | 'covariance'> {
  /** Of the move that a day's instruments share. */
  variance: number;
  /** How much further each moved than the others of its day. */
  apart: Map<CalibrationSample, number>;
}

/** `days` hold one class's readings. */
export function classShape(days: readonly Day<PastReading>[], common: Model): ClassShape {
  const moves = days.map(({ weight, points }) => ({ weight, points: points.flatMap(moveOf) }));
  const { model, errors } = fit(moves, { ...common, covariance: doubts(CLASS.doubt) }, CLASS.days);
  const perDay = Math.max(1, errors.length / days.length);
  return {
    effects: model.effects,
    covariance: SIGNS.map((sign, row) =>
      SIGNS.map(
        (_, at) =>
          (common.covariance[row]?.[at] ?? 0) + (isOfDay(sign) ? (model.covariance[row]?.[at] ?? 0) : 0),
      ),
    ),
    variance: CAP_TO_BOOK * (model.noise.shared + model.noise.own / perDay),
    apart: new Map(errors.map(({ of, error }) => [of.sample, error])),
  };
}
