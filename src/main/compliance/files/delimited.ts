// CSV and its relatives. csv-parse is not used: merely splitting a day's log takes it longer than the whole of
// `evaluate` takes with this. A property test holds the two to the same cells.
import { placed, ValueError } from './file-error';
import type { Cell, Cells, Grid, GridRow, RowReader } from './grid';
import { EMPTY, IRREGULAR, LINE_COUNT, SPAN, TEXT } from './lexed-block';
import { LexedBlocks } from './lexed-blocks';
import { linesOf, MAX_LINE_LENGTH } from './lines';
import type { Source } from './source';

const SEPARATORS = [',', ';', '\t', '|'];

/** A quoted cell may hold line breaks, so it takes more lines as it needs them. */
function split(first: string, separator: string, nextLine: () => string | undefined): string[] {
  const cells: string[] = [];
  let text = first;
  let { length } = first;
  for (let at = 0; at <= text.length;) {
    let cell = '';
    while (text[at] === ' ') at++;
    // The second quote of a doubled pair opens the next piece of the same cell.
    for (let piece = 0; text[at] === '"'; piece++) {
      if (piece > 0) cell += '"';
      let close = text.indexOf('"', ++at);
      while (close < 0) {
        cell += `${text.slice(at)}\n`;
        const next = nextLine();
        if (next === undefined || (length += next.length + 1) > MAX_LINE_LENGTH)
          throw new ValueError('a quotation mark opens a cell and never closes it');
        text = next;
        at = 0;
        close = text.indexOf('"');
      }
      cell += text.slice(at, close);
      at = close + 1;
    }
    const found = text.indexOf(separator, at);
    const end = found < 0 ? text.length : found;
    cells.push(cell + text.slice(at, end));
    at = end + 1;
  }
  return cells;
}

function* rowsOf(source: Source, separator: string): Generator<GridRow> {
  const lines = linesOf(source);
  let count = 0;
  const nextLine = (): string | undefined => (count++, lines.next().value as string | undefined);
  for (let text = nextLine(); text !== undefined; text = nextLine()) {
    const line = count;
    try {
      yield { line, cells: split(text, separator, nextLine) };
    } catch (error) {
      throw placed(error, source.name, line);
    }
  }
}

/** A lexed line is split only if a cell is asked for that the lexer has no text of. */
class LexedCells implements Cells {
  line = 0;
  base = IRREGULAR;
  values: Float64Array = new Float64Array(0);
  lines: Int32Array = new Int32Array(0);
  readonly texts: readonly string[];
  private readonly blocks: LexedBlocks;
  private kinds: readonly number[] = [];
  private index = 0;
  private lineCount = 0;
  private linesTaken = 0;
  private cells: string[] | undefined;

  constructor(
    private readonly source: Source,
    private readonly separator: string,
    private readonly reader: RowReader,
  ) {
    this.blocks = new LexedBlocks(source, separator.charCodeAt(0));
    this.texts = this.blocks.texts;
  }

  scan(): void {
    try {
      while (this.nextLine()) {
        if (this.reader.plan !== this.blocks.plan) {
          this.blocks.lex(this.reader.plan);
          this.takeBlock();
        }
        this.line = this.linesTaken;
        this.base = this.lines[2 * this.index + 1] as number;
        this.cells = undefined;
        if (this.base === IRREGULAR) this.list();
        this.reader.take(this);
        if (this.reader.plan !== this.blocks.plan) continue;
        const taken = this.reader.takeMany(this, this.index + 1, this.lineCount) - (this.index + 1);
        this.index += taken;
        this.linesTaken += taken;
      }
    } finally {
      this.blocks.close();
    }
  }

  at(column: number): Cell {
    const isLexed = this.base !== IRREGULAR && column < this.kinds.length;
    if (isLexed && this.values[this.base + column] === EMPTY) return '';
    const text = isLexed && this.kinds[column] === TEXT ? this.textOf(this.base, column) : undefined;
    return text ?? this.list()[column] ?? '';
  }

  textOf(base: number, column: number): string | undefined {
    const value = this.values[base + column] as number;
    if (value > 0) return value === EMPTY ? '' : this.texts[value];
    if (Number.isNaN(value)) return undefined;
    const start = Math.floor(-value / SPAN);
    return this.blocks.block.bytes.toString('utf8', start, start - value - start * SPAN);
  }

  list(): Cell[] {
    try {
      return (this.cells ??= split(this.lineText(), this.separator, () =>
        this.nextLine() ? this.lineText() : undefined,
      ));
    } catch (error) {
      throw placed(error, this.source.name, this.line);
    }
  }

  private nextLine(): boolean {
    this.linesTaken++;
    return ++this.index < this.lineCount || this.nextBlock();
  }

  private nextBlock(): boolean {
    try {
      if (!this.blocks.next(this.reader.plan)) return false;
    } catch (error) {
      throw placed(error, this.source.name, this.linesTaken);
    }
    this.index = 0;
    this.takeBlock();
    return true;
  }

  private takeBlock(): void {
    const { block, plan } = this.blocks;
    this.values = block.values;
    this.lines = block.lines;
    this.lineCount = block.head[LINE_COUNT] as number;
    this.kinds = plan?.kinds ?? [];
  }

  private lineText(): string {
    const { lines, index } = this;
    const text = this.blocks.block.bytes.toString('utf8', lines[2 * index], lines[2 * index + 2]);
    return text.slice(0, text.endsWith('\r\n') ? -2 : -1);
  }
}

export function delimitedGrids(source: Source): Grid[] {
  return SEPARATORS.map((separator) => ({
    separator,
    rows: () => rowsOf(source, separator),
    scan: (reader) => new LexedCells(source, separator, reader).scan(),
  }));
}
