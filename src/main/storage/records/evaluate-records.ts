import { InputError } from '../../../shared/base/errors';
import { datesBetween, daysBetween } from '../../../shared/market/dates';
import type { SchemeDay } from '../../../shared/obligations/results';
import type { Progress } from '../../base/job';
import { FirmDay, type DayOptions } from './firm-day';
import type { DateRange, RecordSet } from './record-set';
import { evaluationOf, type Evaluation } from '../../../shared/obligations/first-results';

const MAX_DAYS = 3660;

export interface PeriodOptions extends Partial<DateRange>, DayOptions {
  onProgress?: Progress;
  /** Sees each day that has an obligation, with its figures. */
  onDay?(day: FirmDay, results: SchemeDay[]): void;
}

/** The figures of a period. A day without records is unobserved, unless an import or the venue speaks for it. */
export function evaluateRecords(records: RecordSet, options: PeriodOptions = {}): Evaluation {
  const range = records.range(options);
  if (daysBetween(range.from, range.to) > MAX_DAYS)
    throw new InputError(`${range.from} to ${range.to} is more than ten years. Choose a shorter period`);
  const dates = datesBetween(range.from, range.to);
  const days = dates.flatMap((date, index) => {
    options.onProgress?.(index, dates.length);
    const day = new FirmDay(records, date, { ...options, withIdle: true });
    const results = day.figures();
    if (results.length > 0) options.onDay?.(day, results);
    return results;
  });
  return evaluationOf(days, range);
}
