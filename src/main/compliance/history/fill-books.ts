import { getOrCreate } from '../../../shared/base/collections';
import { finish } from '../../../shared/base/steps';
import { datesBetween, type IsoDate } from '../../../shared/market/dates';
import type { DatedFeeTerms } from '../../../shared/trading/costs/fees';
import { addDay, newFillBook, type FillBook } from '../../../shared/trading/costs/totals';
import { markedDays } from '../../storage/records/marked-days';
import type { RecordSet } from '../../storage/records/record-set';

export interface FillBooks {
  /** Oldest first. */
  byMonth: Map<string, FillBook>;
  warnings: string[];
}

export function fillBooks(
  { records, progress }: { records: RecordSet; progress(): void },
  { first, last, terms }: { first: IsoDate; last: IsoDate; terms: DatedFeeTerms[] },
): FillBooks {
  const byMonth = new Map<string, FillBook>();
  for (const day of markedDays(records, datesBetween(first, last))) {
    progress();
    finish(addDay(getOrCreate(byMonth, day.date.slice(0, 7), newFillBook), day, terms));
  }
  return { byMonth, warnings: [...records.warnings] };
}
