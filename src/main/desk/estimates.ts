// Estimates the caps from the recorded book, and records each estimate that differs enough from the last,
// so that a replay shows what the trader saw even after the estimator has changed.
import type { Desk } from '../../shared/desk/desk';
import {
  calibrate,
  changedMaterially,
  estimateCaps,
  lessonOf,
  marketSpreadNow,
  type Calibration,
  type Lesson,
} from '../../shared/forecast/estimator';
import { MINUTE_US } from '../../shared/market/time';
import { tallyAt } from '../../shared/obligations/ledger';
import type { Core } from '../core/core';
import { listDays } from '../journal/folder';
import { VERSION } from '../paths';
import { withDay } from '../records/reading';
import { readSummary, type SummaryPart } from '../records/summary';

const ESTIMATE_EVERY_US = MINUTE_US;
/** The chart's line of the market needs a point this often even where the estimate stands still. */
const RECORD_AT_LEAST_EVERY_US = 10 * MINUTE_US;
const CALIBRATION_DAYS = 40;

const lessonsSummary: SummaryPart<Lesson[]> = {
  name: 'lessons',
  of: (desk) =>
    [...desk.terms].flatMap(([isin, { obligation }]) => {
      const { study, record, venue } = desk.instrument(isin);
      if (!obligation || !venue) return [];
      return lessonOf(study, obligation, tallyAt(record.ledger, obligation, desk.state.nowUs), venue) ?? [];
    }),
};

function calibrationFor({ dataDir, mode }: Core, desk: Desk): Calibration {
  const past = listDays(dataDir, mode)
    .filter(({ date }) => date < desk.date)
    .slice(-CALIBRATION_DAYS);
  return calibrate(
    past.map(({ path }) => withDay(path, (reader) => readSummary(reader, lessonsSummary)) ?? []),
  );
}

export function capEstimatesFeature(core: Core): void {
  const { recorder } = core;
  let day: { desk: Desk; calibration: Calibration; nextUs: number } | null = null;
  recorder.summaries.push(lessonsSummary);

  recorder.advanced.on((desk) => {
    const { nowUs } = desk.state;
    if (day?.desk !== desk) day = { desk, calibration: calibrationFor(core, desk), nextUs: 0 };
    if (nowUs < day.nextUs || !desk.inTouch || recorder.sealed) return;
    day.nextUs = nowUs + ESTIMATE_EVERY_US;
    for (const [isin, { obligation }] of desk.terms) {
      const { study, record, estimates, venue } = desk.instrument(isin);
      if (!obligation || (venue?.commitmentsCap && venue.strategyCap)) continue;
      const ownTally = tallyAt(record.ledger, obligation, nowUs);
      const estimate = estimateCaps(study, obligation, { nowUs, ownTally, calibration: day.calibration });
      const market = marketSpreadNow(study);
      const last = estimates.at(-1);
      const due = market !== null && nowUs - (last?.atUs ?? 0) >= RECORD_AT_LEAST_EVERY_US;
      if (due || (estimate && changedMaterially(last?.estimate ?? null, estimate))) {
        recorder.record({ kind: 'estimate', isin, estimate, market, engine: VERSION });
      }
    }
  });
}
