import { inflateRawSync } from 'node:zlib';
import { InputError } from '../../../shared/base/errors';
import type { Source } from './source';

const MAX_UNPACKED_BYTES = 100_000_000;
const END_MARK = Buffer.from('PK\x05\x06', 'latin1');
const ENTRY_MARK = 0x02014b50;
const [END_BYTES, ENTRY_BYTES, LOCAL_BYTES] = [22, 46, 30];

interface Entry {
  deflated: boolean;
  packedBytes: number;
  bytes: number;
  position: number;
}

export function damaged(what: string): InputError {
  return new InputError(`the workbook is damaged or cut short (${what})`);
}

function tooLarge(): InputError {
  return new InputError(
    `the workbook unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB; save it as CSV, which has no limit`,
  );
}

function directoryOf(source: Source): Map<string, Entry> {
  const tail = source.read(Math.max(0, source.size - 0xffff - END_BYTES), 0xffff + END_BYTES);
  const end = tail.lastIndexOf(END_MARK);
  if (end < 0 || end + END_BYTES > tail.length) throw damaged('it has no directory');
  const directory = source.read(tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));
  const entries = new Map<string, Entry>();
  for (let at = 0; at + ENTRY_BYTES <= directory.length && directory.readUInt32LE(at) === ENTRY_MARK;) {
    const nameEnd = at + ENTRY_BYTES + directory.readUInt16LE(at + 28);
    entries.set(directory.toString('utf8', at + ENTRY_BYTES, nameEnd).toLowerCase(), {
      deflated: directory.readUInt16LE(at + 10) !== 0,
      packedBytes: directory.readUInt32LE(at + 20),
      bytes: directory.readUInt32LE(at + 24),
      position: directory.readUInt32LE(at + 42),
    });
    at = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function unpack(source: Source, entry: Entry): Buffer {
  const local = source.read(entry.position, LOCAL_BYTES);
  if (local.length < LOCAL_BYTES) throw damaged('a part is missing');
  const start = entry.position + LOCAL_BYTES + local.readUInt16LE(26) + local.readUInt16LE(28);
  const packed = source.read(start, entry.packedBytes);
  try {
    // Bounded by the stated size, so a part that lies about it gets no further.
    return entry.deflated ? inflateRawSync(packed, { maxOutputLength: entry.bytes + 1 }) : packed;
  } catch {
    throw damaged('a part cannot be unpacked');
  }
}

/** Gives the text of a part by its name, or undefined. Too large an archive is refused before any is unpacked. */
export function openZip(source: Source): (name: string) => string | undefined {
  if (source.size > MAX_UNPACKED_BYTES) throw tooLarge();
  const entries = directoryOf(source);
  let total = 0;
  for (const entry of entries.values()) total += entry.bytes;
  if (total > MAX_UNPACKED_BYTES) throw tooLarge();
  return (name) => {
    const entry = entries.get(name.toLowerCase());
    if (!entry) return undefined;
    const bytes = unpack(source, entry);
    if (bytes.length !== entry.bytes) throw damaged('a part has the wrong length');
    return bytes.toString();
  };
}
