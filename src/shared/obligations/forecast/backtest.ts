// Estimates past days again, each from its book until then and from the days before it, and scores the estimates.
import type { IsoDate } from '../../market/dates';
import { hasBook, type StudiedCap } from './book-log';
import { calibrate } from './calibration';
import type { CalibrationSample } from './calibration-sample';
import { estimateCap } from './estimator';
import type { SpreadUnit } from '../../rulebook/scheme-schema';

export interface StudiedDay {
  date: IsoDate;
  caps: StudiedCap[];
}

export interface PastEstimate {
  date: IsoDate;
  isin: string;
  scheme: string;
  /** The scheme's. */
  title: string;
  group: string;
  unit: SpreadUnit;
  low: number;
  mid: number;
  high: number;
  /** Null where the venue has not reported this cap. */
  reported: number | null;
  /** The reported cap is the floor, so no estimate was needed. */
  atFloor: boolean;
  /** The last cap reported before this day: what a desk without an estimate would go by. */
  previous: number | null;
  /** The earlier reports that it rests on. With none it is uncalibrated. */
  reports: number;
}

interface BacktestOptions {
  /** False estimates each day as if it were the first. */
  history?: boolean;
  /** Earlier days only calibrate. */
  from?: IsoDate | undefined;
}

/** `days` are oldest first. A day of which no book is known calibrates, and is not estimated. */
export function backtest(
  days: readonly StudiedDay[],
  { history = true, from = '' }: BacktestOptions = {},
): PastEstimate[] {
  const past: CalibrationSample[][] = [];
  const lastCaps = new Map<string, number>();
  return days.flatMap(({ date, caps }) => {
    const wanted = new Set(date >= from ? caps.filter(hasBook) : []);
    const calibration = calibrate(history && wanted.size > 0 ? past : [], (kind) =>
      [...wanted].flatMap(({ sample, reading }) => (sample.kind === kind && reading ? reading.minute : [])),
    );
    past.push(caps.map(({ sample }) => sample));
    return caps.flatMap((cap): PastEstimate | [] => {
      const { sample, reading } = cap;
      const { isin, scheme, title, group, unit, kind, floor, published: reported } = sample;
      const previous = lastCaps.get(isin + kind) ?? null;
      if (reported) lastCaps.set(isin + kind, reported);
      const band = wanted.has(cap) && estimateCap(sample, reading, calibration);
      if (!band) return [];
      const { low, mid, high, reports = 0 } = band;
      const atFloor = reported !== null && reported <= floor;
      return { date, isin, scheme, title, group, unit, low, mid, high, reported, atFloor, previous, reports };
    });
  });
}

/** Where the reported cap lay. */
export function placeOf(estimate: PastEstimate): 'below' | 'inside' | 'above' | 'atFloor' | null {
  const { reported, atFloor, low, high } = estimate;
  if (reported === null || atFloor) return atFloor ? 'atFloor' : null;
  return reported < low ? 'below' : reported > high ? 'above' : 'inside';
}

/** Errors and widths are medians, as shares of the reported cap. */
export interface EstimateScore {
  caps: number;
  below: number;
  inside: number;
  above: number;
  width: number;
  error: number;
  /** Signed: above zero, the estimate was too high. */
  bias: number;
  /** Over the caps that have a previous one: its error, and the estimate's as a share of that. */
  previousError: number | null;
  errorRatio: number | null;
}

function median<T>(items: readonly T[], of: (item: T) => number): number {
  const sorted = items.map(of).sort((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}

/** Caps at their floor are left out, since they would flatter it. Null where no other was reported. */
export function scoreOf(estimates: readonly PastEstimate[]): EstimateScore | null {
  const scored = estimates.flatMap(({ reported, ...it }) =>
    reported && !it.atFloor ? { ...it, reported } : [],
  );
  if (scored.length === 0) return null;
  const below = scored.filter((it) => placeOf(it) === 'below').length;
  const above = scored.filter((it) => placeOf(it) === 'above').length;
  const errorOf = (it: (typeof scored)[number]): number => Math.abs(it.mid / it.reported - 1);
  const following = scored.filter((it) => it.previous);
  const previousError =
    following.length > 0 ? median(following, (it) => Math.abs((it.previous ?? 0) / it.reported - 1)) : null;
  return {
    caps: scored.length,
    below,
    inside: scored.length - below - above,
    above,
    width: median(scored, (it) => (it.high - it.low) / it.reported),
    error: median(scored, errorOf),
    bias: median(scored, (it) => it.mid / it.reported - 1),
    previousError,
    errorRatio: previousError ? median(following, errorOf) / previousError : null,
  };
}
