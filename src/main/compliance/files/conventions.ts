// How one file writes numbers and dates: as the user says, or else as its other values show.
import { decimalClue, markIn, type DecimalMark } from '../../../shared/market/written-numbers';
import { shown, ValueError } from './file-error';
import type { Header } from './header';
import { fieldsOf, type Layout, type Mapping } from './layout';
import type { ReadOptions } from './source';
import { orderClue, type DateOrder } from './times';

export class Conventions<Field extends string> {
  /** The decimal mark, once it is known. */
  mark: DecimalMark | undefined;
  private order: DateOrder | undefined;
  private readonly searched = new Set<'numbers' | 'dates'>();

  constructor(
    private readonly header: Header,
    private readonly layout: Layout<Field>,
    private readonly mapping: Mapping<Field>,
    options: ReadOptions,
  ) {
    this.mark = options.decimal;
    this.order = options.dateOrder;
  }

  readonly dateOrder = (): DateOrder | undefined =>
    (this.order ??= this.search('dates', (text, holds) => (holds === 'date' ? orderClue(text) : undefined)));

  /** For a value such as `1,000`. A `small` one, such as a price, cannot be in the thousands. */
  markFor(value: string, small: boolean): DecimalMark {
    const own = markIn(value);
    this.mark ??= this.search('numbers', (text, holds) =>
      holds === 'date' ? undefined : decimalClue(text, holds === 'small number'),
    );
    // Commas between cells and points in numbers are the documented format.
    const mark = this.mark ?? (this.header.grid.separator === ',' && own === 'point' ? own : undefined);
    if (small && (mark ?? own) !== own) {
      throw new ValueError(
        `${shown(value)} has a ${own}, but this file's decimal mark is the ${mark}`,
        'decimal',
      );
    }
    if (mark || small) return mark ?? own;
    const readings = `${value.replace(/[.,]/, '')} or ${Number(value.replace(',', '.'))}`;
    throw new ValueError(`${shown(value)} could be ${readings}, and no other number says which`, 'decimal');
  }

  /** Reads the file again, at most once for each subject, as far as its first clue. */
  private search<T>(subject: 'numbers' | 'dates', clueIn: (text: string, holds: string) => T): T | undefined {
    if (this.searched.has(subject)) return undefined;
    this.searched.add(subject);
    const columns = fieldsOf(this.layout).flatMap((field) => {
      const [at, { holds }] = [this.mapping[field], this.layout.columns[field]];
      return at === undefined || !holds ? [] : [{ at, holds }];
    });
    for (const { line, cells } of this.header.grid.rows()) {
      for (const { at, holds } of line > this.header.line ? columns : []) {
        const cell = cells[at];
        const clue = typeof cell === 'string' && cell !== '' ? clueIn(cell, holds) : undefined;
        if (clue) return clue;
      }
    }
    return undefined;
  }
}
