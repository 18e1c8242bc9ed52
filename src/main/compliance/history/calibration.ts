// The past days that the cap estimate learns from. A report may come long after its day was sealed, or for a day
// that has no records at all, so reports are joined to the days only here.
import { studyFor } from '../../../shared/desk/state';
import type { IsoDate } from '../../../shared/market/dates';
import { unpackReading } from '../../../shared/obligations/forecast/book-reading';
import {
  calibrate,
  CALIBRATION_DAYS,
  type Calibration,
} from '../../../shared/obligations/forecast/calibration';
import {
  isEstimated,
  sampleOf,
  withReport,
  type CalibrationSample,
} from '../../../shared/obligations/forecast/calibration-sample';
import { obligationsOn } from '../../../shared/obligations/obligation';
import { rulebooksOn } from '../../../shared/rulebook/day-rules';
import type { RecordedFile } from '../../storage/records/day-files';
import type { RecordSet } from '../../storage/records/record-set';
import { fullestFirst } from '../../storage/records/sources';
import type { SummaryPart } from '../../storage/records/summary';
import {
  TRACKED_REPORTS,
  trackRecordOf,
  type TrackRecord,
} from '../../../shared/obligations/forecast/track-record';

export const samplesSummary: SummaryPart<CalibrationSample[]> = {
  // The name under which it is stored in sealed days.
  name: 'lessons',
  of: (desk) =>
    [...desk.terms].flatMap(([isin, { obligations }]) => {
      const instrument = desk.instrument(isin);
      return obligations
        .filter(isEstimated)
        .map((it) => withReport(sampleOf(it, studyFor(instrument, it)), instrument.venue));
    }),
};

/** Of a day that no workstation recorded. Only the practice market's simulated past has readings. */
function unrecordedSamples(records: RecordSet, date: IsoDate): CalibrationSample[] {
  const { facts } = records;
  if (rulebooksOn(facts.library(date), date).length === 0) return [];
  const books = facts.on(date, 'venueReport').flatMap(({ body }) => body.bookCaps ?? []);
  const readings = new Map(books.map((it) => [`${it.isin} ${it.scheme}`, it.readings]));
  // The venue has a cap whatever holidays the firm has.
  return obligationsOn({ ...facts.rulesOn(date), country: undefined })
    .filter(isEstimated)
    .map((obligation) => {
      const sample = sampleOf(obligation);
      const packed = readings.get(`${sample.isin} ${sample.scheme}`) ?? [];
      return { ...sample, readings: packed.map(unpackReading) };
    });
}

/** Every workstation sees the same books, so the one that saw most speaks for all. */
export function booksFileOn(records: RecordSet, date: IsoDate): RecordedFile | undefined {
  return records.tradingFilesOn(date).sort(fullestFirst)[0];
}

export function samplesOn(records: RecordSet, date: IsoDate): CalibrationSample[] {
  const file = booksFileOn(records, date);
  const samples = (file && records.summaryOf(file, samplesSummary)) ?? unrecordedSamples(records, date);
  const { venue } = records.factsOn(date);
  return samples.map((sample) => withReport(sample, venue.get(sample.isin)));
}

export function calibration({ records }: { records: RecordSet }, today: IsoDate): Calibration {
  const dates = records.dates.filter((date) => date < today).slice(-CALIBRATION_DAYS);
  // The other readers go oldest first, so after an upgrade the threads share the days that need folding.
  const newestFirst = dates.reverse().map((date) => samplesOn(records, date));
  return calibrate(newestFirst.reverse());
}

export function trackRecord({ records }: { records: RecordSet }, through: IsoDate): TrackRecord | null {
  const dates = records.dates.filter((date) => date <= through);
  const reported: IsoDate[] = [];
  for (const date of dates.toReversed()) {
    if (records.factsOn(date).venue.size > 0 && reported.unshift(date) === TRACKED_REPORTS) break;
  }
  const [from] = reported;
  if (!from) return null;
  const days = dates.slice(Math.max(0, dates.indexOf(from) - CALIBRATION_DAYS));
  return trackRecordOf(
    days.map((date) => ({ date, samples: samplesOn(records, date) })),
    from,
  );
}
