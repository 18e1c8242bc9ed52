// What the tables of the report have in common.
import { INK, type Style } from './paper';
import type { PdfColumn } from './table';

export const INSTRUMENT_COLUMNS: PdfColumn<{ isin: string; description: string }>[] = [
  { title: 'ISIN', width: 62, text: (row) => row.isin },
  { title: 'Instrument', width: 98, text: (row) => row.description },
];

export function verdictStyle(verdict: string | null): Style {
  if (verdict === 'met' || verdict === 'sealed') return { color: '#0b6b41' };
  if (verdict === 'missed' || verdict === 'broken') return { color: INK.bad, face: 'bold' };
  return { color: verdict === null ? INK.muted : '#835200' };
}

/** Keeps the order within each group. */
export function byGroup<Row extends { group: string }>(rows: readonly Row[]): Row[] {
  return [...rows].sort((a, b) => a.group.localeCompare(b.group));
}
