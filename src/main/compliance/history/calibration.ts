// The past days that the cap estimate learns from. A report may come long after its day was sealed, or for a day
// that has no records at all, so reports are joined to the days only here.
import {
  sampleOf,
  withReport,
  type CalibrationSample,
} from '../../../shared/obligations/forecast/calibration-sample';
import type { IsoDate } from '../../../shared/market/dates';
import type { RecordSet } from '../../storage/records/record-set';
import type { SummaryPart } from '../../storage/records/summary';
import { studyFor } from '../../../shared/desk/state';
import { recordedTally } from '../../../shared/desk/quote-record';

const CALIBRATION_DAYS = 30;

export const samplesSummary: SummaryPart<CalibrationSample[]> = {
  // The name under which it is stored in sealed days.
  name: 'lessons',
  of: (desk) =>
    [...desk.terms].flatMap(([isin, { obligations }]) => {
      const instrument = desk.instrument(isin);
      return obligations.map((obligation) => {
        const tally = recordedTally(instrument.record, obligation, desk.state.nowUs);
        return withReport(sampleOf(studyFor(instrument, obligation), obligation, tally), instrument.venue);
      });
    }),
};

function withBookCaps(
  samples: CalibrationSample[],
  { facts }: RecordSet,
  date: IsoDate,
): CalibrationSample[] {
  const caps = facts.on(date, 'venueReport').flatMap(({ body }) => body.bookCaps ?? []);
  const hourly = new Map(caps.map((it) => [`${it.isin} ${it.scheme}`, it.hourly]));
  return samples.map((it) => ({ ...it, hourly: hourly.get(`${it.isin} ${it.scheme}`) ?? it.hourly }));
}

/** Oldest first. `unrecorded` stands for a day of which only the venue's report is known. */
export function calibrationDays(
  { records }: { records: RecordSet },
  { today, unrecorded }: { today: IsoDate; unrecorded: CalibrationSample[] },
): CalibrationSample[][] {
  const samplesOn = (date: IsoDate): CalibrationSample[] => {
    const [file] = records.tradingFilesOn(date);
    const samples =
      (file && records.summaryOf(file, samplesSummary)) ?? withBookCaps(unrecorded, records, date);
    const { venue } = records.factsOn(date);
    return samples.map((sample) => withReport(sample, venue.get(sample.isin)));
  };
  const dates = records.dates.filter((date) => date < today).slice(-CALIBRATION_DAYS);
  // The other readers go oldest first, so after an upgrade the threads share the days that need folding.
  return dates.reverse().map(samplesOn).reverse();
}
