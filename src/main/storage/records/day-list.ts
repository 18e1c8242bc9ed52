import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Job } from '../../base/job';
import { DayIndex } from '../index/day-index';
import { DayFiles, type RecordedFile } from './day-files';

interface Question {
  folders: readonly string[];
  mode: Mode;
  /** Holds the index. */
  dataDir: string;
  asOf?: IsoDate;
}

export interface DayList {
  /** The files that hold a trading day, oldest first. */
  days: (Pick<RecordedFile, 'date' | 'folder' | 'path'> & { sealed: boolean; entries: number })[];
  /** The days that the venue reported. */
  reportedDates: IsoDate[];
  warnings: string[];
}

/** How the trading thread learns what is on record. It also brings the index's headers up to date. */
export const dayListJob: Job<Question, DayList> = {
  entry: 'day-list',
  run({ folders, mode, dataDir, asOf }, report) {
    const options = { asOf, index: new DayIndex(dataDir, mode), progress: () => report(0, 1) };
    const { files, warnings } = new DayFiles(folders, mode, options);
    return {
      days: files
        .filter((file) => file.tradingDay)
        .map(({ date, folder, path, info }) => ({
          date,
          folder,
          path,
          sealed: info.seal !== null,
          entries: info.lastPosition,
        })),
      reportedDates: files.flatMap((file) => file.reportedDates),
      warnings: [...warnings],
    };
  },
};
