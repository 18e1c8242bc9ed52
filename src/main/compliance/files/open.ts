// From what the user names to the tables and logs in it: files, folders, pipes, gzip and zip.
import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../shared/base/errors';
import { isClutter } from '../../../shared/compliance/imports/options';
import { FileError, placed } from './file-error';
import { gunzipped, isGzip } from './gzip';
import { chunksOf, note, wholeSize, type FileRef, type ReadOptions, type Source } from './source';
import { Spool } from './spool';
import { readAt } from './temp-file';
import { isWorkbook } from './workbook';
import { isZip, zipEntries } from './zip';
import { counted } from '../../../shared/base/words';

const CHUNK_BYTES = 1 << 16;
/** Such as a zip of gzip files. */
const MAX_WRAPPINGS = 3;
/** For a file that is held in memory. */
const MAX_SINGLE_BYTES = 100_000_000;
const OPEN_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'there is no permission to read it',
  ELOOP: 'its links lead in a circle',
};

function opening<T>(name: string, open: () => T): T {
  try {
    return open();
  } catch (error) {
    const cause = OPEN_FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new FileError(name, { cause });
  }
}

/** So that `log-2` comes before `log-10`. */
function inNameOrder<T>(items: T[], nameOf: (item: T) => string): T[] {
  return items.sort((a, b) => nameOf(a).localeCompare(nameOf(b), 'en', { numeric: true }));
}

function filesAt(path: string): string[] {
  if (!opening(path, () => statSync(path)).isDirectory()) return [path];
  const names = opening(path, () => readdirSync(path)).filter((name) => !isClutter(name));
  return inNameOrder(names, String).flatMap((name) => filesAt(join(path, name)));
}

function* piped(fd: number): Generator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let read = readSync(fd, buffer); read > 0; read = readSync(fd, buffer)) yield buffer.subarray(0, read);
}

function* shownTo(onBytes: ReadOptions['onBytes'], chunks: Iterable<Uint8Array>): Generator<Uint8Array> {
  for (const chunk of chunks) {
    onBytes?.(chunk);
    yield chunk;
  }
}

function sliceOf(fd: number, start: number, size: number, name: string, options: ReadOptions): Source {
  const read = (position: number, length: number, into?: Buffer): Buffer =>
    readAt(fd, start + position, Math.min(length, size - position), into);
  return { name, size, options, read };
}

/** The options of one file among several, whose progress is a part of the whole. */
function asPart(options: ReadOptions, index: number, count: number): ReadOptions {
  return { ...options, onProgress: (share) => options.onProgress?.((index + share) / count) };
}

function* within(spool: Spool, wrappings: number, toTheEnd = false): Generator<Source> {
  try {
    yield* unwrapped(spool, wrappings);
    if (toTheEnd) wholeSize(spool);
  } finally {
    spool.close();
  }
}

function* unwrapped(source: Source, wrappings: number): Generator<Source> {
  const { name, options } = source;
  const entries = isZip(source) ? zipEntries(source) : undefined;
  if (entries ? isWorkbook(entries) : !isGzip(source)) return yield source;
  if (wrappings === MAX_WRAPPINGS) throw new FileError(name, { cause: 'it is packed too many times over' });
  // How far the packed bytes have been read is all that is known of the progress.
  const inner = { ...options, onProgress: () => {} };
  if (!entries) return yield* within(new Spool(name, inner, gunzipped(source)), wrappings + 1);
  const files = entries.filter((entry) => !entry.name.endsWith('/') && !isClutter(entry.name));
  for (const [index, entry] of inNameOrder(files, (it) => it.name).entries()) {
    const chunks = entry.chunks(asPart(options, index, files.length).onProgress);
    yield* within(new Spool(`${name}/${entry.name}`, inner, chunks), wrappings + 1);
  }
}

function* inOpenFile(fd: number, name: string, options: ReadOptions): Generator<Source> {
  const stat = fstatSync(fd);
  const { onBytes } = options;
  const file = stat.isFile() ? sliceOf(fd, 0, stat.size, name, options) : undefined;
  if (file && !onBytes) return yield* unwrapped(file, 0);
  const chunks = shownTo(onBytes, file ? chunksOf(file, CHUNK_BYTES) : piped(fd));
  yield* within(new Spool(name, options, chunks, file?.size), 0, true);
}

function* sourcesOf(file: FileRef, options: ReadOptions): Generator<Source> {
  if (typeof file === 'number') return yield* inOpenFile(file, nameOf(file, options), options);
  if (typeof file === 'object' && 'parts' in file) {
    let start = 0;
    for (const [index, { name, bytes }] of file.parts.entries()) {
      yield* unwrapped(sliceOf(file.fd, start, bytes, name, asPart(options, index, file.parts.length)), 0);
      start += bytes;
    }
    return;
  }
  const paths = [file].flat().flatMap(filesAt);
  for (const [index, path] of paths.entries()) {
    const fd = opening(path, () => openSync(path, 'r'));
    try {
      yield* inOpenFile(fd, path, asPart(options, index, paths.length));
    } finally {
      closeSync(fd);
    }
  }
}

/** What messages call the whole. */
export function nameOf(file: FileRef, options: Pick<ReadOptions, 'name'> = {}): string {
  if (options.name !== undefined || typeof file !== 'object') return options.name ?? String(file);
  const [first = '', ...others] = 'parts' in file ? file.parts.map(({ name }) => name) : file;
  return others.length > 0 ? `${first} and ${counted(others.length, 'more file')}` : first;
}

/** Each table or log in turn, until `visit` returns false. An empty file among others is a day with no rows. */
export function forEachSource(file: FileRef, options: ReadOptions, visit: (source: Source) => unknown): void {
  const whole = { name: nameOf(file, options), options };
  const empty: string[] = [];
  let count = 0;
  try {
    for (const source of sourcesOf(file, options)) {
      if (source.read(0, 1).length === 0) {
        empty.push(source.name);
        continue;
      }
      count++;
      try {
        if (visit(source) === false) return;
      } catch (error) {
        throw placed(error, source.name);
      }
    }
    if (count === 0) throw new InputError(empty.length > 0 ? 'the file is empty' : 'it holds no files');
  } catch (error) {
    throw placed(error, whole.name);
  }
  if (count > 1) note(whole, `${counted(count, 'file')} read as one`);
  if (empty.length > 0) note(whole, `${counted(empty.length, 'empty file')} left out, first ${empty[0]}`);
}

/** For what comes as one small file. */
export function withSource<T>(file: FileRef, options: ReadOptions, use: (source: Source) => T): T {
  const results: T[] = [];
  forEachSource(file, options, (source) => {
    if (results.length > 0) throw new InputError('this is a second file, where only one can be read');
    if (source.read(MAX_SINGLE_BYTES, 1).length > 0)
      throw new InputError(`it goes on beyond the limit of ${MAX_SINGLE_BYTES / 1e6} MB`);
    results.push(use(source));
  });
  return results[0] as T;
}
