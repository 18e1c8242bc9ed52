// The merged firm log. Every fact goes in by the one INSERT here, under the sender's login, so the rules that the
// database holds bind a terminal, a push and psql alike.
import { upgradedBody, FACT_BODIES, FACT_VERSION, type Fact } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import type { Sql } from './connection';

export interface HeldFact {
  /** In the order of commit, so a reader that has seen one has seen all before it. */
  position: number;
  /** Who sent it, which the database vouches for. `author` is only what the fact says. */
  login: string;
  fact: Fact;
}

export type FactRow = Omit<Fact, 'body'> & Omit<HeldFact, 'fact'> & { body: string };

export const FACT_HEADER = `position, login, id, kind, version, author, recorded_us AS "recordedUs",
  venue_us AS "venueUs", merge_order AS "order", holds_from AS "from", part_of AS "partOf",
  lifted_from AS "liftedFrom"`;

/** PostgreSQL's text cannot hold NUL. Inside JSON it is escaped, and so is kept. */
export function storable(text: string): string {
  return text.replaceAll('\0', '\uFFFD');
}

export function heldFact({ position, login, body, ...header }: FactRow): HeldFact {
  if (header.version > FACT_VERSION)
    throw new InputError('The database holds facts from a newer Bestfive. Upgrade this one too');
  const fact = { ...header, body: upgradedBody(header.kind, JSON.parse(body) as Record<string, unknown>) };
  return { position, login, fact: fact as Fact };
}

/** Null for what was typed into psql and is no fact: one such row must not stop every terminal. */
export function readableFact({ position, login, body, ...header }: FactRow): Fact | null {
  try {
    const value = upgradedBody(header.kind, JSON.parse(body) as Record<string, unknown>);
    FACT_BODIES[header.kind].parse(value);
    return { ...header, body: value } as Fact;
  } catch {
    return null;
  }
}

/** What the database has taken under these facts' ids. A proposal that waits is not among it. */
export async function heldCopies(sql: Sql, facts: readonly Fact[]): Promise<Fact[]> {
  const rows = await sql.query<FactRow>(
    `SELECT ${FACT_HEADER}, body FROM bestfive.facts WHERE id = ANY ($1)`,
    [facts.map(({ id }) => storable(id))],
  );
  return rows.flatMap((row) => readableFact(row) ?? []);
}

/** False where it was held already. Throws `DatabaseRefusalError` where this login may not record it. */
export async function insertFact(sql: Sql, fact: Fact): Promise<boolean> {
  const { id, kind, version, author, recordedUs, venueUs, order, from, partOf, liftedFrom, body } = fact;
  const header = [storable(id), kind, version, storable(author), recordedUs, venueUs, order, from];
  const added = await sql.query(
    `INSERT INTO bestfive.facts (id, kind, version, author, recorded_us, venue_us, merge_order, holds_from,
       part_of, lifted_from, body)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) RETURNING position`,
    [...header, partOf, liftedFrom, JSON.stringify(body)],
  );
  return added.length > 0;
}
