import { groupBy } from '../../../shared/base/collections';
import type { Cell } from './grid';

export interface ColumnSpec {
  /** Other headings that people use, the likeliest first. */
  synonyms?: readonly string[];
  required?: boolean;
  /** What the column can tell about how the file writes numbers and dates. */
  holds?: 'small number' | 'large number' | 'date';
}

/** The columns of one kind of file, by their documented names. */
export interface Layout<Field extends string> {
  what: string;
  columns: Record<Field, ColumnSpec>;
  /** A row that ends early is an error, since an empty cell means something. */
  wholeRows?: boolean;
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
  const spellings = [headings, headings.map(withoutBrackets)].map((texts) =>
    groupBy(texts.keys(), (column) => headingKey(texts[column] ?? '')),
  );
  const matches = new Map<Field, number[]>();
  for (const field of fieldsOf(layout)) {
    const names = [chosen[field] ?? '', field, ...(layout.columns[field].synonyms ?? [])].map(headingKey);
    const found = names
      .filter((name) => name !== '')
      .flatMap((name) => spellings.map((columns) => columns.get(name)))
      .find((columns) => columns !== undefined);
    if (found) matches.set(field, found);
  }
  return matches;
}
