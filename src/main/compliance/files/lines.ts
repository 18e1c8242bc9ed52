// A file as lines of text, whatever its encoding and line ends.
import { isUtf8 } from 'node:buffer';
import { FileError } from './file-error';
import type { Source } from './source';

export const MAX_LINE_LENGTH = 256 * 1024;
const CHUNK_BYTES = 64 * 1024;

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

function* textChunks(source: Source): Generator<string> {
  const utf16 = utf16Of(source.read(0, 4));
  const decoder = new TextDecoder(utf16 ?? 'windows-1252');
  const hasUtf8Mark = source.read(0, 3).toString() === '\uFEFF';
  for (let position = hasUtf8Mark ? 3 : 0; position < source.size;) {
    const read = source.read(position, CHUNK_BYTES);
    if (read.length === 0)
      throw new FileError(source.name, { cause: 'the file got shorter while it was read' });
    const chunk = utf16 || position + read.length >= source.size ? read : wholeCharacters(read);
    position += chunk.length;
    source.options.onProgress?.(position / source.size);
    yield !utf16 && isUtf8(chunk) ? chunk.toString() : decoder.decode(chunk, { stream: true });
  }
}

/** The lines of each chunk together, which spares a long log a generator's step for each. */
export function* lineBatches(source: Source): Generator<string[]> {
  let count = 0;
  let rest = '';
  let afterReturn = false;
  const refuseIfLong = (line: string): void => {
    if (line.length <= MAX_LINE_LENGTH) return;
    const cause = `the line is longer than the limit of ${MAX_LINE_LENGTH.toLocaleString('en')} characters`;
    throw new FileError(source.name, { line: count + 1, cause });
  };
  for (const chunk of textChunks(source)) {
    const text = afterReturn && chunk.startsWith('\n') ? chunk.slice(1) : chunk;
    afterReturn = chunk.endsWith('\r');
    const lines = text.includes('\r') ? text.split(/\r\n?|\n/) : text.split('\n');
    lines[0] = rest + lines[0];
    refuseIfLong(lines[0]);
    rest = lines.pop() ?? '';
    count += lines.length;
    yield lines;
  }
  if (rest !== '') yield [rest];
}

export function* linesOf(source: Source): Generator<string> {
  for (const lines of lineBatches(source)) yield* lines;
}
