// As much XML as a workbook needs, in one pass, with no entity of the file's own ever expanded.
import { damaged } from './zip';

export interface Element {
  attributes: string;
  inner: string;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const patterns = new Map<string, RegExp>();

function pattern(source: string, flags = ''): RegExp {
  const known = patterns.get(source) ?? new RegExp(source, flags);
  patterns.set(source, known);
  return known;
}

/** Elements of this name, under any prefix. They must not nest. */
export function* elements(xml: string, name: string): Generator<Element> {
  const opening = pattern(`<((?:\\w{1,20}:)?${name})(?=[\\s/>])`, 'g');
  for (let at = 0; ;) {
    opening.lastIndex = at;
    const match = opening.exec(xml);
    if (!match) return;
    const start = opening.lastIndex;
    const tagEnd = xml.indexOf('>', start);
    const close = xml[tagEnd - 1] === '/' ? tagEnd + 1 : xml.indexOf(`</${match[1]}>`, tagEnd);
    if (tagEnd < 0 || close < 0) throw damaged(`<${name}> is never closed`);
    yield { attributes: xml.slice(start, tagEnd), inner: xml.slice(tagEnd + 1, close) };
    at = close;
  }
}

export function firstElement(xml: string, name: string): Element | undefined {
  for (const element of elements(xml, name)) return element;
  return undefined;
}

export function unescaped(text: string): string {
  return text.replace(/&(#x[\da-f]{1,5}|#\d{1,6}|amp|lt|gt|quot|apos);/gi, (whole, name: string) =>
    name.startsWith('#') ? String.fromCodePoint(Number(`0${name.slice(1)}`)) : (ENTITIES[name] ?? whole),
  );
}

export function attribute({ attributes }: Element, name: string): string | undefined {
  const match = pattern(`[\\s:]${name}=(?:"([^"]*)"|'([^']*)')`).exec(attributes);
  return match ? unescaped(match[1] ?? match[2] ?? '') : undefined;
}
