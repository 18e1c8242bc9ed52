import { obligationsSummary, type SummaryPart } from '../../storage/records/summary';
import { samplesSummary } from './calibration';
import { activitySummary } from './readers';
import { marksSummary } from '../../storage/records/marked-days';

/** What each sealed day carries, and what the index keeps of a day that was sealed under an older fold. */
export const SUMMARIES: readonly SummaryPart<unknown>[] = [
  obligationsSummary,
  samplesSummary,
  activitySummary,
  marksSummary,
];
