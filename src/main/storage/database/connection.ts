// One connection to PostgreSQL. Every wait has a limit, kept here as well as by the server, since a hung server
// keeps none. A connection that is lost stays lost: its holder opens another.
import { createRequire } from 'node:module';
import { Socket } from 'node:net';
import { userInfo } from 'node:os';
import type * as Pg from 'pg';
import { tlsOf } from '../../base/tls';
import { addressInWords, type DatabaseAddress } from './address';
import { databaseError, DatabaseRefusalError, DatabaseUnavailableError } from './errors';

export interface WaitLimits {
  connectMs: number;
  /** For one statement, with its wait for locks, and for a pause inside a transaction. */
  statementMs: number;
}

export interface OpenOptions extends Partial<WaitLimits> {
  /** Cuts the connection at once, also while it is being opened, and what is under way fails with its reason. */
  signal?: AbortSignal;
}

const WAIT_LIMITS: WaitLimits = { connectMs: 10_000, statementMs: 60_000 };
/** The server's own limit comes first where it can, which keeps the connection. */
const GRACE_MS = 1000;

export interface Sql {
  /** Values go in `values`, never in `text`. Without values, `text` may hold several statements. */
  query<Row = Record<string, unknown>>(text: string, values?: readonly unknown[]): Promise<Row[]>;
}

/** Loaded when first used, since it would slow every start of a terminal that has no database. */
export function pg(): typeof Pg {
  return createRequire(__filename)('pg') as typeof Pg;
}

/** Microseconds fit a double, and a date must not pass through the local time zone. */
function getTypeParser(type: number, format?: 'text' | 'binary'): unknown {
  const { types } = pg();
  if (type === types.builtins.INT8) return Number;
  return type === types.builtins.DATE ? String : types.getTypeParser(type, format);
}

function configOf(address: DatabaseAddress, { statementMs }: WaitLimits): Pg.ClientConfig {
  const { host, port, database, tls } = address;
  const user = address.user || process.env.PGUSER || userInfo().username;
  const password = (): string => {
    const given = address.password || process.env.PGPASSWORD;
    if (given) return given;
    const words = `The database ${addressInWords(address)} wants a password for ${user}, and none was given`;
    throw new DatabaseRefusalError(words, '28P01');
  };
  return {
    ...{ host, port, database, user, password },
    ssl: tls ? { ...tlsOf(tls), rejectUnauthorized: true } : false,
    application_name: 'Bestfive',
    options: '-c DateStyle=ISO -c TimeZone=UTC -c client_min_messages=warning',
    statement_timeout: statementMs,
    idle_in_transaction_session_timeout: statementMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    types: { getTypeParser } as Pg.ClientConfig['types'],
  };
}

export class Connection implements Sql {
  private readonly socket = new Socket();
  private readonly client: Pg.Client;
  private fault: Error | null = null;
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly address: DatabaseAddress,
    private readonly limits: WaitLimits,
  ) {
    this.client = new (pg().Client)({ ...configOf(address, limits), stream: () => this.socket });
    this.client.on('error', (error) => this.lose(databaseError(error, address)));
  }

  static async open(address: DatabaseAddress, { signal, ...limits }: OpenOptions = {}): Promise<Connection> {
    signal?.throwIfAborted();
    const connection = new Connection(address, { ...WAIT_LIMITS, ...limits });
    const cut = (): void => connection.lose(signal?.reason as Error);
    signal?.addEventListener('abort', cut);
    connection.socket.once('close', () => signal?.removeEventListener('abort', cut));
    try {
      await connection.within(connection.limits.connectMs, () => connection.client.connect());
    } catch (error) {
      connection.lose(error as Error);
      throw error;
    }
    return connection;
  }

  get isOpen(): boolean {
    return this.fault === null;
  }

  /** Calls take turns, so one never lands inside another's transaction. */
  query<Row = Record<string, unknown>>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    return this.inTurn(() => this.run<Row>(text, values));
  }

  /** All or nothing. `work` must use the `sql` that it is given: the connection itself waits for it to end. */
  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      await this.run('BEGIN');
      try {
        const result = await work({ query: (text, values) => this.run(text, values) });
        await this.run('COMMIT');
        return result;
      } catch (error) {
        if (this.isOpen) await this.run('ROLLBACK').catch((fault: Error) => this.lose(fault));
        throw error;
      }
    });
  }

  /** It never throws, and what is under way fails. */
  async close(): Promise<void> {
    if (this.fault) return;
    this.fault = new DatabaseUnavailableError('The connection to the database was closed');
    const timer = setTimeout(() => this.socket.destroy(), GRACE_MS);
    await this.client.end();
    clearTimeout(timer);
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.turn.then(work);
    this.turn = Promise.allSettled([result]);
    return result;
  }

  private async run<Row>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    const limitMs = this.limits.statementMs + GRACE_MS;
    const result = await this.within(limitMs, () => this.client.query(text, values && [...values]));
    return ([result].flat().at(-1)?.rows ?? []) as Row[];
  }

  private async within<T>(limitMs: number, work: () => Promise<T>): Promise<T> {
    if (this.fault) throw this.fault;
    const timer = setTimeout(() => {
      const words = `did not answer within ${Math.ceil(limitMs / 1000)} s`;
      this.lose(new DatabaseUnavailableError(`The database ${addressInWords(this.address)} ${words}`));
    }, limitMs);
    try {
      return await work();
    } catch (error) {
      throw this.fault ?? databaseError(error, this.address);
    } finally {
      clearTimeout(timer);
    }
  }

  private lose(fault: Error): void {
    if (this.fault) return;
    this.fault = fault;
    this.socket.destroy();
  }
}
