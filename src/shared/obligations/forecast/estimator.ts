// The day's closing caps, from what a participant can see: the book less its own quotes, and past reports.
// The desk, the track record and `backtest` all estimate through `estimateCap`.
import type { BookReading } from './book-reading';
import { guessFromBook, type Calibration } from './calibration';
import type { CapSubject } from './calibration-sample';
import { withFloor } from './cap-distribution';
import type { CapBand, CapEstimate } from './types';

/** Standard deviations to either end of the band. More than a normal's 1.645, since the deviation is itself a guess. */
const BAND_DEVIATIONS = 1.7;
/**
 * The shares of the doubt that move to the high side. A maker out of sight can only be wider, whereas the best hours
 * take the whole of a tighter afternoon and only part of a wider one.
 */
const SKEW = { full: 0.6, unseen: -0.25 };
const MATERIAL_SHARE = 0.02;

/** Of the logarithm of a cap, with the variance on each side. */
interface TwoSided {
  mean: number;
  below: number;
  above: number;
}

function guessOf(
  subject: CapSubject,
  reading: BookReading | null,
  calibration: Calibration,
): TwoSided | null {
  const past = calibration.kinds.get(subject.kind)?.levels.get(subject.isin) ?? null;
  if (!reading) return past && { mean: past.mean, below: past.variance, above: past.variance };
  const { mean, ignorance, own, shared } = guessFromBook(calibration, subject, reading);
  // Past caps count for more the less the book is trusted, and for less when it shows that today is another kind of day.
  const gap = past && !past.floored ? past.mean - mean : null;
  const trust =
    past && gap !== null ? ignorance / (ignorance + Math.max(past.variance, gap ** 2 - ignorance)) : 0;
  const { full, unseen } = reading.signs;
  const variance = (1 - trust) * ignorance + own + shared;
  const hiddenSkew = (SKEW.full * full * ignorance) / (ignorance + own + shared);
  const skew =
    (1 - trust) * ignorance * hiddenSkew + SKEW.unseen * unseen * ((1 - trust) * ignorance + shared);
  return { mean: mean + trust * (gap ?? 0), below: variance - skew, above: variance + skew };
}

/** Null where neither the book nor a past report says anything. */
export function estimateCap(
  subject: CapSubject,
  reading: BookReading | null,
  calibration: Calibration,
): CapBand | null {
  const guess = guessOf(subject, reading, calibration);
  if (!guess) return null;
  const at = (side: number, variance: number): number =>
    Number(Math.exp(guess.mean + side * BAND_DEVIATIONS * Math.sqrt(variance)).toPrecision(4));
  const band = withFloor(
    { low: at(-1, guess.below), mid: at(0, 0), high: at(1, guess.above) },
    subject.floor,
  );
  return { ...band, reports: calibration.kinds.get(subject.kind)?.reports ?? 0 };
}

function bandMoved(before: CapBand | undefined, after: CapBand | undefined): boolean {
  if (!before || !after) return before !== after;
  return (['low', 'mid', 'high'] as const).some(
    (at) => Math.abs(after[at] - before[at]) > MATERIAL_SHARE * before[at],
  );
}

export function changedMaterially(before: CapEstimate | null, after: CapEstimate): boolean {
  if (!before || before.reports !== after.reports) return true;
  return Object.keys({ ...before.bands, ...after.bands }).some((id) =>
    bandMoved(before.bands[id], after.bands[id]),
  );
}
