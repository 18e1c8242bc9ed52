import type { FilePreview, ImportKind, ImportSummary } from '../../../shared/compliance/imports/api';
import { InputError } from '../../../shared/base/errors';
import type { FileOptions, FileProblem } from '../../../shared/compliance/imports/options';
import type { Job } from '../../base/job';
import { FileError } from '../files/file-error';
import { KINDS, type Contents, type Files } from './kinds';
import { previewOf } from './preview';
import { withSource } from '../files/source';

export interface ImportTask extends Files {
  step: 'preview' | 'read';
  kind: ImportKind;
  name: string;
  options: FileOptions;
}

export type ImportOutcome =
  | { preview: FilePreview | null }
  | { content: Contents[ImportKind]; summary: ImportSummary }
  | { problem: FileProblem };

/** The files are the core's: a descriptor is good on every thread. */
export const importJob: Job<ImportTask, ImportOutcome> = {
  entry: 'import-reader',
  run(task, progress) {
    const { layout, read } = KINDS[task.kind];
    const notes: string[] = [];
    const options = {
      ...task.options,
      name: task.name,
      onNote: (note: string) => void notes.push(note),
      onProgress: (share: number) => progress(share, 1),
    };
    try {
      if (task.step === 'preview')
        return { preview: withSource(task.fd, options, (it) => previewOf(it, layout)) };
      const { content, ...shown } = read(task, options);
      return { content, summary: { ...shown, notes } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem: error instanceof FileError ? error.problem : { cause: error.message } };
    }
  },
};
