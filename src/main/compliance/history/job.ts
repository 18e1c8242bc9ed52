import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Job } from '../../base/job';
import { RecordSet } from '../../storage/records/record-set';
import { READERS, type Reading } from './readers';

export type ReaderName = keyof typeof READERS;
export type ReaderInput<Name extends ReaderName> = Parameters<(typeof READERS)[Name]>[1];
export type ReaderOutput<Name extends ReaderName> = ReturnType<(typeof READERS)[Name]>;

interface Question {
  folders: readonly string[];
  mode: Mode;
  asOf: IsoDate | undefined;
  name: ReaderName;
  input: unknown;
}

export const periodsJob: Job<Question, unknown> = {
  entry: 'periods',
  run({ folders, mode, asOf, name, input }, progress) {
    const read = READERS[name] as (reading: Reading, input: unknown) => unknown;
    return read({ records: new RecordSet(folders, mode, [], asOf), progress: () => progress(0, 1) }, input);
  },
};
