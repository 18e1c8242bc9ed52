import type { Explanation } from '../../../shared/compliance/explain/api';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { explanationOf, noObligation } from '../../../shared/compliance/explain/explanation';
import type { Job } from '../../base/job';
import { RecordSet } from '../../storage/records/record-set';
import { FirmDay } from '../../storage/records/firm-day';

interface Question {
  folders: readonly string[];
  mode: Mode;
  date: IsoDate;
  isin: string;
  scheme: string | undefined;
}

export const explainPastDay: Job<Question, Explanation> = {
  entry: 'why',
  run({ folders, mode, date, isin, scheme }) {
    const records = new RecordSet(folders, mode);
    const day = new FirmDay(records, date);
    if (!day.hasQuotes)
      throw new InputError(
        `No quotes are on record for ${date}. Import that day's quote log to see its working.`,
      );
    const monitor = day.monitor(isin);
    if (!monitor) throw noObligation(day.rules, isin);
    return explanationOf(monitor, scheme);
  },
};
