// A workbook's part as a stream of elements. saxes expands no entity that a file defines.
import { SaxesParser } from 'saxes';
import { damaged } from './gzip';
import { utf16Of } from './lines';

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix. */
export interface XmlReader {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** Small, since the rows of one piece wait in memory together. */
const PIECE_BYTES = 32 * 1024;
/** A cell holds at most 32,767 characters. */
const MAX_BYTES_WITHOUT_TAG = 4_000_000;

export function localName(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? name : name.slice(colon + 1);
}

/** Pauses after each piece, so that the caller can pass on what `reader` has gathered. */
export function* xmlSteps(chunks: Iterable<Uint8Array>, reader: XmlReader): Generator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  let sinceTag = 0;
  parser.on('error', ({ message }) => {
    throw damaged(`XML: ${message.slice(0, 80).replace(/\.$/, '')}`);
  });
  parser.on('opentag', ({ name, attributes }) => {
    sinceTag = 0;
    reader.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => reader.close?.(localName(name)));
  parser.on('text', (text) => reader.text?.(text));
  parser.on('cdata', (text) => reader.text?.(text));
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const chunk of chunks) {
    decoder ??= new TextDecoder(utf16Of(chunk) ?? 'utf-8');
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      if ((sinceTag += PIECE_BYTES) > MAX_BYTES_WITHOUT_TAG) throw damaged('a text never ends');
      parser.write(decoder.decode(chunk.subarray(at, at + PIECE_BYTES), { stream: true }));
      yield;
    }
  }
  parser.close();
}

export function readXml(chunks: Iterable<Uint8Array>, reader: XmlReader): void {
  const steps = xmlSteps(chunks, reader);
  while (!steps.next().done);
}
