import type { Author } from '../../../shared/audit/firm-log/fact';
import type { FilePreview } from '../../../shared/compliance/imports/api';
import { InputError } from '../../../shared/base/errors';
import type { FileProblem } from '../../../shared/compliance/imports/options';
import type { Mode } from '../../../shared/desk/events';
import type { Job } from '../../base/job';
import { FirmLog } from '../../storage/firm-log/firm-log';
import { FileError } from '../files/file-error';
import { forEachSource } from '../files/open';
import { checkFile, type CheckedFile, type FileToCheck } from './check';
import { KINDS } from './kinds';
import { partsOf, type Evidence } from './parts';
import { previewOf } from './preview';
import { recordImport, type ImportedFile, type Recorded } from './record';

export type ReadTask = FileToCheck & { step: 'preview' | 'read' };
export type ReadOutcome =
  { preview: FilePreview | null } | { checked: CheckedFile } | { problem: FileProblem };

/** The files are the core's: a descriptor is good on every thread. */
export const readJob: Job<ReadTask, ReadOutcome> = {
  entry: 'import-reader',
  run(task, progress) {
    const { input, kind, name, options } = task;
    const onProgress = (share: number): void => progress(share, 1);
    try {
      if (task.step === 'read') return { checked: checkFile(task, { onProgress }) };
      let preview: FilePreview | null = null;
      forEachSource(input, { ...options, name, onProgress }, (first) => {
        preview = previewOf(first, KINDS[kind].layout);
        return false;
      });
      return { preview };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof FileError)) return { problem: { cause: error.message } };
      return { problem: error.file === name ? error.problem : { ...error.problem, file: error.file } };
    }
  },
};

interface WriteTask {
  dataDir: string;
  mode: Mode;
  author: Author;
  file: ImportedFile;
  content: Evidence;
}

export const writeJob: Job<WriteTask, Recorded> = {
  entry: 'import-writer',
  run: ({ dataDir, mode, author, file, content }) =>
    recordImport(new FirmLog(dataDir, mode), author, file, partsOf(content, file.name)),
};
