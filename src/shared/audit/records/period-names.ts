import { dateSchema, monthOf, quarterOf, type IsoDate, type Period } from '../../market/dates';

/** `2022-03-15`, `2022-03` or `2022-Q1`. Null for anything else. */
export function periodNamed(name: string): Period | null {
  if (dateSchema.safeParse(name).success) return { name, first: name, last: name };
  if (dateSchema.safeParse(`${name}-01`).success) return monthOf(`${name}-01`);
  const [, year, quarter] = /^(\d{4})-?Q([1-4])$/i.exec(name) ?? [];
  return year ? quarterOf(`${year}-${String(Number(quarter) * 3).padStart(2, '0')}-01`) : null;
}

interface NamedRange {
  kind: 'day' | 'month' | 'quarter' | 'range';
  name: string;
}

export function nameOfRange({ from, to }: { from: IsoDate; to: IsoDate }): NamedRange {
  const spans = ({ first, last }: Period): boolean => first === from && last === to;
  if (from === to) return { kind: 'day', name: from };
  if (spans(monthOf(from))) return { kind: 'month', name: monthOf(from).name };
  if (spans(quarterOf(from))) return { kind: 'quarter', name: quarterOf(from).name };
  return { kind: 'range', name: `${from} to ${to}` };
}

export function yearOrRange({ from, to }: { from: IsoDate; to: IsoDate }): string {
  const year = from.slice(0, 4);
  return from === `${year}-01-01` && to === `${year}-12-31` ? year : nameOfRange({ from, to }).name;
}
