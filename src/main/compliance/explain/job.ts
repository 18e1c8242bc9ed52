import type { Explanation } from '../../../shared/compliance/explain/api';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { ObligationName } from '../../../shared/obligations/caps';
import { explanationOf, noObligation } from '../../../shared/compliance/explain/explanation';
import type { Job } from '../../base/job';
import { RecordSet } from '../../storage/records/record-set';
import { FirmDay } from '../../storage/records/firm-day';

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
    const day = new FirmDay(records, date);
    if (!day.hasQuotes)
      throw new InputError(
        `No quotes are on record for ${date}. Import that day's quote log to see its working.`,
      );
    const evidence = day.instruments.find((it) => it.obligation.listing.isin === isin);
    if (!evidence) throw noObligation(day.rules, isin);
    return explanationOf(day.monitor(evidence), obligation);
  },
};
