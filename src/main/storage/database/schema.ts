// Creating and upgrading the firm's database. Each file in resources/database is one step, applied once, in the
// order of their names. A step that was released never changes.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { ROOT } from '../../base/paths';
import { addressInWords, type DatabaseAddress } from './address';
import { pg, Connection, type Sql, type OpenOptions } from './connection';
import { DatabaseRefusalError, NO_SUCH_DATABASE } from './errors';
import { FIRM_ROLES, type FirmRole } from '../../../shared/audit/firm-log/people';

export const ROLES = FIRM_ROLES;
export type Role = FirmRole;

interface Migration {
  name: string;
  sql: string;
}

interface FirmDatabase {
  connection: Connection;
  mode: Mode;
  login: string;
  /** A superuser has them all. */
  roles: Role[];
}

interface Initialised {
  mode: Mode;
  created: boolean;
  applied: string[];
}

const FOLDER = join(ROOT, 'resources', 'database');
/** A step may rewrite years of rows. */
const UPGRADE_LIMITS = { statementMs: 3_600_000 };

function migrationNames(): string[] {
  return readdirSync(FOLDER)
    .flatMap((file) => /^(.+)\.sql$/.exec(file)?.[1] ?? [])
    .sort();
}

export function migrations(): Migration[] {
  return migrationNames().map((name) => ({ name, sql: readFileSync(join(FOLDER, `${name}.sql`), 'utf8') }));
}

/** Null for a database that was never set up. */
async function stateOf(sql: Sql): Promise<{ mode: Mode; applied: string[] } | null> {
  const found = await sql.query("SELECT FROM pg_tables WHERE schemaname = 'bestfive' AND tablename = 'firm'");
  if (found.length === 0) return null;
  const [state] = await sql.query<{ mode: Mode; applied: string[] }>(
    'SELECT mode, ARRAY(SELECT name FROM bestfive.migrations) AS applied FROM bestfive.firm',
  );
  return state ?? null;
}

function refuseNewer(address: DatabaseAddress, applied: string[], known: string[]): void {
  if (applied.every((name) => known.includes(name))) return;
  throw new InputError(
    `The database ${addressInWords(address)} was upgraded by a newer Bestfive. Upgrade this one too`,
  );
}

export function refuseOtherMode(address: DatabaseAddress, held: Mode, wanted: Mode = held): void {
  if (held === wanted) return;
  throw new InputError(
    `The database ${addressInWords(address)} is for ${held} records, and ${wanted} records never go with them. Use another database`,
  );
}

async function openOrCreate(address: DatabaseAddress): Promise<Connection> {
  try {
    return await Connection.open(address, UPGRADE_LIMITS);
  } catch (error) {
    if (!(error instanceof DatabaseRefusalError && error.code === NO_SUCH_DATABASE)) throw error;
  }
  const server = await Connection.open({ ...address, database: 'postgres' });
  try {
    const name = pg().escapeIdentifier(address.database);
    await server.query(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`);
  } finally {
    await server.close();
  }
  return Connection.open(address, UPGRADE_LIMITS);
}

/** One transaction, so a step that fails leaves the database as it was. */
export async function initDatabase(
  address: DatabaseAddress,
  mode: Mode,
  steps = migrations(),
): Promise<Initialised> {
  const connection = await openOrCreate(address);
  try {
    return await connection.transaction(async (sql) => {
      await sql.query("SET LOCAL lock_timeout = '60s'; SELECT pg_advisory_xact_lock(hashtext('bestfive'))");
      const state = await stateOf(sql);
      const done = state?.applied ?? [];
      refuseOtherMode(address, state?.mode ?? mode, mode);
      const known = steps.map(({ name }) => name);
      refuseNewer(address, done, known);
      const due = steps.filter(({ name }) => !done.includes(name));
      for (const step of due) {
        await sql.query(step.sql);
        await sql.query('INSERT INTO bestfive.migrations (name) VALUES ($1)', [step.name]);
      }
      if (!state) await sql.query('INSERT INTO bestfive.firm (mode) VALUES ($1)', [mode]);
      return { mode, created: !state, applied: due.map(({ name }) => name) };
    });
  } finally {
    await connection.close();
  }
}

async function describe(connection: Connection, wanted?: Mode): Promise<FirmDatabase> {
  const { address } = connection;
  const where = `The database ${addressInWords(address)}`;
  const state = await stateOf(connection);
  if (!state) throw new InputError(`${where} is not set up. Its owner must run "bestfive database init"`);
  const known = migrationNames();
  refuseNewer(address, state.applied, known);
  if (state.applied.length < known.length)
    throw new InputError(`${where} is of an older version. Its owner must run "bestfive database init"`);
  refuseOtherMode(address, state.mode, wanted);
  const [user] = await connection.query<{ login: string; roles: Role[]; reads: boolean }>(
    `SELECT session_user::text AS login, has_table_privilege('bestfive.facts', 'SELECT') AS reads,
       ARRAY(SELECT role FROM unnest($1::text[]) role WHERE pg_has_role('bestfive_' || role, 'USAGE')) AS roles`,
    [ROLES],
  );
  if (!user?.reads)
    throw new InputError(
      `${where} gives ${user?.login} no role. Ask IT for one of ${ROLES.map((role) => `bestfive_${role}`).join(', ')}`,
    );
  return { connection, mode: state.mode, login: user.login, roles: user.roles };
}

/** Refuses a database of another version, or of the other kind of records. The caller closes the connection. */
export async function openFirmDatabase(
  address: DatabaseAddress,
  { mode, ...limits }: OpenOptions & { mode?: Mode } = {},
): Promise<FirmDatabase> {
  const connection = await Connection.open(address, limits);
  try {
    return await describe(connection, mode);
  } catch (error) {
    await connection.close();
    throw error;
  }
}
