import { crc32 } from 'node:zlib';
import { Gunzip } from 'fflate';
import { InputError } from '../../../shared/base/errors';
import { chunksOf, startsWith, type Source } from './source';

/** Deflate packs at most 1,032 to one, so no step unpacks to more than 17 MB. */
export const PACKED_CHUNK_BYTES = 16 * 1024;
const TRAILER_BYTES = 8;

export function damaged(what: string): InputError {
  return new InputError(`the file is damaged or cut short (${what})`);
}

/** Gives fflate's next step, whose errors are faults of the file. */
export function unpacking(step: () => void): void {
  try {
    step();
  } catch (error) {
    throw error instanceof Error && 'code' in error ? damaged(error.message) : error;
  }
}

export function isGzip(source: Source): boolean {
  return startsWith(source, '\x1f\x8b');
}

/** fflate checks no checksum, and a changed digit would be a changed price. */
export function* gunzipped(source: Source): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  let [checksum, position] = [0, 0];
  const stream = new Gunzip((bytes) => {
    if (bytes.length > 0) checksum = crc32(bytes, checksum);
    ready.push(bytes);
  });
  const endMember = (end: number): void => {
    const trailer = source.read(Math.max(0, end - TRAILER_BYTES), TRAILER_BYTES);
    if (trailer.length < TRAILER_BYTES || trailer.readUInt32LE(0) !== checksum)
      throw damaged('its checksum does not fit');
    checksum = 0;
  };
  stream.onmember = endMember;
  for (const chunk of chunksOf(source, PACKED_CHUNK_BYTES)) {
    unpacking(() => stream.push(chunk));
    source.options.onProgress?.((position += chunk.length) / source.size);
    yield* ready.splice(0);
  }
  endMember(position);
}
