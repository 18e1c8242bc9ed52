// The control events of some records, from their day files and their firm logs.
import type { Fact } from '../../../shared/audit/firm-log/fact';
import type { ControlEvent } from '../../../shared/audit/review/control-event';
import { CONTROL_ENTRY_KINDS, controlsOfEntries } from '../../../shared/audit/review/entry-controls';
import { controlsOfFacts } from '../../../shared/audit/review/fact-controls';
import { datesBetween, type IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { isTradingDay, nextTradingDay } from '../../../shared/rulebook/trading-days';
import type { DateRange, RecordSet } from '../../storage/records/record-set';
import type { RecordsOverview } from '../../../shared/audit/records/api';

/** As in the journal, what is done after the seal or on a holiday falls to the next trading day, so no review misses it. */
export function reviewDayOf(records: RecordSet): (fact: Fact) => IsoDate {
  const library = records.facts.library();
  return ({ venueUs, recordedUs, liftedFrom }) => {
    if (liftedFrom) return liftedFrom;
    const date = terminalDate(venueUs);
    const files = records.tradingFilesOn(date);
    const over =
      files.length > 0
        ? files.every(({ info }) => info.seal && info.seal.sealedUs < recordedUs)
        : !isTradingDay(date, library);
    return over ? nextTradingDay(date, library) : date;
  };
}

/** By day, and in each oldest first. */
export function controlEvents(records: RecordSet, { from, to }: DateRange): ControlEvent[] {
  const within = (date: IsoDate): IsoDate | null => (date >= from && date <= to ? date : null);
  const filed = records
    .holding(CONTROL_ENTRY_KINDS)
    .filter(({ date }) => within(date))
    .flatMap((file) => controlsOfEntries(file.info, records.entriesIn(file, CONTROL_ENTRY_KINDS)));
  const dayOf = reviewDayOf(records);
  const logged = controlsOfFacts(records.facts, (fact) => within(dayOf(fact)));
  return [...logged, ...filed].sort((a, b) => a.date.localeCompare(b.date) || a.atUs - b.atUs);
}

/** Newest first. A trading day with no records between two that have some needs a person most of all. */
export function reviewDates(records: RecordSet): RecordsOverview['reviewDates'] {
  const known = new Set(records.dates);
  const [first, last] = [[...known][0], [...known].at(-1)];
  const library = records.facts.library();
  const between =
    first && last ? datesBetween(first, last).filter((date) => isTradingDay(date, library)) : [];
  const changed = controlsOfFacts(records.facts, reviewDayOf(records)).map(({ date }) => date);
  const all = new Set([...known, ...between, ...changed, ...records.files.map(({ date }) => date)]);
  return [...all]
    .sort()
    .reverse()
    .map((date) => ({
      date,
      over: known.has(date) && records.tradingFilesOn(date).every(({ info }) => info.seal),
    }));
}
