// The sizes of a log that need no look at their cell's text.
import { MICROS, type Micros } from '../../../shared/market/units';
import type { Columns } from './columns';
import { EMPTY } from './lexed-block';

/** No quote is for five billion, and none is for five thousand units. */
export const LARGEST_MILLIONS = 5000 * MICROS;

/** A bare number above `above` and up to `most` is `factor` millions. */
export class PlainSizes {
  constructor(
    private readonly above: number,
    private readonly most: number,
    private readonly factor: number,
  ) {}

  /** NaN for any other. */
  read(size: number): Micros {
    if (!(size > this.above && size <= this.most)) return NaN;
    return this.factor === 1 ? size : Math.round(size * this.factor);
  }

  readHidden(size: number): Micros {
    return size === EMPTY || size === 0 ? 0 : this.read(size);
  }
}

/** For a side's size and hidden size, in a table with no unit column. */
export function plainSizes<Field extends string>(
  columns: Columns<Field>,
  size: Field,
  hidden?: Field,
): PlainSizes {
  const { sizes } = columns.source.options;
  const unitOf = (field: Field): string => sizes ?? columns.sizeUnits.get(field) ?? 'millions';
  const unit = unitOf(size) === unitOf(hidden ?? size) ? unitOf(size) : undefined;
  if (unit === 'millions') return new PlainSizes(0, LARGEST_MILLIONS, 1);
  if (unit === 'units') return new PlainSizes(LARGEST_MILLIONS, Number.MAX_VALUE, 1 / MICROS);
  return new PlainSizes(0, unit === 'thousands' ? Number.MAX_VALUE : 0, 1 / 1000);
}
