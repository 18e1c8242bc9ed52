// A4 pages with a cursor: headings, paragraphs and boxes that move to a new page when they must. Units are points.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { Fonts, type Face } from './fonts';

export const INK = {
  text: '#141b26',
  muted: '#515d6f',
  navy: '#1b2f4e',
  line: '#d5dbe4',
  ground: '#f3f5f8',
  good: '#1f8a5b',
  warn: '#b57400',
  warnGround: '#fdf0d3',
  bad: '#c0262d',
  badGround: '#fde6e6',
};

export const LEFT = 42;
export const WIDTH = 511;
const TOP = 46;
const BOTTOM = 790;
const BODY_SIZE = 8.5;
const LEADING = 1.35;

export interface Style {
  size?: number;
  face?: Face;
  color?: string;
  /** `x` is then the text's right edge, or its middle. */
  align?: 'right' | 'center';
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function lineHeight({ size = BODY_SIZE }: Style = {}): number {
  return size * LEADING;
}

export class Paper {
  readonly doc: PDFKit.PDFDocument;
  y = TOP;
  private readonly fonts: Fonts;

  constructor(info: PDFKit.DocumentInfo) {
    this.doc = new PDFDocument({
      size: 'A4',
      margin: 0,
      bufferPages: true,
      lang: 'en',
      displayTitle: true,
      info,
    });
    this.fonts = new Fonts(this.doc);
  }

  widthOf(text: string, { size = BODY_SIZE, face = 'regular' }: Style = {}): number {
    const widths = this.fonts
      .runs(text, face)
      .map((run) => this.fonts.use(run.font).fontSize(size).widthOfString(run.text));
    return widths.reduce((total, width) => total + width, 0);
  }

  /** One line, whose top is at `y`. */
  write(text: string, x: number, y: number, style: Style = {}): void {
    const { size = BODY_SIZE, face = 'regular', color = INK.text, align } = style;
    let at = align ? x - this.widthOf(text, style) / (align === 'center' ? 2 : 1) : x;
    for (const run of this.fonts.runs(text, face)) {
      const doc = this.fonts.use(run.font).fontSize(size).fillColor(color);
      // With `features`, pdfkit shapes the run whole, which keeps right-to-left words in their order.
      doc.text(run.text, at, y + size, { lineBreak: false, baseline: 'alphabetic', features: [] });
      at += doc.widthOfString(run.text);
    }
  }

  /** Breaks at spaces, and within a word only where that is wider than a line. Nothing is cut off. */
  wrap(text: string, width: number, style: Style = {}): string[] {
    const fits = (line: string): boolean => this.widthOf(line.trimEnd(), style) <= width;
    return text
      .replaceAll('\t', ' ')
      .split(/\r\n|[\r\n]/)
      .flatMap((paragraph) => {
        if (fits(paragraph)) return [paragraph];
        const lines = [''];
        for (const piece of paragraph.split(/(?<= )/).flatMap((word) => (fits(word) ? [word] : [...word]))) {
          const line = lines.pop() ?? '';
          lines.push(...(fits(line + piece) ? [line + piece] : [line.trimEnd(), piece]));
        }
        return lines;
      });
  }

  fill({ x, y, width, height }: Box, color: string): void {
    if (width > 0 && height > 0) this.doc.rect(x, y, width, height).fill(color);
  }

  rule(y: number, color = INK.line, x = LEFT, width = WIDTH): void {
    this.fill({ x, y, width, height: 0.4 }, color);
  }

  /** Starts a new page unless `height` fits on this one. True if it did. */
  need(height: number): boolean {
    if (this.y + height <= BOTTOM) return false;
    this.newPage();
    return true;
  }

  newPage(): void {
    this.doc.addPage();
    this.y = TOP;
  }

  /** Stays with at least `followedBy` of what comes next. */
  heading(text: string, followedBy = 60): void {
    if (!this.need(36 + followedBy) && this.y > TOP) this.y += 14;
    this.doc.outline.addItem(text);
    this.write(text, LEFT, this.y, { size: 11.5, face: 'bold', color: INK.navy });
    this.y += 19;
  }

  paragraph(text: string, style: Style = {}): void {
    for (const line of this.wrap(text, WIDTH, style)) {
      this.need(lineHeight(style));
      this.write(line, LEFT, this.y, style);
      this.y += lineHeight(style);
    }
    this.y += 4;
  }

  note(text: string): void {
    this.paragraph(text, { size: 7.5, color: INK.muted });
  }

  notice(text: string, tone: 'warn' | 'bad'): void {
    const lines = this.wrap(text, WIDTH - 16);
    const height = lines.length * lineHeight() + 8;
    this.need(height);
    this.fill({ x: LEFT, y: this.y, width: WIDTH, height }, INK[`${tone}Ground`]);
    this.fill({ x: LEFT, y: this.y, width: 2.5, height }, INK[tone]);
    lines.forEach((line, index) => this.write(line, LEFT + 9, this.y + 4 + index * lineHeight()));
    this.y += height + 4;
  }

  facts(facts: readonly [string, string][], styleOf: (label: string) => Style = () => ({})): void {
    const indent = 84;
    for (const [label, value] of facts) {
      const lines = this.wrap(value, WIDTH - indent, styleOf(label));
      this.need(lines.length * lineHeight());
      this.write(label, LEFT, this.y, { color: INK.muted });
      lines.forEach((line, index) =>
        this.write(line, LEFT + indent, this.y + index * lineHeight(), styleOf(label)),
      );
      this.y += lines.length * lineHeight() + 2;
    }
    this.y += 4;
  }

  /** Prints `footer` and the page number on every page. */
  finish(footer: readonly string[]): Promise<Buffer> {
    const { count } = this.doc.bufferedPageRange();
    const style = { size: 6.5, color: INK.muted };
    for (let page = 0; page < count; page++) {
      this.doc.switchToPage(page);
      this.rule(BOTTOM + 8);
      footer.forEach((line, index) => this.write(line, LEFT, BOTTOM + 12 + index * lineHeight(style), style));
      this.write(`Page ${page + 1} of ${count}`, LEFT + WIDTH, BOTTOM + 12, { ...style, align: 'right' });
    }
    this.doc.end();
    return buffer(this.doc);
  }
}
