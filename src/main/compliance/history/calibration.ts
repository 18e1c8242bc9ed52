// The past days that the cap estimate learns from. A report may come long after its day was sealed, or for a day
// that has no records at all, so reports are joined to the days only here.
import { lessonOf, withReport, type Lesson } from '../../../shared/obligations/forecast/lesson';
import type { IsoDate } from '../../../shared/market/dates';
import { tallyAt } from '../../../shared/obligations/ledger';
import type { RecordSet } from '../../storage/records/record-set';
import type { SummaryPart } from '../../storage/records/summary';

const CALIBRATION_DAYS = 30;

export const lessonsSummary: SummaryPart<Lesson[]> = {
  name: 'lessons',
  of: (desk) =>
    [...desk.terms].flatMap(([isin, { obligation }]) => {
      const { study, record, venue } = desk.instrument(isin);
      if (!obligation) return [];
      return withReport(
        lessonOf(study, obligation, tallyAt(record.ledger, obligation, desk.state.nowUs)),
        venue,
      );
    }),
};

/** Oldest first. `unrecorded` stands for a day of which only the venue's report is known. */
export function calibrationDays(
  { records }: { records: RecordSet },
  { today, unrecorded }: { today: IsoDate; unrecorded: Lesson[] },
): Lesson[][] {
  const lessonsOn = (date: IsoDate): Lesson[] => {
    const [file] = records.tradingFilesOn(date);
    const lessons = (file && records.summaryOf(file, lessonsSummary)) ?? unrecorded;
    const { venue } = records.factsOn(date);
    return lessons.map((lesson) => withReport(lesson, venue.get(lesson.isin)));
  };
  const dates = records.dates.filter((date) => date < today).slice(-CALIBRATION_DAYS);
  // The other readers go oldest first, so after an upgrade the threads share the days that need folding.
  return dates.reverse().map(lessonsOn).reverse();
}
