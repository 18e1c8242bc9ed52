// The files of a zip archive, as streams. fflate unpacks them, but they are found by the archive's directory:
// its own Unzip reads only forwards, and takes four bytes that look like a header for the end of a file.
import { crc32 } from 'node:zlib';
import { Inflate } from 'fflate';
import { InputError } from '../../../shared/base/errors';
import { damaged, PACKED_CHUNK_BYTES, unpacking } from './gzip';
import { chunksOf, startsWith, wholeSize, type Source } from './source';

const END = { mark: 'PK\x05\x06', bytes: 22 };
const LOCATOR_64 = { mark: 0x07064b50, bytes: 20 };
const ENTRY = { mark: 0x02014b50, bytes: 46 };
const [END_64_BYTES, LOCAL_BYTES, MAX_DIRECTORY_BYTES] = [56, 30, 20_000_000];
const [STORED, DEFLATED] = [0, 8];
/** In place of a number that is in the zip64 field. */
const SEE_64 = 0xffffffff;

export interface ZipEntry {
  /** With forward slashes, and none in front. */
  name: string;
  bytes: number;
  chunks(onProgress?: (share: number) => void): Generator<Uint8Array>;
}

export function isZip(source: Source): boolean {
  return startsWith(source, 'PK\x03\x04');
}

function exactly(source: Source, position: number, length: number): Buffer {
  const bytes = source.read(position, length);
  if (bytes.length < length) throw damaged('a part is missing');
  return bytes;
}

function directoryOf(source: Source): Buffer {
  const reach = 0xffff + END.bytes + LOCATOR_64.bytes;
  const tail = source.read(Math.max(0, wholeSize(source) - reach), reach);
  const end = tail.lastIndexOf(END.mark, undefined, 'latin1');
  if (end < LOCATOR_64.bytes || end + END.bytes > tail.length) throw damaged('it has no directory');
  let [bytes, position] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (tail.readUInt32LE(end - LOCATOR_64.bytes) === LOCATOR_64.mark) {
    const end64 = exactly(source, Number(tail.readBigUInt64LE(end - 12)), END_64_BYTES);
    [bytes, position] = [Number(end64.readBigUInt64LE(40)), Number(end64.readBigUInt64LE(48))];
  }
  if (bytes > MAX_DIRECTORY_BYTES) throw damaged('its directory is too long');
  return exactly(source, position, bytes);
}

function numbers64(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, n) => Number(field.readBigUInt64LE(8 * n)));
  }
  return [];
}

function entryOf(source: Source, record: Buffer, name: string, extra: Buffer): ZipEntry {
  const wide = numbers64(extra);
  const [bytes = 0, packedBytes = 0, position = 0] = [24, 20, 42].map((at) =>
    record.readUInt32LE(at) === SEE_64 ? wide.shift() : record.readUInt32LE(at),
  );
  const [flags, method, stated] = [record.readUInt16LE(8), record.readUInt16LE(10), record.readUInt32LE(16)];

  function* chunks(onProgress?: (share: number) => void): Generator<Uint8Array> {
    if (flags & 1) throw new InputError('the archive has a password; unpack it first');
    if (method !== STORED && method !== DEFLATED)
      throw new InputError('the archive is packed with another method than deflate; unpack it first');
    const local = exactly(source, position, LOCAL_BYTES);
    const start = position + LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28);
    const ready: Uint8Array[] = [];
    const stream = new Inflate((part) => ready.push(part));
    let [checksum, done] = [0, 0];
    for (const chunk of chunksOf(source, PACKED_CHUNK_BYTES, start, start + packedBytes)) {
      if (method === STORED) ready.push(chunk);
      else unpacking(() => stream.push(chunk));
      for (const part of ready.splice(0).filter(({ length }) => length > 0)) {
        if ((done += part.length) > bytes) throw damaged('a part has the wrong length');
        checksum = crc32(part, checksum);
        onProgress?.(done / bytes);
        yield part;
      }
    }
    if (done !== bytes) throw damaged('a part has the wrong length');
    // Some writers leave it out.
    if (stated !== 0 && checksum !== stated) throw damaged('a checksum does not fit');
  }

  return { name: name.replaceAll('\\', '/').replace(/^(\.?\/)+/, ''), bytes, chunks };
}

export function zipEntries(source: Source): ZipEntry[] {
  const directory = directoryOf(source);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.length;) {
    const record = directory.subarray(at, at + ENTRY.bytes);
    if (record.length < ENTRY.bytes || record.readUInt32LE(0) !== ENTRY.mark)
      throw damaged('its directory cannot be read');
    const nameEnd = at + ENTRY.bytes + record.readUInt16LE(28);
    const extraEnd = nameEnd + record.readUInt16LE(30);
    const name = directory.toString('utf8', at + ENTRY.bytes, nameEnd);
    entries.push(entryOf(source, record, name, directory.subarray(nameEnd, extraEnd)));
    at = extraEnd + record.readUInt16LE(32);
  }
  return entries;
}
