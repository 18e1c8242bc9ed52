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
import { firmSetting } from '../../../shared/desk/firm-setting';
import { SettingsStore } from '../../storage/settings-store';
import { partOf } from '../../base/job';
import { evaluateRecords, type PeriodOptions } from '../../storage/records/evaluate-records';
import type { RecordSet } from '../../storage/records/record-set';
import { reviewLines } from '../review/review-journal';
import { checkPeriod, type PeriodCheck } from '../verify/period';
import { checkLines, findingsOf } from '../verify/sign-offs';
import type { SchemeDay } from '../../../shared/obligations/results';
import type { ReportedFigure } from '../../../shared/obligations/reported';
import type { Evaluation } from '../../../shared/obligations/first-results';
import type { Scheme } from '../../../shared/rulebook/schemes';
import { schemeKey } from '../../../shared/obligations/periods';

/** `capUnknown`: quoted with adequate sizes, but wider than what is known of the cap. */
export type StripReason = Reason | 'capUnknown';
export type Strip = (Span & { reason: StripReason })[];

/** One figure of a day on which the venue's report disagrees with ours. */
export type Difference = SchemeDay & { figure: ReportedFigure };

export interface ComplianceReport extends PeriodCheck {
  title: string;
  period: string;
  firm: string;
  participants: string[];
  mode: Mode;
  producedUs: EpochUs;
  evaluation: Evaluation;
  rules: DayRules[];
  exemptions: EventOf<'exemption'>[];
  differences: Difference[];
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
}

const TITLES = {
  day: 'Daily compliance report',
  month: 'Monthly compliance report',
  quarter: 'Quarterly compliance report',
  range: 'Compliance report',
};

/** A copy of the records has no settings, but the journal has every change to them. */
function firmName(records: RecordSet): string {
  const recorded = records.eventsOf(['settingChanged']).findLast(({ name }) => name === firmSetting.name);
  const name = firmSetting.schema.safeParse(recorded?.value).data?.name;
  return name || new SettingsStore(records.folders[0] ?? '', true).get(firmSetting).name;
}

/** Verifies every file that it rests on: a report must not vouch for what it has not checked. */
export function complianceReport(records: RecordSet, request: ReportRequest): ComplianceReport {
  const range = records.range(request);
  const { kind, name } = nameOfRange(range);
  const inPeriod = ({ date }: { date: IsoDate }): boolean => date >= range.from && date <= range.to;
  const rules: DayRules[] = [];
  const exemptions: EventOf<'exemption'>[] = [];
  const strips = new Map<string, Strip>();
  const schemes = new Map<string, Scheme>();
  const differences: Difference[] = [];
  const evaluation = evaluateRecords(records, {
    ...request,
    onProgress: partOf(request.onProgress, 0, 0.2),
    onDay(day, results) {
      rules.push(day.rules);
      exemptions.push(...day.facts.exemptions.values());
      day.obligations.forEach((evidence, index) => {
        const [{ obligation, venue }, ours] = [evidence, results[index]];
        if (!ours?.requiredSeconds) return;
        schemes.set(schemeKey(ours), obligation.scheme);
        if (venue) differences.push(...differingFigures(ours, venue).map((figure) => ({ ...ours, figure })));
        if (kind === 'day' && ours.method === 'momentByMoment')
          strips.set(ours.isin + ours.scheme, certainStrip(evidence));
      });
    },
  });
  const files = records.files.filter(inPeriod);
  const { officerDirs } = request;
  const lines = reviewLines(records, officerDirs).filter(inPeriod);
  const check = checkPeriod(records, range, { officerDirs, onProgress: partOf(request.onProgress, 0.2, 1) });
  return {
    title: TITLES[kind],
    period: name,
    firm: firmName(records),
    participants: [...new Set(files.flatMap((file) => records.openingOf(file)?.participant ?? []))],
    mode: records.mode,
    producedUs: request.nowUs,
    evaluation,
    rules,
    exemptions,
    differences,
    schemes,
    ...check,
    review: checkLines(records, lines, findingsOf(check)),
    warnings: [...records.warnings],
    strips,
  };
}
