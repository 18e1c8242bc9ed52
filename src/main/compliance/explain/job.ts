import type { Explanation } from '../../../shared/compliance/explain/api';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { ObligationName } from '../../../shared/obligations/caps';
import { explanationOf } from '../../../shared/compliance/explain/explanation';
import type { Job } from '../../base/job';
import { pastDesk } from '../../storage/records/past-desk';
import { RecordSet } from '../../storage/records/record-set';

interface Question {
  folders: readonly string[];
  mode: Mode;
  date: IsoDate;
  isin: string;
  obligation: ObligationName;
}

export const explainPastDay: Job<Question, Explanation> = {
  entry: 'why',
  run({ folders, mode, date, isin, obligation }) {
    const records = new RecordSet(folders, mode);
    const desk = pastDesk(records, date);
    if (!desk)
      throw new InputError(
        `No quotes are on record for ${date}. Import that day's quote log to see its working.`,
      );
    const explanation = explanationOf(desk, isin, obligation);
    if (records.tradingFilesOn(date).length < 2) return explanation;
    return {
      ...explanation,
      why: `${explanation.why} This is what the first workstation saw; reports merge them all.`,
    };
  },
};
