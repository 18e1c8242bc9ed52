// All that a compliance report says, whatever its format.
import type { EventOf, Mode } from '../../../shared/desk/events';
import { certainStrip } from '../../../shared/desk/strip';
import type { Reason } from '../../../shared/desk/counting';
import type { IsoDate } from '../../../shared/market/dates';
import type { Span } from '../../../shared/market/spans';
import type { EpochUs } from '../../../shared/market/time';
import { differingFigures } from '../../../shared/compliance/reconciliation/differences';
import { nameOfRange } from '../../../shared/audit/records/period-names';
import type { CheckedLine } from '../../../shared/audit/records/review';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import { partOf } from '../../base/job';
import { evaluateRecords, type PeriodOptions } from '../../storage/records/evaluate-records';
import type { DateRange, RecordSet } from '../../storage/records/record-set';
import { reviewLines, writtenAbout } from '../review/review-journal';
import { checkPeriod, type PeriodCheck } from '../verify/period';
import { checkLines, findingsOf } from '../verify/sign-offs';
import type { SchemeDay } from '../../../shared/obligations/results';
import type { ReportedFigure } from '../../../shared/obligations/reported';
import type { Evaluation } from '../../../shared/obligations/first-results';
import type { Scheme } from '../../../shared/rulebook/schemes';
import { schemeKey } from '../../../shared/obligations/periods';
import { casesOf, type Case } from '../../../shared/audit/review/cases';
import type { ControlEvent } from '../../../shared/audit/review/control-event';
import type { Review } from '../../../shared/audit/review/review';
import { readReview } from '../review/read-review';
import { firmIdentity } from '../review/recorded-settings';
import type { Messages } from '../review/control-items';
import type { DayEvidence } from '../../../shared/obligations/evidence';

/** `capUnknown`: quoted with adequate sizes, but wider than what is known of the cap. */
export type StripReason = Reason | 'capUnknown';
export type Strip = (Span & { reason: StripReason })[];

/** One figure of a day on which the venue's report disagrees with ours. */
export type Difference = SchemeDay & { figure: ReportedFigure };

export interface ComplianceReport extends PeriodCheck {
  title: string;
  period: string;
  firm: string;
  lei: string;
  participants: string[];
  mode: Mode;
  producedUs: EpochUs;
  evaluation: Evaluation;
  rules: DayRules[];
  exemptions: Pick<EventOf<'exemption'>, 'date' | 'state' | 'exemption'>[];
  differences: Difference[];
  /** Null in a report for somebody outside the firm. */
  dailyReview: Review | null;
  controls: ControlEvent[];
  messages: Messages[];
  cases: Case[];
  /** What officers wrote, but for the cases. */
  review: CheckedLine[];
  warnings: string[];

  /** By `schemeKey`, as they stood on their last day. */
  schemes: Map<string, Scheme>;
  /** In a daily report: each day that is tested moment by moment, by ISIN and scheme. */

  strips: Map<string, Strip>;
}

export interface ReportRequest extends Omit<PeriodOptions, 'onDay'> {
  nowUs: EpochUs;
  /** The folders whose officers' notes and sign-offs are printed. */
  officerDirs: readonly string[];
  /** The review tells of the firm's controls and of other days, which a third party is not to see. */
  withoutReview?: boolean;
}

const TITLES = {
  day: 'Daily compliance report',
  month: 'Monthly compliance report',
  quarter: 'Quarterly compliance report',
  range: 'Compliance report',
};

export function titleOf(range: DateRange): Pick<ComplianceReport, 'title' | 'period'> {
  const { kind, name } = nameOfRange(range);
  return { title: TITLES[kind], period: name };
}

type Details = Pick<ComplianceReport, 'rules' | 'schemes' | 'differences' | 'strips'>;

export function noDetails(): Details {
  return { rules: [], schemes: new Map(), differences: [], strips: new Map() };
}

/** What a report takes from each day's evidence while that is in memory. */
export function addDetails(
  { rules, schemes, differences, strips }: Details,
  day: DayEvidence,
  results: SchemeDay[],
): void {
  const isFirst = rules.push(day.rules) === 1;
  if (!isFirst) strips.clear();
  day.obligations.forEach((evidence, index) => {
    const [{ obligation, venue }, ours] = [evidence, results[index]];
    if (!ours?.requiredSeconds) return;
    schemes.set(schemeKey(ours), obligation.scheme);
    if (venue) differences.push(...differingFigures(ours, venue).map((figure) => ({ ...ours, figure })));
    if (isFirst && ours.method === 'momentByMoment')
      strips.set(ours.isin + ours.scheme, certainStrip(evidence));
  });
}

/** Verifies every file that it rests on: a report must not vouch for what it has not checked. */
export async function complianceReport(
  records: RecordSet,
  request: ReportRequest,
): Promise<ComplianceReport> {
  const range = records.range(request);
  const inPeriod = ({ date }: { date: IsoDate }): boolean => date >= range.from && date <= range.to;
  const exemptions: EventOf<'exemption'>[] = [];
  const details = noDetails();
  const period: PeriodOptions = {
    ...request,
    onProgress: partOf(request.onProgress, 0, 0.2),
    onDay(day, results) {
      exemptions.push(...day.facts.exemptions.values());
      addDetails(details, day, results);
    },
  };
  const { evaluation, review, controls, messages } = request.withoutReview
    ? { evaluation: evaluateRecords(records, period), review: null, controls: [], messages: [] }
    : readReview(records, period);
  const files = records.files.filter(inPeriod);
  const { officerDirs } = request;
  const written = writtenAbout(records, officerDirs);
  const { name: firm, lei } = firmIdentity(records);
  const lines = reviewLines(
    records,
    written.filter(({ from: date }) => inPeriod({ date })),
  );
  const check = await checkPeriod(records, range, {
    officerDirs,
    onProgress: partOf(request.onProgress, 0.2, 1),
  });
  return {
    ...titleOf(range),
    firm,
    lei,
    participants: [...new Set(files.flatMap((file) => records.openingOf(file)?.participant ?? []))],
    mode: records.mode,
    producedUs: request.nowUs,
    evaluation,
    exemptions,
    ...details,
    ...check,
    dailyReview: review,
    controls,
    messages,
    cases: casesOf(written),
    review: checkLines(records, lines, findingsOf(check)),
    warnings: [...records.warnings],
  };
}
