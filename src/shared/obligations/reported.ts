// What a venue's report, or a file of peers, says of one scheme. A row may name its scheme. One that does not is
// in the first release's format, which the venue's protocol and the stored facts keep.
import Fraction from 'fraction.js';
import type { VenueFigures } from '../protocol/reports';
import type { Obligation } from './obligation';

export const REPORTED_FIGURES = ['quotedSeconds', 'bestSpread', 'bestSize', 'ratio'] as const;
export type ReportedFigure = (typeof REPORTED_FIGURES)[number];

export interface Reported extends Partial<Record<ReportedFigure | 'cap', string | undefined>> {
  /** The time quoted, from a row that is about another scheme: this one's compliant time cannot be more. */
  mostSeconds?: string | undefined;
}

/** The ids of the two schemes that the first release knew. */
export const FIRST_SCHEMES = { commitments: 'commitments', strategy: 'strategy' } as const;

function capIn(row: VenueFigures, scheme: string): string | undefined {
  if (scheme === FIRST_SCHEMES.commitments) return row.commitmentsCap ?? row.cap;
  if (scheme === FIRST_SCHEMES.strategy) return row.strategyCap ?? row.cap;
  // Under another scheme the two old columns can only both mean its cap.
  return row.cap ?? row.commitmentsCap ?? row.strategyCap;
}

function figuresIn(row: VenueFigures, scheme: string): Reported {
  const { quotedSeconds, bestSpread, bestSize, ratio } = row;
  const figures = { cap: capIn(row, scheme), quotedSeconds, bestSpread, bestSize, ratio };
  return Object.fromEntries(Object.entries(figures).filter(([, value]) => value !== undefined));
}

function fromUnnamedRow(row: VenueFigures, id: string, alone: boolean): Reported | null {
  if (id === FIRST_SCHEMES.commitments || alone) return figuresIn(row, id);
  return id === FIRST_SCHEMES.strategy ? { cap: row.strategyCap, mostSeconds: row.quotedSeconds } : null;
}

/** `rows` are the instrument's, and `alone` says that it has no other scheme than `id`. */
export function reportedUnder(rows: readonly VenueFigures[], id: string, alone: boolean): Reported | null {
  const named = rows.find(({ scheme }) => scheme === id);
  const unnamed = rows.find(({ scheme }) => scheme === undefined);
  const reported = unnamed ? fromUnnamedRow(unnamed, id, alone) : null;
  return named ? { ...reported, ...figuresIn(named, id) } : reported;
}

export function reportedFor(rows: readonly VenueFigures[], { listing, scheme }: Obligation): Reported | null {
  return reportedUnder(rows, scheme.id, listing.schemes.length === 1);
}

/** A later row adds to the one for the same scheme. */
export function withRow(rows: readonly VenueFigures[], row: VenueFigures): VenueFigures[] {
  const earlier = rows.find(({ scheme }) => scheme === row.scheme);
  return earlier ? rows.map((it) => (it === earlier ? { ...it, ...row } : it)) : [...rows, row];
}

/** The rows of a report on one instrument. The first release's two schemes share one, which it can read. */
export function reportRows(isin: string, byScheme: ReadonlyMap<string, Reported>): VenueFigures[] {
  const commitments = byScheme.get(FIRST_SCHEMES.commitments);
  const rows = Array.from(byScheme, ([scheme, figures]) => ({ isin, scheme, ...figures }));
  if (!commitments) return rows;
  const { cap: commitmentsCap, ...figures } = commitments;
  return [
    { isin, commitmentsCap, strategyCap: byScheme.get(FIRST_SCHEMES.strategy)?.cap, ...figures },
    ...rows.filter(({ scheme }) => !Object.hasOwn(FIRST_SCHEMES, scheme)),
  ];
}

/** Another maker's best-hours spread, in the scheme's unit. */
export interface PeerFigure {
  scheme?: string | undefined;
  spread: string;
}

/** A row without a scheme serves every scheme that has none of its own. */
export function peersFor(rows: readonly PeerFigure[], { scheme: { id } }: Obligation): Fraction[] {
  const own = rows.filter(({ scheme }) => scheme === id);
  const serving = own.length > 0 ? own : rows.filter(({ scheme }) => scheme === undefined);
  return serving.map(({ spread }) => new Fraction(spread));
}

/** A later file replaces all of an instrument's peers under each scheme that it names. */
export function withPeers<Row extends PeerFigure>(earlier: readonly Row[], later: readonly Row[]): Row[] {
  return [...earlier.filter((row) => !later.some(({ scheme }) => scheme === row.scheme)), ...later];
}
