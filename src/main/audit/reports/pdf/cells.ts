// What the tables of the report have in common.
import type { Coverage, SchemeDay } from '../../../../shared/obligations/results';
import { observedText, ratioText } from '../../../compliance/evaluate/figure-words';
import { INK, type Style } from './paper';
import type { PdfColumn } from './table';

export const INSTRUMENT_COLUMNS: PdfColumn<{ isin: string; description: string }>[] = [
  { title: 'ISIN', width: 62, text: (row) => row.isin },
  { title: 'Instrument', width: 98, text: (row) => row.description },
];

export const DAGGER_NOTE = '† Some time was not observed, so the figure may yet move.';

/** A question mark, as on the command line, would read as a slip in a document. */
export function withDagger(figure: string): string {
  return figure.replace('?', ' †');
}

export function ratioWords(row: { ratio: number; possibleRatio: number }, coverage: Coverage): string {
  return withDagger(ratioText(row, coverage));
}

export function observedWords(day: SchemeDay, text: string): string {
  return withDagger(observedText(day, text));
}

/** With fixed decimals, so that a column lines up. */
export function decimals(value: number | null): string {
  return value === null ? '–' : value.toFixed(3);
}

export function capWords({ cap, capBasis }: Pick<SchemeDay, 'cap' | 'capBasis'>): string {
  if (cap === null) return 'unknown';
  return capBasis === 'final' ? decimals(cap) : `≥ ${decimals(cap)}`;
}

export function verdictStyle(verdict: string | null): Style {
  if (verdict === 'met' || verdict === 'sealed') return { color: '#0b6b41' };
  if (verdict === 'missed' || verdict === 'broken') return { color: INK.bad, face: 'bold' };
  return { color: verdict === null ? INK.muted : '#835200' };
}

/** Keeps the order within each group. */
export function byGroup<Row extends { group: string }>(rows: readonly Row[]): Row[] {
  return [...rows].sort((a, b) => a.group.localeCompare(b.group));
}
