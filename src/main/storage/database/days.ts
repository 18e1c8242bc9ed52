// The day files that the database holds, and handing it one. Its function take_day judges what contradicts them.
import { controlsOfEntries } from '../../../shared/audit/review/entry-controls';
import { upgraded } from '../../../shared/desk/versions';
import type { IsoDate } from '../../../shared/market/dates';
import { toJson } from '../index/json';
import type { Sql } from './connection';
import type { DayExtract } from './extract';
import { storable } from './facts';

export interface HeldHead {
  fileId: number;
  workstation: string;
  date: IsoDate;
  chain: string;
  head: string;
  key: string;
  lastPosition: number;
  sealed: boolean;
}

const HELD_HEADS = `SELECT file_id AS "fileId", workstation, date, chain, head, key,
    last_position AS "lastPosition", seal IS NOT NULL AS sealed
  FROM bestfive.day_files JOIN bestfive.day_heads ON file_id = day_files.id`;

/** Oldest first. */
export function headsOfFile(sql: Sql, chain: string): Promise<HeldHead[]> {
  return sql.query(`${HELD_HEADS} WHERE chain = $1 ORDER BY day_heads.id`, [chain]);
}

/** Of each workstation that has used one of these keys or sent one of these files, oldest first. */
export function headsOfWorkstations(sql: Sql, keys: string[], chains: string[]): Promise<HeldHead[]> {
  return sql.query(
    `${HELD_HEADS} WHERE workstation IN (
       SELECT workstation FROM bestfive.day_files WHERE chain = ANY($2)
         OR id IN (SELECT file_id FROM bestfive.day_heads WHERE key = ANY($1)))
     ORDER BY date, day_heads.id`,
    [keys, chains],
  );
}

/** Of those with one of these keys. */
export async function sealedDates(sql: Sql, keys: string[]): Promise<Set<IsoDate>> {
  const heads = await headsOfWorkstations(sql, keys, []);
  return new Set(heads.filter(({ sealed }) => sealed).map(({ date }) => date));
}

async function missingPieces(sql: Sql, pieces = new Map<string, Buffer>()): Promise<Buffer[]> {
  const missing = await sql.query<{ name: string }>(
    `SELECT name FROM unnest($1::text[]) name
     WHERE NOT EXISTS (SELECT FROM bestfive.pieces WHERE digest = decode(name, 'hex'))`,
    [[...pieces.keys()]],
  );
  return missing.flatMap(({ name }) => pieces.get(name) ?? []);
}

/**
 * `held` is the file's latest head there, which the caller has found in the file. A `doubt` of the caller's is treated
 * as the database's own are. False where it had the day as it stands. Throws `DatabaseRefusalError` for a contradiction.
 */
export async function takeDay(
  sql: Sql,
  { header, chain, replaces, seal, entries, quoted }: DayExtract,
  {
    held,
    accept = '',
    doubt,
  }: { held?: Pick<HeldHead, 'head' | 'lastPosition'>; accept?: string; doubt?: string } = {},
): Promise<boolean> {
  const { info } = header;
  const day = {
    mode: info.mode,
    date: info.date,
    chain,
    predecessor_date: info.predecessor?.date,
    predecessor_head: info.predecessor?.head,
    replaces,
    head: info.head,
    extends: held?.head,
    key: info.fingerprint,
    last_position: info.lastPosition,
    dates: [...new Set([...(quoted ? [info.date] : []), ...header.reportedDates])],
    header: JSON.stringify(header),
    seal: seal && JSON.stringify(seal),
    quoting: quoted && toJson(quoted.quoting),
    accept: storable(accept),
    doubt,
  };
  const added = entries.filter(({ position }) => position > (held?.lastPosition ?? 0));
  const current = added.map(({ position, event }) => ({ position, event: upgraded(event) }));
  const [answer] = await sql.query<{ taken: boolean }>(
    'SELECT bestfive.take_day($1, $2, $3, $4, $5) AS taken',
    [
      JSON.stringify(day),
      await missingPieces(sql, quoted?.pieces),
      added.map(({ position }) => position),
      added.map(({ event }) => JSON.stringify(event)),
      controlsOfEntries(info, current).map((event) => JSON.stringify(event)),
    ],
  );
  return answer?.taken ?? false;
}
