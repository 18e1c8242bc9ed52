// Reads a whole file and changes nothing. The dialog and the command line import only what has passed here.
import { basename } from 'node:path';
import type { ImportKind, ImportSummary } from '../../../shared/compliance/imports/api';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import type { IsoDate } from '../../../shared/market/dates';
import { placed } from '../files/file-error';
import type { ListOptions } from '../files/instrument-lists';
import { KINDS, type Content, type Files } from './kinds';
import type { ImportedFile } from './record';
import { futureFault, unruledFault } from './scope';

export interface FileToCheck extends Files {
  kind: ImportKind;
  /** What messages call it. */
  name: string;
  /** Where it is known before the file is read. */
  sha256?: string;
  options: FileOptions;
}

export interface CheckedFile {
  file: ImportedFile;
  content: Content;
  summary: ImportSummary;
}

export function checkFile(
  task: FileToCheck,
  more: Pick<ListOptions, 'onProgress' | 'onBytes' | 'undatedFrom'> = {},
): CheckedFile {
  const { name, sha256 = '', options, scope } = task;
  const kind = KINDS[task.kind];
  const notes: string[] = [];
  const onNote = (note: string): void => void notes.push(note);
  const dayFault = (date: IsoDate): string | null => {
    const cause = unruledFault(scope.library, date) ?? (kind.past ? futureFault(scope, date) : null);
    return cause && options.dateOrder
      ? `${cause} (dates are read ${options.dateOrder.replace('-', ' ')})`
      : cause;
  };
  try {
    const { content, extent, summary } = kind.read(task, {
      ...options,
      ...more,
      library: scope.library,
      name,
      onNote,
      dayFault,
    });
    const file = { type: kind.type, name: basename(name), sha256, options, ...extent };
    return { file, content, summary: { ...summary, notes } };
  } catch (error) {
    throw placed(error, name);
  }
}
