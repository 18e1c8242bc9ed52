// Which lexed lines a table has nothing to say about: they are data, in force, and have no column that is refused.
import type { Columns } from './columns';
import type { Cells } from './grid';
import { EMPTY, IRREGULAR, MAX_TEXTS, TEXT } from './lexed-block';

/** Returns the first line that it has not taken. */
export type ManyRows<Field extends string> = (
  columns: Columns<Field>,
  cells: Cells,
  from: number,
  to: number,
) => number;

/** Lines are looked through this far ahead, since the reader of many may stop at any of them. */
const LONGEST_RUN = 64;

/** A test of a column's texts, which remembers those that have passed. */
class TextTest {
  private readonly passed = new Uint8Array(MAX_TEXTS);

  constructor(private readonly test: (text: string) => boolean) {}

  passes(cells: Cells, base: number, column: number): boolean {
    const value = cells.values[base + column] as number;
    // An empty cell has the number 0, which no text has.
    if (value > 0 && this.passed[value | 0] === 1) return true;
    const text = cells.textOf(base, column);
    if (text === undefined || !this.test(text)) return false;
    if (value > 0) this.passed[value | 0] = 1;
    return true;
  }
}

export class PlainRows<Field extends string> {
  private readonly first: TextTest;
  private readonly tests: { at: number; test: TextTest }[];
  private readonly canTell: boolean;

  constructor(
    private readonly columns: Columns<Field>,
    marksData: (first: string) => boolean,
  ) {
    const { statuses, refused, kinds } = columns;
    this.first = new TextTest(marksData);
    this.tests = [
      ...(statuses?.columns ?? []).map(({ at }) => ({
        at,
        test: new TextTest((text) => statuses?.isPlain(at, text) ?? false),
      })),
      ...refused.map(({ at }) => ({ at, test: new TextTest((text) => text === '') })),
    ];
    this.canTell = this.tests.every(({ at }) => kinds[at] === TEXT);
  }

  /** False where only the line's cells as text can tell. */
  isData(cells: Cells, base: number): boolean {
    const { kinds } = this.columns;
    for (let column = 0; column < kinds.length; column++) {
      const value = cells.values[base + column] as number;
      if (value === EMPTY) continue;
      // A lexed number or time has a digit, which no heading, remark or total has.
      return kinds[column] === TEXT ? this.first.passes(cells, base, column) : !Number.isNaN(value);
    }
    return false;
  }

  offer(cells: Cells, from: number, to: number, takeMany: ManyRows<Field>): number {
    let index = from;
    for (let run = 2; this.canTell && index < to; run = Math.min(2 * run, LONGEST_RUN)) {
      const last = Math.min(index + run, to);
      const end = this.firstOther(cells, index, last);
      if (end > index) index = takeMany(this.columns, cells, index, end);
      if (index < last) break;
    }
    return index;
  }

  private firstOther(cells: Cells, from: number, to: number): number {
    const { lines } = cells;
    for (let index = from; index < to; index++) {
      const base = lines[2 * index + 1] as number;
      if (base === IRREGULAR || !this.isData(cells, base)) return index;
      for (const { at, test } of this.tests) if (!test.passes(cells, base, at)) return index;
    }
    return to;
  }
}
