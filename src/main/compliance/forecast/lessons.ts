// The past days that the cap estimate learns from. A report may come long after its day was sealed, or for a day
// that has no records at all, so reports are joined to the days only here.
import type { Desk } from '../../../shared/desk/desk';
import { Calibration } from '../../../shared/obligations/forecast/calibration';
import { emptyLesson, lessonOf, withReport, type Lesson } from '../../../shared/obligations/forecast/lesson';
import type { IsoDate } from '../../../shared/market/dates';
import { tallyAt } from '../../../shared/obligations/ledger';
import type { RecordSet } from '../../storage/records/record-set';
import { readSummary, type SummaryPart } from '../../storage/records/summary';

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

function lessonsOn(records: RecordSet, date: IsoDate, today: Desk): Lesson[] {
  const [file] = records.tradingFilesOn(date);
  const recorded = file && records.read(file, (reader) => readSummary(reader, lessonsSummary));
  const lessons = recorded ?? [...today.terms.values()].map(({ listing }) => emptyLesson(listing));
  const { venue } = records.factsOn(date);
  return lessons.map((lesson) => withReport(lesson, venue.get(lesson.isin)));
}

export function calibrationFor(records: RecordSet, today: Desk): Calibration {
  const dates = records.dates.filter((date) => date < today.date).slice(-CALIBRATION_DAYS);
  return new Calibration(dates.map((date) => lessonsOn(records, date, today)));
}
