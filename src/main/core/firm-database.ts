// A station's connection to the firm's database. Nothing on the way of a quote or a pull waits for it: writers append
// to the local firm log, and a job exchanges facts whenever either side has changed.
import type { Person } from '../../shared/audit/firm-log/people';
import { DATABASE_SECRET, databaseSetting, type DatabaseState } from '../../shared/audit/people/api';
import { InputError, messageOf } from '../../shared/base/errors';
import { every } from '../base/clock';
import { Signal } from '../base/signal';
import { findSecret } from '../connectivity/links/secrets';
import { backOffMs } from '../connectivity/session/back-off';
import { parseAddress, type DatabaseAddress } from '../storage/database/address';
import type { Connection, Sql } from '../storage/database/connection';
import { DatabaseRefusalError } from '../storage/database/errors';
import { requireSameFirm } from '../storage/database/exchange';
import { openFirmDatabase } from '../storage/database/schema';
import type { FirmLog } from '../storage/firm-log/firm-log';
import type { Station } from './station';
import { FactExchange, type DatabaseMark } from './fact-exchange';

const POLL_MS = 1000;
/** Its queries are small, so a longer wait means that it hangs. */
const LIMITS = { connectMs: 5000, statementMs: 5000 };

export class FirmDatabase implements Sql {
  state: DatabaseState = 'none';
  /** Why it is down, or why facts are not being exchanged. */
  fault: string | null = null;
  /** `state`, `fault` or `person` has changed. */
  readonly changed = new Signal();
  /** About once a second while it is up. */
  readonly polled = new Signal();
  private connection: Connection | null = null;
  /** As typed in this run, which is all there is without a keychain. */
  private password: string | undefined;
  /** Ends the connection in use, or the attempt at one. */
  private attempt = new AbortController();
  private failures = 0;
  private retryAtMs = 0;
  private failuresSeen = 0;
  private closed = false;
  private readonly exchange: FactExchange;
  private round: Promise<void> | null = null;
  private readonly readers: (() => Promise<void>)[] = [];

  /** `refresh` makes `log` take in what another thread has written. */
  constructor(
    private readonly station: Station,
    readonly log: FirmLog,
    private readonly refresh: () => unknown,
  ) {
    this.exchange = new FactExchange(station, log, refresh);
  }

  get address(): string {
    return this.station.settings.get(databaseSetting)[this.station.mode];
  }

  /** As the database last said. Null for a folder that was never connected. */
  get person(): Person | null {
    const { connection } = this.log.facts;
    return connection && { login: connection.login, roles: connection.roles };
  }

  /** With the password, for a job that opens a connection of its own. Null unless it is up. */
  get access(): DatabaseAddress | null {
    return (this.state === 'up' && this.connection?.address) || null;
  }

  start(): void {
    const stopPolling = every(this.station.clock, POLL_MS, () => this.poll());
    const stopHearing = this.log.changed.on((facts) => {
      if (facts.some(({ kind }) => kind === 'connected')) this.changed.emit(undefined);
      this.poll();
    });
    this.station.onClose(async () => {
      stopPolling();
      stopHearing();
      this.closed = true;
      this.drop();
      await this.idle();
    });
    if (this.address) this.show('connecting', null);
    this.poll();
  }

  /** `read` is part of each poll, so `sync` waits for it, and its failure is shown as the database's. */
  eachPoll(read: () => Promise<void>): void {
    this.readers.push(read);
  }

  /** For small queries. */
  async query<Row = Record<string, unknown>>(text: string, values?: readonly unknown[]): Promise<Row[]> {
    if (this.state === 'up' && this.connection) return this.connection.query<Row>(text, values);
    throw new InputError(`This needs the firm's database. ${this.fault ?? 'Connect to it in Settings'}`);
  }

  /** Resolves when both sides have what the other had at the call, or `fault` says why not. */
  async sync(): Promise<void> {
    if (!this.address) return;
    await this.refresh();
    await this.idle();
    if (this.retryAtMs !== Infinity) this.retryAtMs = 0;
    this.exchange.hurry();
    this.poll();
    await this.idle();
    // The readers see what the exchange has left.
    this.poll();
    await this.round;
  }

