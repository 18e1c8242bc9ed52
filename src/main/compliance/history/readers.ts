// What the terminal asks of past days. Each runs on a worker thread.
import { withoutBulk, type Fact } from '../../../shared/audit/firm-log/fact';
import type { ReportedDay } from '../../../shared/compliance/standings/api';
import { groupBy } from '../../../shared/base/collections';
import { datesBetween, monthOf, type IsoDate, type Period } from '../../../shared/market/dates';
import type { SchemeDay, ObligationVerdict } from '../../../shared/obligations/results';
import {
  firmVerdict,
  quarterBook,
  type QuarterBook,
} from '../../../shared/compliance/standings/quarter-book';
import {
  activityOf,
  summedActivity,
  type InstrumentActivity,
} from '../../../shared/compliance/conduct/quarter-edits';
import {
  countDifferences,
  reconcile,
  type Reconciliation,
} from '../../../shared/compliance/reconciliation/reconciliation';
import { BUILT_IN_RULES, type DayRules } from '../../../shared/rulebook/day-rules';
import type { RuleChange } from '../../../shared/compliance/rule-changes/events';
import { dayPreview, rulesHadItHeld, type DayPreview } from '../../../shared/compliance/rule-changes/preview';
import { FirmDay, type DayOptions } from '../../storage/records/firm-day';
import type { RecordSet } from '../../storage/records/record-set';
import type { SummaryPart } from '../../storage/records/summary';
import { figuresOf, type Evidence } from '../../../shared/obligations/evidence';
import { fullestFirst } from '../../storage/records/sources';
import { calibration, trackRecord } from './calibration';
import { hoursOf } from '../../../shared/obligations/sums';
import type { SchemePeriod } from '../../../shared/rulebook/schemes';
import type { Carried } from '../../../shared/obligations/forecast/types';
import { banksHours } from '../../../shared/obligations/obligation';
import { periodOf } from '../../../shared/obligations/periods';
import { carriedPeriod } from '../../../shared/compliance/standings/standings';
import { fillBooks } from './fill-books';

const PREVIEW_DAYS = 6;
const FIRST_RULED_DAY = BUILT_IN_RULES.rulebooks.map(({ validFrom }) => validFrom).sort()[0] ?? '';

export const activitySummary: SummaryPart<InstrumentActivity[]> = { name: 'activity', of: activityOf };

/** `progress` throws once the job is cancelled. */
export interface Reading {
  records: RecordSet;
  progress(): void;
}

/** Days up to `through` are past. `today` is left out, because the live desk has it. */
interface Horizon {
  through: IsoDate;
  today: IsoDate | null;
}

function* daysOf({ records, progress }: Reading, period: Period, today: IsoDate | null): Generator<FirmDay> {
  const known = new Set(records.dates);
  for (const date of datesBetween(period.first, period.last)) {
    progress();
    if (date !== today && (date >= FIRST_RULED_DAY || known.has(date))) yield new FirmDay(records, date);
  }
}

function scoredDays(reading: Reading, period: Period, today: IsoDate | null): SchemeDay[] {
  return Array.from(daysOf(reading, period, today), (day) => day.figures()).flat();
}

/** Each workstation is sent all of the firm's reports, so one speaks for all. Null where none recorded the day. */
function activity({ records }: Reading, date: IsoDate): InstrumentActivity[] | null {
  const [file] = records.tradingFilesOn(date).sort(fullestFirst);
  return file ? records.summaryOf(file, activitySummary) : null;
}

export interface PastQuarter {
  book: QuarterBook;
  reports: ReportedDay[];
  activity: InstrumentActivity[];
  daysWithoutEdits: number;
  warnings: string[];
}

function quarter(reading: Reading, { period, through, today }: Horizon & { period: Period }): PastQuarter {
  const days: SchemeDay[] = [];
  const reports: ReportedDay[] = [];
  const activities: (InstrumentActivity[] | null)[] = [];
  for (const day of daysOf(reading, period, today)) {
    const rows = day.figures();
    days.push(...rows);
    if (day.date > through) continue;
    if (day.facts.venue.size > 0)
      reports.unshift({ date: day.date, differences: countDifferences(day, rows) });
    if (rows.length > 0) activities.push(activity(reading, day.date));
  }
  return {
    book: quarterBook(days, through),
    reports,
    activity: summedActivity(activities.flatMap((rows) => rows ?? [])),
    daysWithoutEdits: activities.filter((rows) => !rows).length,
    warnings: [...reading.records.warnings],
  };
}

/** By ISIN and scheme, for the schemes whose hours bank. One with no other working day in its period is absent. */
function carried(
  reading: Reading,
  { today, over, isins }: { today: IsoDate; over: SchemePeriod; isins: string[] },
): Record<string, Record<string, Carried>> {
  const wanted = new Set(isins);
  const counts = ({ obligation: { listing, scheme } }: Evidence): boolean =>
    banksHours(scheme) && (scheme.period === 'quarter' || listing.rules.date.startsWith(today.slice(0, 7)));
  const days = Array.from(daysOf(reading, periodOf(over, today), today), (day) =>
    day
      .obligationsIn(day.rules.instruments.filter(({ isin }) => wanted.has(isin)))
      .filter(counts)
      .map(figuresOf),
  );
  const found: Record<string, Record<string, Carried>> = {};
  for (const own of groupBy(days.flat(), (day) => day.isin + day.scheme).values()) {
    const past = hoursOf(own.filter(({ date }) => date < today));
    (found[own[0].isin] ??= {})[own[0].scheme] = carriedPeriod(
      past,
      hoursOf(own.filter(({ date }) => date > today)),
    );
  }
  return found;
}

function monthVerdicts(reading: Reading, months: string[]): { month: string; verdict: ObligationVerdict }[] {
  return months.map((month) => ({
    month,
    verdict: firmVerdict(scoredDays(reading, monthOf(`${month}-01`), null)),
  }));
}

function reconciliation({ records }: Reading, date: IsoDate): Reconciliation | null {
  if (records.factsOn(date).venue.size === 0) return null;
  return reconcile(new FirmDay(records, date));
}

function rules({ records }: Reading, date: IsoDate): DayRules {
  return new FirmDay(records, date).rules;
}

function preview({ records, progress }: Reading, change: RuleChange): DayPreview[] {
  const hadItHeld: DayOptions = { changeRules: (held) => rulesHadItHeld(held, change) };
  const days: DayPreview[] = [];
  for (const date of records.dates.reverse()) {
    progress();
    const day = new FirmDay(records, date);
    if (day.hasQuotes)
      days.push(dayPreview(date, day.figures(), new FirmDay(records, date, hadItHeld).figures()));
    if (days.length === PREVIEW_DAYS) break;
  }
  return days;
}

/** For a review, which keeps them in memory and reads no bulky body itself. */
function standingFacts({ records }: Reading): Fact[] {
  return records.facts.all.map(withoutBulk);
}

export const READERS = {
  standingFacts,
  quarter,
  carried,
  monthVerdicts,
  activity,
  reconciliation,
  rules,
  preview,
  calibration,
  trackRecord,
  fillBooks,
};
