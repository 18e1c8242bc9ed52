import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { messageOf } from '../../../shared/base/errors';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import type { IsoDate } from '../../../shared/market/dates';
import { FileError, placed } from './file-error';
import { readFully, TempFile } from './temp-file';

export interface ReadOptions extends FileOptions {
  /** What messages call the file, where that is not its path. */
  name?: string;
  /** Takes a sentence on anything that was left out or assumed. */
  onNote?(note: string): void;
  onProgress?(share: number): void;
  /** Why a row may not be about this day, or null. */
  dayFault?(date: IsoDate): string | null;
}

/** A path, or the descriptor of a file that the caller keeps open. */
export type FileRef = string | number;

/** An open file that can be read more than once. */
export interface Source {
  name: string;
  size: number;
  options: ReadOptions;
  read(position: number, length: number): Buffer;
}

const OPEN_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'there is no permission to read it',
  EISDIR: 'this is a folder, not a file',
};

function open(path: string, name: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    const cause = OPEN_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new FileError(name, { cause });
  }
}

function drain(pipe: number, into: TempFile): void {
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let read = readSync(pipe, buffer); read > 0; read = readSync(pipe, buffer)) {
    into.append(buffer.subarray(0, read));
  }
}

export function withSource<T>(file: FileRef, options: ReadOptions, use: (source: Source) => T): T {
  const name = options.name ?? String(file);
  const opened = typeof file === 'number' ? file : open(file, name);
  let copy: TempFile | undefined;
  try {
    const stat = fstatSync(opened);
    if (stat.isDirectory()) throw new FileError(name, { cause: 'this is a folder, not a file' });
    if (stat.isFIFO() || stat.isSocket()) drain(opened, (copy = new TempFile()));
    const { fd, size } = copy ?? { fd: opened, size: stat.size };
    if (size === 0) throw new FileError(name, { cause: 'the file is empty' });
    const read = (position: number, length: number): Buffer => {
      const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - position)));
      return buffer.subarray(0, readFully(fd, buffer, position));
    };
    return use({ name, size, options, read });
  } catch (error) {
    throw placed(error, name);
  } finally {
    copy?.close();
    if (typeof file === 'string') closeSync(opened);
  }
}

export function note(source: Source, text: string): void {
  source.options.onNote?.(`${source.name}: ${text}.`);
}
