// A stream as a file that can be read again. It is drawn on only as far as it is read, so an endless one that
// holds no table or log is refused at once.
import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { MAX_IMPORT_BYTES } from '../../../shared/compliance/imports/api';
import { FileError, placed } from './file-error';
import type { ReadOptions, Source } from './source';
import { readAt, TempFile } from './temp-file';

/** Sorting a log takes up to twice its length again. */
function streamLimit(): number {
  const { bavail, bsize } = statfsSync(tmpdir());
  return Math.min(MAX_IMPORT_BYTES, (bavail * bsize) / 4);
}

export class Spool implements Source {
  size = Infinity;
  private readonly copy = new TempFile();
  private readonly limit: number;
  /** A generator that has thrown looks as if it had ended. */
  private failure: { error: unknown } | undefined;

  constructor(
    readonly name: string,
    readonly options: ReadOptions,
    private readonly chunks: Iterator<Uint8Array>,
    limit?: number,
  ) {
    this.limit = limit ?? streamLimit();
  }

  read(position: number, length: number, into?: Buffer): Buffer {
    if (this.failure) throw this.failure.error;
    try {
      while (this.size === Infinity && this.copy.size <= position + length) this.draw();
    } catch (error) {
      this.failure = { error: placed(error, this.name) };
      throw this.failure.error;
    }
    return readAt(this.copy.fd, position, Math.min(length, this.copy.size - position), into);
  }

  close(): void {
    this.copy.close();
  }

  private draw(): void {
    const next = this.chunks.next();
    if (next.done) {
      this.size = this.copy.size;
    } else if (this.copy.size + next.value.length <= this.limit) {
      this.copy.append(next.value);
    } else {
      const limit = `${Math.floor(this.limit / 1e6).toLocaleString('en')} MB`;
      throw new FileError(this.name, { cause: `it goes on beyond the limit of ${limit}` });
    }
  }
}
