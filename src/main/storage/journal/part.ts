// Blocks of bulk events and attachments: the two things that the journal stores compressed.
import { promisify } from 'node:util';
import { deflate, inflateSync } from 'node:zlib';
import type { Stamp } from '../../../shared/desk/stamp';
import type { EpochUs } from '../../../shared/market/time';

export interface PartHeader {
  type: 'block' | 'attachment';
  /** An attachment's name, or the kinds in a block, separated by spaces. */
  name: string;
  version: number;
  firstPosition: number;
  lastPosition: number;
  /** Events in a block; 0 for an attachment. */
  count: number;
  /** The latest venue time in it. */
  highUs: EpochUs;
  /** Bytes before compression. */
  size: number;
}

export interface PlainPart {
  header: PartHeader;
  plain: Uint8Array;
}

export interface Attachment {
  name: string;
  /** The last event that it takes into account. */
  position: number;
  venueUs: EpochUs;
  version: number;
  data: Uint8Array;
}

const BLOCK_VERSION = 1;
const FULL_BLOCK_BYTES = 256 * 1024;
const MAX_BYTES_A_CHARACTER = 3;
const NEWLINE = 0x0a;
const deflateAsync = promisify(deflate);

/** Runs on the thread pool, so that it delays neither the link nor a commit. The sqlite3 shell reads zlib. */
export function compress(plain: Uint8Array): Promise<Uint8Array> {
  return deflateAsync(plain, { level: 5, chunkSize: 64 * 1024 });
}

export function decompress(data: Uint8Array): Buffer {
  // Room for a whole block, or it would be inflated in two pieces and copied.
  return inflateSync(data, { chunkSize: FULL_BLOCK_BYTES + 16 * 1024 });
}

export function attachmentPart({ name, position, venueUs, version, data }: Attachment): PlainPart {
  const place = { firstPosition: position, lastPosition: position, highUs: venueUs };
  const header = { type: 'attachment', name, version, ...place, count: 0, size: data.length } as const;
  // A copy, since the caller may reuse its buffer before it is compressed.
  return { header, plain: Buffer.from(data) };
}

/** A block is a line that lists the steps from position to position, then one JSON line for each event. */
export class OpenBlock {
  highUs = 0;
  // Bytes, since strings that wait for a block to fill would be copied by every collection.
  private lines = Buffer.allocUnsafe(FULL_BLOCK_BYTES + 4096);
  private length = 0;
  private readonly steps: number[] = [];
  private readonly kinds = new Set<string>();
  private lastPosition = 0;

  get count(): number {
    return this.steps.length;
  }

  get full(): boolean {
    return this.length >= FULL_BLOCK_BYTES;
  }

  add(position: number, event: Stamp, json: string): void {
    const most = this.length + 1 + json.length * MAX_BYTES_A_CHARACTER;
    if (most > this.lines.length) this.lines = Buffer.concat([this.lines], most);
    this.lines[this.length++] = NEWLINE;
    this.length += this.lines.write(json, this.length);
    this.steps.push(position - this.lastPosition);
    this.kinds.add(event.kind);
    this.lastPosition = position;
    this.highUs = Math.max(this.highUs, event.venueUs);
  }

  toPart(): PlainPart {
    const plain = Buffer.concat([
      Buffer.from(JSON.stringify(this.steps)),
      this.lines.subarray(0, this.length),
    ]);
    const header: PartHeader = {
      type: 'block',
      name: [...this.kinds].sort().join(' '),
      version: BLOCK_VERSION,
      firstPosition: this.steps[0] ?? 0,
      lastPosition: this.lastPosition,
      count: this.count,
      highUs: this.highUs,
      size: plain.length,
    };
    return { header, plain };
  }
}

export function readBlock(data: Uint8Array): { position: number; json: string }[] {
  const plain = decompress(data);
  let start = 0;
  // Line by line, since the text of a whole block would be a large object, which is slow to make and to free.
  const nextLine = (): string => {
    const found = plain.indexOf(NEWLINE, start);
    const end = found < 0 ? plain.length : found;
    const line = plain.toString('utf8', start, end);
    start = end + 1;
    return line;
  };
  const steps = JSON.parse(nextLine()) as number[];
  const lines: { position: number; json: string }[] = [];
  for (let position = 0; start <= plain.length;)
    lines.push({ position: (position += steps[lines.length] ?? 0), json: nextLine() });
  return lines;
}
