import { getOrCreate } from '../../../shared/base/collections';
import { counted } from '../../../shared/base/words';

const NAMED_LINES = 5;

/** Counts the rows that had no effect, or were read in a way that their writer may not have meant. */
export class Oddities {
  private readonly kinds = new Map<string, { noun: string; count: number; lines: number[] }>();

  /** `words` follow the count, as in `2 rows left out as cancelled`. */
  add(words: string, line: number, noun = 'row'): void {
    const kind = getOrCreate(this.kinds, words, () => ({ noun, count: 0, lines: [] }));
    if (kind.count++ < NAMED_LINES && kind.lines.at(-1) !== line) kind.lines.push(line);
  }

  sentences(): string[] {
    return Array.from(this.kinds, ([words, { noun, count, lines }]) => {
      const place =
        count > NAMED_LINES
          ? `first on line ${lines[0]}`
          : `on line${lines.length > 1 ? 's' : ''} ${lines.join(', ')}`;
      return `${counted(count, noun)} ${words}, ${place}`;
    });
  }
}
