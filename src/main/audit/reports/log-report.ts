// The compliance report of a quote log that is in no records, so that there is nothing to verify.
import { basename } from 'node:path';
import type { ReviewItem } from '../../../shared/audit/review/review';
import type { EpochUs } from '../../../shared/market/time';
import {
  evaluate,
  TAKEN_AS_COMPLETE,
  type EvaluateOptions,
  type LogEvaluation,
} from '../../compliance/evaluate/evaluate';
import { nameOf } from '../../compliance/files/open';
import { dailyReview } from '../review/daily-review';
import { figureItems } from '../review/figure-items';
import { addDetails, noDetails, titleOf, type ComplianceReport } from './compliance';

export function logReport(
  log: readonly string[],
  options: EvaluateOptions,
  nowUs: EpochUs,
): { report: ComplianceReport; result: LogEvaluation } {
  const details = noDetails();
  const items: ReviewItem[] = [];
  const exemptions: ComplianceReport['exemptions'] = [];
  const result = evaluate(log, {
    ...options,
    onDay(day, figures) {
      const { date } = day.rules;
      addDetails(details, day, figures);
      items.push(...figureItems(day, figures));
      exemptions.push(
        ...day.exemptions.map((exemption) => ({ date, state: 'accepted' as const, exemption })),
      );
    },
  });
  const source = `These figures are from ${nameOf(log.map((path) => basename(path)))}, and not from sealed records.`;
  const report: ComplianceReport = {
    ...titleOf(result),
    ...details,
    ...{ firm: '', lei: '', participants: [], mode: 'live', producedUs: nowUs },
    ...{ records: [], supporting: [], logs: [], movedThrough: [], unchecked: 0 },
    ...{ controls: [], messages: [], cases: [], review: [] },
    evaluation: result,
    exemptions,
    dailyReview: dailyReview({ evaluation: result, figureItems: items }),
    warnings: [`${source} ${TAKEN_AS_COMPLETE}`, ...result.notes],
  };
  return { report, result };
}
