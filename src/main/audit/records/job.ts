// Everything that the Records screen asks for is read on a thread of its own.
import type { z } from 'zod';
import type { addNote, EntryPlace, RecordsTask, Search, signDayOff } from '../../../shared/audit/records/api';
import type { EpochUs } from '../../../shared/market/time';
import type { Job, Progress } from '../../base/job';
import { lifeOf } from './life';
import { overviewOf, reviewOverview } from './overview';
import { copyFirmLog } from '../../storage/firm-log/copy';
import { targetFolder } from '../../storage/journal/copy';
import { RecordSet } from '../../storage/records/record-set';
import { recordReview } from '../review/review-journal';
import { searchFolders } from './search';
import type { saveCase } from '../../../shared/audit/review/api';
import type { IsoDate } from '../../../shared/market/dates';
import { DayIndex } from '../../storage/index/day-index';
import { casesAbout, recordCaseStep } from '../review/case-steps';
import type { Codes } from '../reports/export-identity';
import { withReviewed, type FirmScope } from './reviewed-records';
import { reviewOfDay, signOff } from '../review/sign-off';

export interface Scope extends FirmScope {
  folders: readonly string[];
  /** The user's own folder. */
  dataDir: string;
  outputDir: string;
  nowUs: EpochUs;
  /** From the user's own settings, for records that lack them. */
  codes?: Codes;
}

const recordsIn = ({ folders, mode }: Scope): RecordSet => new RecordSet(folders, mode);

const indexedRecordsIn = ({ folders, mode, dataDir }: Scope): RecordSet =>
  new RecordSet(folders, mode, [], { index: new DayIndex(dataDir, mode) });

const REQUESTS = {
  overview: async (scope: Scope, _: undefined, progress: Progress) => {
    const own = recordsIn(scope);
    const reviewed = await withReviewed(scope, { own, progress }, (it) => reviewOverview(it, scope.dataDir));
    return overviewOf(own, reviewed);
  },
  search: ({ folders, mode }: Scope, search: Search, progress: Progress) =>
    searchFolders(folders, mode, search, progress),
  life: ({ mode }: Scope, place: EntryPlace) => lifeOf(place, mode),
  note: (scope: Scope, { officer, ...note }: z.infer<typeof addNote.params>, progress: Progress) =>
    withReviewed(scope, { own: recordsIn(scope), date: note.date, progress }, (records) =>
      recordReview(records, { ...scope, name: officer }, { kind: 'note', ...note }),
    ),
  signOff: (scope: Scope, { officer, ...day }: z.infer<typeof signDayOff.params>, progress: Progress) =>
    withReviewed(scope, { own: recordsIn(scope), date: day.date, progress }, (records) =>
      signOff(records, { ...scope, name: officer }, day, progress),
    ),
  review: (scope: Scope, date: IsoDate, progress: Progress) =>
    withReviewed(scope, { own: indexedRecordsIn(scope), date, progress }, (records) =>
      reviewOfDay(records, date, scope.nowUs, progress),
    ),
  cases: (scope: Scope, _: undefined, progress: Progress) =>
    withReviewed(scope, { own: indexedRecordsIn(scope), progress }, (records) =>
      casesAbout(records, [scope.dataDir, ...scope.folders]),
    ),
  saveCase: (scope: Scope, { officer, ...form }: z.infer<typeof saveCase.params>, progress: Progress) =>
    withReviewed(scope, { own: indexedRecordsIn(scope), progress }, (records) =>
      recordCaseStep(records, { ...scope, name: officer }, form),
    ),
  archiveFirmLog: async ({ dataDir, mode }: Scope, target: string) => {
    await targetFolder(dataDir, mode, target);
    copyFirmLog(dataDir, mode, target);
  },
  task: async (scope: Scope, task: RecordsTask, progress: Progress) =>
    (await import('./tasks')).runTask(scope, task, progress),
};

export type RequestName = keyof typeof REQUESTS;
export type ParamsOf<Name extends RequestName> = Parameters<(typeof REQUESTS)[Name]>[1];
export type AnswerOf<Name extends RequestName> = Awaited<ReturnType<(typeof REQUESTS)[Name]>>;

export const recordsJob: Job<{ name: RequestName; scope: Scope; params: unknown }, unknown> = {
  entry: 'records',
  run: ({ name, scope, params }, progress) => REQUESTS[name](scope, params as never, progress),
};
