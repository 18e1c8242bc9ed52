// Estimates the caps, and records each estimate that differs enough from the last, so that a replay shows what
// the trader saw even after the estimator has changed.
import type { Desk } from '../../../shared/desk/desk';
import { calibrate, type Calibration } from '../../../shared/obligations/forecast/calibration';
import { changedMaterially, estimateCap } from '../../../shared/obligations/forecast/estimator';
import { isEstimated, subjectOf } from '../../../shared/obligations/forecast/calibration-sample';
import { MINUTE_US, type EpochUs } from '../../../shared/market/time';
import type { Core } from '../../core/core';
import { FORECAST_ENGINE } from './engine';
import { followHistory } from '../history/follow';
import type { History } from '../history/history';
import { onRounds } from '../../core/rounds';
import { reportedFor } from '../../../shared/obligations/reported';
import { studyFor } from '../../../shared/desk/state';
import { readBook } from '../../../shared/obligations/forecast/book-reading';
import type { CapEstimate } from '../../../shared/obligations/forecast/types';

const ESTIMATE_EVERY_US = 2 * MINUTE_US;
/** So that a small change, and the market's spread, are on record even where the estimate hardly moves. */
const RECORD_AT_LEAST_EVERY_US = 10 * MINUTE_US;

function estimate({ recorder }: Core, desk: Desk, isin: string, calibration: Calibration): void {
  const { nowUs } = desk.state;
  const obligations = desk.obligations(isin);
  const instrument = desk.instrument(isin);
  const [first] = obligations;
  if (
    !first ||
    (instrument.venue.length > 0 && obligations.every((it) => reportedFor(instrument.venue, it)?.cap))
  )
    return;
  let next: CapEstimate | null = null;
  for (const obligation of obligations.filter(isEstimated)) {
    const reading = readBook(studyFor(instrument, obligation), obligation, nowUs);
    const band = estimateCap(subjectOf(obligation), reading, calibration);
    if (band) (next ??= { bands: {}, reports: calibration.reports }).bands[obligation.scheme.id] = band;
  }
  const last = instrument.estimates.last;
  const market = studyFor(instrument, first).typical;
  const due = market !== null && nowUs - (last?.atUs ?? 0) >= RECORD_AT_LEAST_EVERY_US;
  if (due || (next && changedMaterially(last?.estimate ?? null, next))) {
    recorder.record({ kind: 'estimate', isin, estimate: next, market, engine: FORECAST_ENGINE });
  }
}

export function capEstimatesFeature(core: Core, { history }: { history: History }): void {
  const { recorder } = core;
  let calibration = calibrate([]);
  /** Set while the day's first calibration is being read, with the time of the first round that waited for it. */
  let awaited: { sinceUs?: EpochUs } | null = null;
  let calibrated: Desk | null = null;
  let visited: Desk | null = null;

  const estimateAll = onRounds(core, ESTIMATE_EVERY_US, (desk, isin) => {
    const { nowUs } = desk.state;
    visited = desk;
    // The read takes a moment, but minutes after an upgrade, and a wide estimate is better than none.
    if (awaited && nowUs - (awaited.sinceUs ??= nowUs) < ESTIMATE_EVERY_US) return;
    estimate(core, desk, isin, calibration);
  });

  const failure = "Earlier days could not be read, so the cap estimate rests on today's book alone";
  followHistory(core, history, failure, async (stillWanted) => {
    const { desk } = core;
    if (!desk || recorder.sealed || (history.firstDate ?? desk.date) >= desk.date) return;
    if (calibrated !== desk) awaited ??= {};
    const learnt = await history.read('calibration', desk.date);
    if (!stillWanted()) return;
    [calibration, calibrated, awaited] = [learnt, desk, null];
    // A paused or quiet market brings no further round, and would keep the figures from before an import.
    if (visited === desk) estimateAll();
  });
}
