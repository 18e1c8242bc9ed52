// Which days a run reports on, and which have no records that should.
import { addDays, datesBetween, type IsoDate } from '../../../shared/market/dates';
import { terminalDate, type EpochUs } from '../../../shared/market/time';
import { rulebooksOn } from '../../../shared/rulebook/day-rules';
import { phaseStartOf } from '../../../shared/rulebook/hours';
import { isTradingDay } from '../../../shared/rulebook/trading-days';
import { importsOnRecord } from '../../compliance/imports/list';
import type { RecordSet } from '../../storage/records/record-set';
import type { RunState } from './state';

/** A quarter's log must not become sixty mails. */
const MAX_DAYS = 5;

export interface DueDays {
  dates: IsoDate[];
  /** Due as well, but too many. */
  passedOver: IsoDate[];
  /** What the state should hold once they are reported. */
  imports: RunState['imports'];
}

/** The latest day, any since the last run, and any that an import has changed. With no news, those of the last run. */
export function dueDays(records: RecordSet, state: RunState): DueDays {
  const recorded = records.dates;
  const onRecord = importsOnRecord(records.facts);
  const changed = onRecord.filter(({ id, withdrawn }) => state.imports[id] !== !withdrawn);
  const last = state.dates.at(-1);
  const news = recorded.filter(
    (date) => (last && date > last) || changed.some(({ from, to }) => from <= date && date <= to),
  );
  const wanted = new Set([...(news.length > 0 ? news : state.dates), recorded.at(-1)]);
  const due = recorded.filter((date) => wanted.has(date));
  return {
    dates: due.slice(-MAX_DAYS),
    passedOver: due.slice(0, -MAX_DAYS),
    imports: Object.fromEntries(onRecord.map(({ id, withdrawn }) => [id, !withdrawn])),
  };
}

/** Trading days that have closed since the last on record. A log that stops coming must not pass for a quiet day. */
export function missingDays(records: RecordSet, nowUs: EpochUs): IsoDate[] {
  const last = records.dates.at(-1);
  if (!last || records.mode === 'practice') return [];
  const library = records.facts.library();
  const today = terminalDate(nowUs);
  const closed = nowUs >= phaseStartOf({ date: today, rulebooks: rulebooksOn(library, today) }, 'closed');
  const through = closed ? today : addDays(today, -1);
  return datesBetween(addDays(last, 1), through).filter((date) => isTradingDay(date, library));
}
