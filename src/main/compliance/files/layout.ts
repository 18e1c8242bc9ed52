import { groupBy } from '../../../shared/base/collections';
import type { Cell } from './grid';
import { withoutUnit, type Measure } from './heading-units';

export interface ColumnSpec {
  /** Other headings that people use, the likeliest first. */
  synonyms?: readonly string[];
  required?: boolean;
  /** What the column can tell about how the file writes numbers and dates. */
  holds?: 'small number' | 'large number' | 'date';
  measure?: Measure;
  /** Why a row with a value here cannot be read: the column changes its meaning in a way that has no reader. */
  refused?: string;
}

/** `ends` is for a quote that is no longer there; `void` for a row that changes nothing. */
export type Effect = 'holds' | 'ends' | 'void';

export interface StatusRules {
  /** Besides `status`, as heading keys. */
  headings: RegExp;
  /** The first that fits. */
  meanings: readonly (readonly [RegExp, Effect])[];
  /** A row holds only where its status says so. */
  strict?: boolean;
}

/** The columns of one kind of file, by their documented names. */
export interface Layout<Field extends string> {
  what: string;
  columns: Record<Field, ColumnSpec>;
  /** A row that ends before these columns is an error, since an empty cell means something. */
  wholeRows?: 'all' | 'required';
  statuses?: StatusRules;
  /** Of times that have no offset, in words. */
  assumedZone?: string;
  /** True where these headings are those of a document, with prose and ragged rows between its tables. */
  isDocument?(has: (field: Field) => boolean): boolean;
}

/** Column numbers from 0, by field. */
export type Mapping<Field extends string> = Partial<Record<Field, number>>;

export const ISIN_COLUMN: ColumnSpec = {
  required: true,
  synonyms: ['isin code', 'instrument isin', 'security id', 'instrument', 'security', 'bond'],
};
export const DATE_COLUMN: ColumnSpec = {
  required: true,
  holds: 'date',
  synonyms: ['trading day', 'trade date', 'trading date', 'business date', 'day'],
};

/** Under the names `status`, `time_zone` and `unit`, these are read in the same way in every kind of file. */
export const STATUS_COLUMN: ColumnSpec = {};
export const ZONE_COLUMN: ColumnSpec = { synonyms: ['zone', 'tz'] };
export const UNIT_COLUMN: ColumnSpec = { synonyms: ['units', 'spread unit', 'size unit'] };

export function fieldsOf<Field extends string>(layout: Layout<Field>): Field[] {
  return Object.keys(layout.columns) as Field[];
}

export function headingKey(heading: Cell): string {
  return String(heading)
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

function withoutBrackets(heading: Cell): string {
  return String(heading)
    .slice(0, 200)
    .normalize('NFKC')
    .replace(/\([^)]*\)|\[[^\]]*\]/g, '');
}

/** For each field, the columns under the likeliest of its names: one, unless the heading is repeated. */
export function matchHeadings<Field extends string>(
  layout: Layout<Field>,
  headings: readonly Cell[],
  chosen: Record<string, string> = {},
): Map<Field, number[]> {
  const byKey = (texts: readonly Cell[]): Map<string, number[]> =>
    groupBy(texts.keys(), (column) => headingKey(texts[column] ?? ''));
  const bare = headings.map(withoutBrackets);
  const [spellings, unitless] = [[byKey(headings), byKey(bare)], byKey(bare.map(withoutUnit))];
  const matches = new Map<Field, number[]>();
  for (const field of fieldsOf(layout)) {
    const names = [chosen[field] ?? '', field, ...(layout.columns[field].synonyms ?? [])].map(headingKey);
    const known = names.filter((name) => name !== '');
    const found = [
      ...known.flatMap((name) => spellings.map((columns) => columns.get(name))),
      ...known.map((name) => unitless.get(name)),
    ].find((columns) => columns !== undefined);
    if (found) matches.set(field, found);
  }
  return matches;
}
