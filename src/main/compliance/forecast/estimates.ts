// Estimates the caps, and records each estimate that differs enough from the last, so that a replay shows what
// the trader saw even after the estimator has changed.
import type { Desk } from '../../../shared/desk/desk';
import type { Calibration } from '../../../shared/obligations/forecast/calibration';
import { changedMaterially, estimateCaps } from '../../../shared/obligations/forecast/estimator';
import { MINUTE_US } from '../../../shared/market/time';
import { tallyAt } from '../../../shared/obligations/ledger';
import type { Core } from '../../core/core';
import { VERSION } from '../../base/paths';
import { RecordSet } from '../../storage/records/record-set';
import { calibrationFor } from './lessons';
import { onRounds } from '../../core/rounds';

const ESTIMATE_EVERY_US = 2 * MINUTE_US;
/** The chart's line of the market needs a point this often even where the estimate stands still. */
const RECORD_AT_LEAST_EVERY_US = 10 * MINUTE_US;

function estimate({ recorder }: Core, desk: Desk, isin: string, calibration: Calibration): void {
  const { nowUs } = desk.state;
  const obligation = desk.obligation(isin);
  const { study, record, estimates, venue } = desk.instrument(isin);
  if (!obligation || (venue?.commitmentsCap && venue.strategyCap)) return;
  const next = estimateCaps(study, obligation, {
    nowUs,
    ownTally: tallyAt(record.ledger, obligation, nowUs),
    calibration,
  });
  const last = estimates.at(-1);
  const due = study.typical !== null && nowUs - (last?.atUs ?? 0) >= RECORD_AT_LEAST_EVERY_US;
  if (due || (next && changedMaterially(last?.estimate ?? null, next))) {
    recorder.record({ kind: 'estimate', isin, estimate: next, market: study.typical, engine: VERSION });
  }
}

export function capEstimatesFeature(core: Core): void {
  const { recorder } = core;
  let calibrated: { desk: Desk; calibration: Calibration } | null = null;
  recorder.recorded.on(({ kind }) => {
    // The report is read back from the records.
    if (kind === 'reportImported') void core.flush().then(() => (calibrated = null));
  });
  onRounds(recorder, ESTIMATE_EVERY_US, (desk, isin) => {
    if (calibrated?.desk !== desk) {
      calibrated = { desk, calibration: calibrationFor(new RecordSet([core.dataDir], core.mode), desk) };
    }
    estimate(core, desk, isin, calibrated.calibration);
  });
}
