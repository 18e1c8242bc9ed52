// Gathers from the records what the review is made of, while the period is being scored.
import type { ControlEvent } from '../../../shared/audit/review/control-event';
import type { Review, ReviewItem } from '../../../shared/audit/review/review';
import { orderToTradeSetting } from '../../../shared/compliance/conduct/order-to-trade';
import { exemptionCases } from '../../../shared/compliance/exemptions/exemptions';
import { addDays, datesBetween, quarterOf, type IsoDate } from '../../../shared/market/dates';
import type { Instrument } from '../../../shared/market/instrument';
import { exemptionsOf, figuresOf } from '../../../shared/obligations/evidence';
import type { Evaluation } from '../../../shared/obligations/first-results';
import { obligationsOn } from '../../../shared/obligations/obligation';
import type { SchemeDay } from '../../../shared/obligations/results';
import { rulebooksOn } from '../../../shared/rulebook/day-rules';
import { activitySummary } from '../../compliance/history/readers';
import { evaluateRecords, type PeriodOptions } from '../../storage/records/evaluate-records';
import { FirmDay } from '../../storage/records/firm-day';
import type { RecordSet } from '../../storage/records/record-set';
import { controlEvents } from './control-events';
import type { Messages } from './control-items';
import { dailyReview, type ReviewInput } from './daily-review';
import { figureItems } from './figure-items';
import { settingByDay } from './recorded-settings';

const NOT_BEGUN = { untilUs: 0, unobserved: [], imported: [], changes: () => [], halts: () => [] };

/** Whatever was quoted on it later, so that a past day's review does not change with hindsight. */
function dayToCome(records: RecordSet, date: IsoDate): SchemeDay[] {
  const exemptions = exemptionsOf(records.facts.exemptionsOn(date).map(({ body }) => body));
  return obligationsOn(records.rulesOn(date), exemptions.accepted).map((obligation) =>
    figuresOf({ obligation, exemptions, quoting: NOT_BEGUN, venue: null, peers: [] }),
  );
}

/** Null for a period that lies after all the records. */
function quarterToDate(
  records: RecordSet,
  { from, to, schemeDays }: Evaluation,
  options: PeriodOptions,
): ReviewInput['toDate'] {
  const known = records.dates;
  const through = [to, known.at(-1) ?? ''].sort()[0] ?? '';
  if (through < from) return null;
  const { first, last } = quarterOf(through);
  const library = records.facts.library();
  const outside = (start: IsoDate, end: IsoDate): IsoDate[] =>
    datesBetween(first, last).filter(
      (date) => date >= start && date <= end && rulebooksOn(library, date).length > 0,
    );
  const earlier = outside(first, addDays(from, -1)).flatMap((date) => {
    // It lets the job be cancelled.
    options.onProgress?.(1, 1);
    return new FirmDay(records, date).figures();
  });
  const reviewed = schemeDays.filter(({ date }) => date >= first && date <= through);
  const later = outside(addDays(through, 1), last).flatMap((date) => dayToCome(records, date));
  return { quarter: [...earlier, ...reviewed, ...later], through };
}

interface Reviewed {
  evaluation: Evaluation;
  review: Review;
  controls: ControlEvent[];
  messages: Messages[];
}

export function readReview(records: RecordSet, options: PeriodOptions): Reviewed {
  const items: ReviewItem[] = [];
  const messages: Messages[] = [];
  const instruments = new Map<string, Instrument>();
  const limitsOn = settingByDay(records, orderToTradeSetting);
  const evaluation = evaluateRecords(records, {
    ...options,
    onDay(day, figures) {
      const { date, rules, fullest } = day;
      options.onDay?.(day, figures);
      items.push(...figureItems(day, figures));
      for (const instrument of rules.instruments) instruments.set(instrument.isin, instrument);
      const counts = rules.rulebooks.find((it) => it.orderCounts)?.orderCounts;
      if (!counts || !day.hasQuotes) return;
      // Each workstation is sent all of the firm's reports, so one speaks for all.
      const activity = fullest ? records.summaryOf(fullest.file, activitySummary) : null;
      messages.push({ date, activity, counts, limits: limitsOn(date) });
    },
  });
  const controls = controlEvents(records, evaluation);
  const review = dailyReview({
    evaluation,
    figureItems: items,
    toDate: quarterToDate(records, evaluation, options),
    instruments: instruments.values(),
    controls,
    exemptions: exemptionCases(records.facts.of('exemption')),
    messages,
  });
  return { evaluation, review, controls, messages };
}
