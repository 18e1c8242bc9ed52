// How the estimate has done at noon over the last reports. It is `backtest` on the firm's own records.
import { groupBy } from '../../base/collections';
import type { IsoDate } from '../../market/dates';
import { backtest, scoreOf, type EstimateScore, type PastEstimate } from './backtest';
import { readingAt, SCORED_AT, type CalibrationSample } from './calibration-sample';

export const TRACKED_REPORTS = 30;

export interface TrackRecord {
  /** Null where every reported cap was at its floor. */
  score: EstimateScore | null;
  groups: { group: string; title: string; score: EstimateScore | null }[];
  /** Newest first. */
  days: { date: IsoDate; score: EstimateScore | null; uncalibrated: boolean }[];
  estimates: PastEstimate[];
}

/** `days` are oldest first, and those before `from` only calibrate. Null where no report can be set beside a book. */
export function trackRecordOf(
  days: readonly { date: IsoDate; samples: CalibrationSample[] }[],
  from: IsoDate,
): TrackRecord | null {
  const studied = days.map(({ date, samples }) => ({
    date,
    caps: samples.map((sample) => ({ sample, reading: readingAt(sample, SCORED_AT) })),
  }));
  const estimates = backtest(studied, { from }).filter((it) => it.reported !== null);
  if (estimates.length === 0) return null;
  const groups = [...groupBy(estimates, (it) => `${it.group} ${it.scheme}`).values()];
  return {
    score: scoreOf(estimates),
    groups: groups.map((own) => ({ group: own[0].group, title: own[0].title, score: scoreOf(own) })),
    days: Array.from(
      groupBy(estimates, (it) => it.date),
      ([date, own]) => ({
        date,
        score: scoreOf(own),
        uncalibrated: own.every((it) => it.reports === 0),
      }),
    ).reverse(),
    estimates,
  };
}
