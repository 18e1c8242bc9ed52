// A file as lines of text, whatever its encoding and line ends.
import { isUtf8 } from 'node:buffer';
import { FileError, placed, ValueError } from './file-error';
import type { Source } from './source';

export const MAX_LINE_LENGTH = 256 * 1024;
const CHUNK_BYTES = 64 * 1024;
const LF = 10;
const CR = 13;

export function utf16Of(head: Uint8Array): 'utf-16le' | 'utf-16be' | null {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  if (head[0] && !head[1] && head[2] && !head[3]) return 'utf-16le';
  return !head[0] && head[1] && !head[2] && head[3] ? 'utf-16be' : null;
}

/** Drops a last character that may go on in the next chunk. */
function wholeCharacters(chunk: Buffer): Buffer {
  for (let end = chunk.length - 1; end >= chunk.length - 3 && end > 0; end--) {
    if ((chunk[end] ?? 0) >= 0xc0) return chunk.subarray(0, end);
  }
  return chunk;
}

/** Each lasts until the next. */
function* utf8Chunks(source: Source): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  const utf16 = utf16Of(source.read(0, 4));
  const decoder = new TextDecoder(utf16 ?? 'windows-1252');
  const hasUtf8Mark = source.read(0, 3).toString() === '\uFEFF';
  for (let position = hasUtf8Mark ? 3 : 0; position < source.size;) {
    const read = source.read(position, CHUNK_BYTES, buffer);
    if (read.length === 0)
      throw new FileError(source.name, { cause: 'the file got shorter while it was read' });
    const chunk = utf16 || position + read.length >= source.size ? read : wholeCharacters(read);
    position += chunk.length;
    source.options.onProgress?.(position / source.size);
    yield !utf16 && isUtf8(chunk) ? chunk : Buffer.from(decoder.decode(chunk, { stream: true }));
  }
}

function refuseIfLong(text: Buffer): void {
  if (text.length <= MAX_LINE_LENGTH) return;
  const ends = [text.indexOf(LF), text.indexOf(CR), text.length].filter((at) => at >= 0);
  if (text.toString('utf8', 0, Math.min(...ends)).length <= MAX_LINE_LENGTH) return;
  throw new ValueError(
    `the line is longer than the limit of ${MAX_LINE_LENGTH.toLocaleString('en')} characters`,
  );
}

/** Whole lines in UTF-8, each with its line end. A block lasts until the next; a fault is of the next one's first line. */
export function* lineBlocks(source: Source): Generator<Buffer> {
  let buffer = Buffer.alloc(0);
  let filled = 0;
  for (const chunk of utf8Chunks(source)) {
    if (filled + chunk.length > buffer.length) buffer = Buffer.concat([buffer], 2 * (filled + chunk.length));
    filled += chunk.copy(buffer, filled);
    refuseIfLong(buffer.subarray(0, filled));
    // A last CR may be half of a line end.
    let end = buffer[filled - 1] === CR ? filled - 1 : filled;
    while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    if (end > 0) yield buffer.subarray(0, end);
    buffer.copyWithin(0, end, filled);
    filled -= end;
  }
  if (filled > 0) yield Buffer.concat([buffer.subarray(0, filled), Buffer.of(LF)]);
}

export function* linesOf(source: Source): Generator<string> {
  let count = 0;
  try {
    for (const block of lineBlocks(source)) {
      const text = block.toString();
      const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
      lines.pop();
      count += lines.length;
      yield* lines;
    }
  } catch (error) {
    throw placed(error, source.name, count + 1);
  }
}
