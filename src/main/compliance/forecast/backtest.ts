// What `bestfive backtest` works out, from a log of books or from records.
import { groupBy } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { counted } from '../../../shared/base/words';
import { studyFor } from '../../../shared/desk/state';
import type { IsoDate } from '../../../shared/market/dates';
import type { QuoteChange } from '../../../shared/market/quote';
import {
  backtest,
  scoreOf,
  type EstimateScore,
  type PastEstimate,
  type StudiedDay,
} from '../../../shared/obligations/forecast/backtest';
import { BookLog, hasBook, type StudiedCap } from '../../../shared/obligations/forecast/book-log';
import { readBook, type BookReading } from '../../../shared/obligations/forecast/book-reading';
import { CALIBRATION_DAYS } from '../../../shared/obligations/forecast/calibration';
import { readingAt, SCORED_AT, withReport } from '../../../shared/obligations/forecast/calibration-sample';
import { obligationsOn } from '../../../shared/obligations/obligation';
import { rulebooksOn, rulesOn, type RuleLibrary } from '../../../shared/rulebook/day-rules';
import { listingsOn } from '../../../shared/rulebook/listing';
import type { RecordSet } from '../../storage/records/record-set';
import { restoreDesk } from '../../storage/records/snapshots';
import { libraryOf, otherFilesOptions, type EvaluateOptions } from '../evaluate/evaluate';
import { forEachBook, readBookLog } from '../files/book-log';
import { ChangeStore } from '../files/change-store';
import { readQuoteLog } from '../files/quote-log';
import type { FileRef } from '../files/source';
import { readVenueReport, type VenueReportRow } from '../files/venue-report';
import { booksFileOn, samplesOn } from '../history/calibration';
import { nameOf } from '../files/open';

export interface BacktestOptions extends Omit<EvaluateOptions, 'peers' | 'exemptions' | 'country'> {
  quotes?: string;
  /** HH:MM, by each market's clock. */
  at?: string;
  history?: boolean;
}

export interface Backtest {
  at: string;
  history: boolean;
  estimates: PastEstimate[];
  score: EstimateScore | null;
  notes: string[];
}

function withReports(day: StudiedDay, reports: Map<string, VenueReportRow[]>): StudiedDay {
  const caps = day.caps.map((it) => ({
    ...it,
    sample: withReport(it.sample, reports.get(day.date + it.sample.isin)),
  }));
  return { ...day, caps };
}

function resultOf(
  studied: readonly StudiedDay[],
  report: readonly VenueReportRow[],
  { at = SCORED_AT, history = true, from }: BacktestOptions,
  notes: string[],
): Backtest {
  const reports = groupBy(report, ({ date, isin }) => date + isin);
  const days = studied.map((day) => withReports(day, reports));
  const estimates = backtest(days, { history, from });
  const booked = days
    .filter(({ date }) => date >= (from ?? ''))
    .flatMap(({ caps }) => caps.filter(hasBook)).length;
  if (booked === 0)
    notes.push('The period has no book of an instrument whose cap depends on the other makers.');
  else if (booked > estimates.length)
    notes.push(
      `${counted(booked - estimates.length, 'cap')} had no estimate: the book had shown too little by ${at}, and no earlier report was used.`,
    );
  return { at, history, estimates, score: scoreOf(estimates), notes };
}

function studiedFromLogs(
  date: IsoDate,
  library: RuleLibrary,
  at: string,
  { books, quotes }: Record<'books' | 'quotes', ChangeStore>,
): StudiedDay {
  const obligations = rulebooksOn(library, date).length > 0 ? obligationsOn(rulesOn(library, date)) : [];
  const caps = [...groupBy(obligations, (it) => it.listing.isin)].flatMap(([isin, own]) => {
    const changes: QuoteChange[] = [];
    quotes.forEach(date, isin, (change) => changes.push(change));
    const log = new BookLog(own, changes, own[0].listing.instantOf(at));
    forEachBook(books, date, isin, (book) => log.add(book));
    return log.finish();
  });
  return { date, caps };
}

export function backtestLog(file: FileRef, options: BacktestOptions = {}): Backtest {
  const { at = SCORED_AT, from, to } = options;
  if (from && to && from > to) throw new InputError(`the period from ${from} to ${to} ends before it starts`);
  const notes: string[] = [];
  // Days before `from` still calibrate.
  const logOptions = { ...options, from: undefined, onNote: (note: string) => void notes.push(note) };
  const library = libraryOf(options, otherFilesOptions(logOptions));
  const reading = { ...otherFilesOptions(logOptions), library };
  const report = options.venueReport ? readVenueReport(options.venueReport, reading) : [];
  const stores = { books: new ChangeStore(), quotes: new ChangeStore() };
  try {
    const { span } = readBookLog(file, library, logOptions, stores.books);
    if (!span) throw new InputError(`${nameOf(file, {})}: the log has no rows`);
    if (options.quotes)
      readQuoteLog(
        options.quotes,
        library,
        logOptions,
        (...change) => stores.quotes.add(...change),
        stores.quotes,
      );
    const dates = [...new Set([...stores.books.dates(), ...report.map(({ date }) => date)])].sort();
    const days = dates
      .filter((date) => date <= (to ?? date))
      .map((date) => studiedFromLogs(date, library, at, stores));
    return resultOf(days, report, options, notes);
  } finally {
    stores.books.close();
    stores.quotes.close();
  }
}

/** By ISIN and scheme, from the desk as it stood at that time. Null where no workstation recorded the day. */
function recordedReadings(
  records: RecordSet,
  date: IsoDate,
  at: string,
): Map<string, BookReading | null> | null {
  const file = booksFileOn(records, date);
  const rules = file && records.openingOf(file)?.rules;
  if (!file || !rules) return null;
  return records.read(file, (reader) => {
    const readings = new Map<string, BookReading | null>();
    for (const [atUs, listings] of groupBy(listingsOn(rules), (it) => it.instantOf(at))) {
      const desk = restoreDesk(reader, { toPosition: reader.positionAt(atUs) })?.desk;
      if (!desk) continue;
      for (const { isin } of listings)
        for (const it of desk.obligations(isin))
          readings.set(isin + it.scheme.id, readBook(studyFor(desk.instrument(isin), it), it, atUs));
    }
    return readings;
  });
}

function studiedFromRecords(records: RecordSet, date: IsoDate, at: string | null): StudiedDay {
  const samples = samplesOn(records, date);
  if (at === null) return { date, caps: samples.map((sample) => ({ sample, reading: null })) };
  const readings = recordedReadings(records, date, at);
  const caps = samples.map((sample): StudiedCap => {
    const reading = readings ? readings.get(sample.isin + sample.scheme) : readingAt(sample, at);
    return { sample, reading: reading ?? null };
  });
  return { date, caps };
}

export function backtestRecords(records: RecordSet, options: BacktestOptions = {}): Backtest {
  const { at = SCORED_AT } = options;
  const { from, to } = records.range(options);
  const notes: string[] = [];
  const reading = {
    ...options,
    library: records.facts.library(to),
    onNote: (note: string) => void notes.push(note),
  };
  const report = options.venueReport ? readVenueReport(options.venueReport, reading) : [];
  const dates = [...new Set([...records.dates, ...report.map(({ date }) => date)])].sort();
  const days = [
    ...dates.filter((date) => date < from).slice(-CALIBRATION_DAYS),
    ...dates.filter((date) => date >= from && date <= to),
  ].map((date) => studiedFromRecords(records, date, date < from ? null : at));
  return resultOf(days, report, { ...options, from }, notes);
}
