import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Job } from '../../base/job';
import { DayIndex } from '../../storage/index/day-index';
import { RecordSet } from '../../storage/records/record-set';
import { READERS, type Reading } from './readers';
import { SUMMARIES } from './summaries';

export type ReaderName = keyof typeof READERS;
export type ReaderInput<Name extends ReaderName> = Parameters<(typeof READERS)[Name]>[1];
export type ReaderOutput<Name extends ReaderName> = ReturnType<(typeof READERS)[Name]>;

interface Question {
  folders: readonly string[];
  mode: Mode;
  /** Holds the index. */
  dataDir: string;
  asOf: IsoDate | undefined;
  name: ReaderName;
  input: unknown;
}

export const periodsJob: Job<Question, unknown> = {
  entry: 'periods',
  run({ folders, mode, dataDir, asOf, name, input }, report) {
    const read = READERS[name] as (reading: Reading, input: unknown) => unknown;
    const progress = (): void => report(0, 1);
    const options = { asOf, index: new DayIndex(dataDir, mode), summaries: SUMMARIES, progress };
    return read({ records: new RecordSet(folders, mode, [], options), progress }, input);
  },
};