  /**
   * Throws unless this login can serve these records. Nothing is changed, and `read` may look at the database. A
   * person's try has no `signal`, so that a failure of the connection that it is to replace does not end it.
   */
  async test<T>(
    address: string,
    password: string | undefined,
    { read, signal }: { read?: (sql: Sql) => Promise<T>; signal?: AbortSignal },
  ): Promise<T | undefined> {
    const { connection, login, roles } = await this.open(address, password, signal);
    try {
      if (roles.length === 0) throw new InputError(`${login} may only read. Ask IT for a role`);
      return await read?.(connection);
    } finally {
      await connection.close();
    }
  }

  /** An empty address disconnects. */
  async use(address: string, password?: string): Promise<void> {
    const { settings, mode } = this.station;
    this.retryAtMs = Infinity;
    this.drop();
    await this.idle();
    settings.set(databaseSetting, { ...settings.get(databaseSetting), [mode]: address });
    this.password = address ? (password ?? this.password) : undefined;
    this.failures = this.retryAtMs = 0;
    this.show(address ? 'connecting' : 'none', null);
    await this.sync();
  }

  private async open(
    text: string,
    typed: string | undefined,
    signal: AbortSignal | undefined,
  ): ReturnType<typeof openFirmDatabase> {
    const { mode, host } = this.station;
    const password = typed ?? this.password ?? findSecret(DATABASE_SECRET, host).value ?? '';
    const opened = await openFirmDatabase({ ...parseAddress(text), password }, { mode, signal, ...LIMITS });
    try {
      await requireSameFirm(opened.connection, this.log.facts);
      return opened;
    } catch (error) {
      await opened.connection.close();
      throw error;
    }
  }

  private async idle(): Promise<void> {
    await this.round;
    await this.exchange.running;
    await this.round;
  }

  private poll(): void {
    if (this.round || this.closed || !this.address || this.station.clock.monotonicMs() < this.retryAtMs)
      return;
    const { signal } = this.attempt;
    this.round = this.look(signal)
      .catch((error: unknown) => signal.aborted || this.failed(error))
      .then(() => void (this.round = null));
  }

  private async look(signal: AbortSignal): Promise<void> {
    if (!this.connection?.isOpen) {
      this.connection = (await this.open(this.address, undefined, signal)).connection;
      this.exchange.forget();
    }
    const { connection, exchange } = this;
    // This connection outlives a change of the password, which each exchange would then try again.
    if (exchange.failures > this.failuresSeen) await this.test(this.address, undefined, { signal });
    this.failuresSeen = exchange.failures;
    const [now] = await connection.query<DatabaseMark>(
      'SELECT coalesce(max(position), 0) AS position, bestfive.roles_of(session_user)::text AS roles FROM bestfive.facts',
    );
    signal.throwIfAborted();
    if (now) exchange.startIfDue(connection.address, now, signal);
    this.show('up', this.state === 'up' ? this.fault : null);
    for (const read of this.readers) await read();
    this.failures = 0;
    this.show('up', exchange.fault);
    this.polled.emit(undefined);
  }

  private failed(error: unknown): void {
    if (!(error instanceof InputError)) console.error(error);
    // Trying a wrong password again and again would lock the person's account in the firm's directory.
    const isRefused = error instanceof DatabaseRefusalError && error.code === '28P01';
    this.retryAtMs = isRefused ? Infinity : this.station.clock.monotonicMs() + backOffMs(this.failures++);
    // The exchange's own connection is no better off, and would wait far longer.
    if (isRefused || this.connection?.isOpen === false) this.drop();
    this.show(this.connection ? 'up' : 'down', messageOf(error));
  }

  private drop(): void {
    this.attempt.abort(new InputError("The connection to the firm's database was closed"));
    this.attempt = new AbortController();
    this.connection = null;
  }

  private show(state: DatabaseState, fault: string | null): void {
    if (state === this.state && fault === this.fault) return;
    [this.state, this.fault] = [state, fault];
    this.changed.emit(undefined);
  }
}
