// pdfkit's own tables repeat no header, and can hold neither a chart nor text in several fonts.
import { INK, LEFT, lineHeight, WIDTH, type Box, type Paper, type Style } from './paper';

export interface PdfColumn<Row> {
  title: string;
  /** One column may go without, and takes what is left. */
  width?: number;
  right?: boolean;
  text?(row: Row): string;
  style?(row: Row): Style;
  draw?(row: Row, box: Box): void;
  /** In place of the title, for a chart's axis. */
  drawTitle?(box: Box): void;
}

const SIZE = 7.2;
const LINE = lineHeight({ size: SIZE });
const PADDING = 3;
const ROW_PADDING = 1.3;
const GROUP_HEIGHT = 14;

function boxesOf<Row>(columns: readonly PdfColumn<Row>[]): { x: number; width: number }[] {
  const rest = WIDTH - columns.reduce((total, { width = 0 }) => total + width, 0);
  let x = LEFT;
  return columns.map(({ width = rest }) => {
    x += width;
    return { x: x - width + PADDING, width: width - 2 * PADDING };
  });
}

/** `groupOf` puts a line with its words above each run of rows. */
export function drawTable<Row>(
  paper: Paper,
  columns: readonly PdfColumn<Row>[],
  rows: readonly Row[],
  groupOf?: (row: Row) => string,
): void {
  const boxes = boxesOf(columns);
  const cells = columns.map((column, index) => ({ ...column, box: boxes[index] ?? { x: 0, width: 0 } }));
  const put = ({ box, right }: (typeof cells)[number], text: string, y: number, style: Style): void =>
    paper.write(text, right ? box.x + box.width : box.x, y, {
      size: SIZE,
      ...style,
      align: right ? 'right' : undefined,
    });

  function header(): void {
    const style = { size: 6.8, face: 'bold', color: INK.muted } as const;
    const titles = cells.map(({ title, box }) => paper.wrap(title, box.width, style));
    const height = Math.max(...titles.map(({ length }) => length)) * LINE + 3;
    cells.forEach((cell, index) => {
      const lines = titles[index] ?? [];
      lines.forEach((line, at) => put(cell, line, paper.y + height - 3 - (lines.length - at) * LINE, style));
      cell.drawTitle?.({ ...cell.box, y: paper.y + height - 3 - LINE, height: LINE });
    });
    paper.y += height;
    paper.rule(paper.y, INK.muted);
  }

  function need(height: number): void {
    if (paper.need(height)) header();
  }

  function groupLine(text: string): void {
    need(GROUP_HEIGHT + 3 * LINE);
    paper.fill({ x: LEFT, y: paper.y + 0.4, width: WIDTH, height: GROUP_HEIGHT - 0.4 }, INK.ground);
    paper.write(text, LEFT + PADDING, paper.y + 2.5, { size: SIZE, face: 'bold', color: INK.navy });
    paper.y += GROUP_HEIGHT;
  }

  function body(row: Row): void {
    const styles = cells.map((cell) => ({ size: SIZE, ...cell.style?.(row) }));
    const texts = cells.map((cell, index) =>
      paper.wrap(cell.text?.(row) ?? '', cell.box.width, styles[index]),
    );
    const lines = Math.max(...texts.map(({ length }) => length));
    need(Math.min(lines, 4) * LINE + 2 * ROW_PADDING);
    paper.y += ROW_PADDING;
    for (const cell of cells) cell.draw?.(row, { ...cell.box, y: paper.y + 1, height: LINE - 1.5 });
    // Line by line, so that a long note can run on to the next page.
    for (let line = 0; line < lines; line++) {
      need(LINE);
      cells.forEach((cell, index) => put(cell, texts[index]?.[line] ?? '', paper.y, styles[index] ?? {}));
      paper.y += LINE;
    }
    paper.y += ROW_PADDING;
    paper.rule(paper.y);
  }

  paper.need(5 * LINE);
  header();
  rows.forEach((row, index) => {
    const group = groupOf?.(row);
    if (group && (index === 0 || group !== groupOf?.(rows[index - 1] as Row))) groupLine(group);
    body(row);
  });
  paper.y += 6;
}
