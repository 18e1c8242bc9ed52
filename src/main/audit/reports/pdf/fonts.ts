// A PDF's built-in fonts hold only Western letters, and pdfkit has no fallback from one font to the next.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { ROOT } from '../../../base/paths';

export type Face = 'regular' | 'bold' | 'mono';
type Font = Face | 'fallback';

interface Run {
  font: Font;
  text: string;
}

const { resolve } = createRequire(join(ROOT, 'package.json'));
const FILES: Record<Font, string> = {
  regular: 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf',
  bold: 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf',
  mono: 'dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf',
  fallback: '@fontsource/unifont/files/unifont-latin-400-normal.woff',
};
const RIGHT_TO_LEFT =
  /([\p{sc=Arabic}\p{sc=Hebrew}](?:[\p{sc=Arabic}\p{sc=Hebrew}\p{M} ]*[\p{sc=Arabic}\p{sc=Hebrew}\p{M}])?)/u;

/** Given WOFF, pdfkit would inflate all 57,000 glyphs again for each one that it draws. */
function unpackWoff(woff: Buffer): Buffer {
  const count = woff.readUInt16BE(12);
  const directory = Buffer.alloc(12 + 16 * count);
  woff.copy(directory, 0, 4, 8);
  directory.writeUInt16BE(count, 4);
  const tables: Buffer[] = [];
  for (let index = 0, offset = directory.length; index < count; index++) {
    const [tag = 0, start = 0, stored = 0, length = 0, checksum = 0] = [0, 4, 8, 12, 16].map((field) =>
      woff.readUInt32BE(44 + 20 * index + field),
    );
    const data = woff.subarray(start, start + stored);
    tables.push(stored < length ? inflateSync(data) : data);
    [tag, checksum, offset, length].forEach((value, field) =>
      directory.writeUInt32BE(value, 12 + 16 * index + 4 * field),
    );
    offset += length;
  }
  return Buffer.concat([directory, ...tables]);
}

export class Fonts {
  private readonly loaded = new Set<Font>();

  constructor(private readonly doc: PDFKit.PDFDocument) {}

  use(font: Font): PDFKit.PDFDocument {
    if (!this.loaded.has(font)) {
      const data = readFileSync(resolve(FILES[font]));
      this.doc.registerFont(font, font === 'fallback' ? unpackWoff(data) : data);
      this.loaded.add(font);
    }
    return this.doc.font(font);
  }

  /** Splits text where its font or its direction changes. What no font has is written as its code point. */
  runs(text: string, face: Face): Run[] {
    if (/^[ -~]*$/.test(text)) return [{ font: face, text }];
    return text.split(RIGHT_TO_LEFT).flatMap((piece) => {
      const runs: Run[] = [];
      for (const character of piece) {
        const run = this.runOf(character, face);
        const last = runs.at(-1);
        if (last?.font === run.font) last.text += run.text;
        else runs.push(run);
      }
      return runs;
    });
  }

  private runOf(character: string, face: Face): Run {
    const codePoint = character.codePointAt(0) ?? 0;
    const font = ([face, 'regular', 'fallback'] as const).find((it) => this.has(it, codePoint));
    if (font && !/\p{Cc}/u.test(character)) return { font, text: character };
    return { font: face, text: `[U+${codePoint.toString(16).toUpperCase().padStart(4, '0')}]` };
  }

  private has(font: Font, codePoint: number): boolean {
    // pdfkit has no public way to ask.
    const doc = this.use(font) as unknown as {
      _font: { font: { hasGlyphForCodePoint(it: number): boolean } };
    };
    return doc._font.font.hasGlyphForCodePoint(codePoint);
  }
}
