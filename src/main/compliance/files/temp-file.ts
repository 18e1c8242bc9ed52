import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, write, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError, messageOf } from '../../../shared/base/errors';

export function readFully(fd: number, into: Uint8Array, position: number): number {
  let done = 0;
  while (done < into.length) {
    const read = readSync(fd, into, done, into.length - done, position + done);
    if (read === 0) break;
    done += read;
  }
  return done;
}

export function readAt(fd: number, position: number, length: number, into?: Buffer): Buffer {
  const buffer = into?.subarray(0, Math.max(0, length)) ?? Buffer.allocUnsafe(Math.max(0, length));
  return buffer.subarray(0, readFully(fd, buffer, position));
}

function unwritable(error: unknown): InputError {
  return new InputError(`a temporary file in ${tmpdir()} cannot be written: ${messageOf(error)}`);
}

export function writeFully(fd: number, bytes: Uint8Array, position: number): void {
  try {
    for (let done = 0; done < bytes.length;)
      done += writeSync(fd, bytes, done, bytes.length - done, position + done);
  } catch (error) {
    throw unwritable(error);
  }
}

/** It loses its name as soon as it is open, so nothing is left behind even if the process is killed. */
export class TempFile {
  readonly fd: number;
  size = 0;
  private closed = false;

  constructor() {
    const path = join(tmpdir(), `bestfive-${randomUUID()}`);
    try {
      this.fd = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
    } catch (error) {
      throw unwritable(error);
    }
  }

  append(bytes: Uint8Array): void {
    writeFully(this.fd, bytes, this.size);
    this.size += bytes.length;
  }

  /** Without blocking. Wait for it before any other call. */
  async appendLater(bytes: Uint8Array): Promise<void> {
    try {
      for (let done = 0; done < bytes.length;) {
        done += (await promisify(write)(this.fd, bytes, done, bytes.length - done, this.size + done))
          .bytesWritten;
      }
    } catch (error) {
      throw unwritable(error);
    }
    this.size += bytes.length;
  }

  close(): void {
    if (!this.closed) closeSync(this.fd);
    this.closed = true;
  }
}
