// One folder's firm log. It holds no connection, so any number of processes and threads may have it at once.
// The chain is checked as it is read, so `facts` never holds a row that was changed, nor any that follows one.
import { randomBytes } from 'node:crypto';
import { existsSync, renameSync } from 'node:fs';
import {
  BULKY_KINDS,
  FACT_BODIES,
  FACT_VERSION,
  type Author,
  type Draft,
  type Fact,
  upgradedBody,
} from '../../../shared/audit/firm-log/fact';
import { Facts } from '../../../shared/audit/firm-log/facts';
import { InputError } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { dateSchema } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { checked } from '../../../shared/protocol/parse';
import { LatestWrite, retryInUseSync } from '../../base/in-use';
import { Signal } from '../../base/signal';
import { sha256 } from '../journal/chain';
import type { Database } from '../journal/driver';
import { DamagedJournalError } from '../journal/errors';
import { lastHeads, noteLastHead } from './last-head';
import * as table from './table';
import { readChain, type Reading } from './reading';

interface OpenImport {
  readonly id: string;
  /** Each call is a short commit of its own, so that a large file does not lock the terminal out. */
  add(...parts: Draft[]): void;
  /**
   * Until this is written the parts count for nothing, so an import that fails leaves no trace in any figure.
   * `sameAs` runs with the log locked. If it names an import, that one is returned and nothing is written.
   */
  commit(
    whole: Pick<Draft<'import'>, 'from' | 'body'>,
    sameAs?: (facts: Facts) => string | null,
  ): Fact<'import'>;
}

const REMEDY =
  'Put back its copy from the archive or a backup, or set the limits again in Settings to go on without what is lost';

function newId(): string {
  return randomBytes(10).toString('hex');
}

function factOf(path: string, row: table.RowWithBody): Fact {
  const { position, digest, head, body, ...header } = row;
  const parsed = (json: string): unknown =>
    upgradedBody(header.kind, JSON.parse(json) as Record<string, unknown>);
  if (!BULKY_KINDS.has(row.kind))
    return { ...header, body: parsed(table.checkBody(path, row, body)) } as Fact;
  const read = (db: Database): unknown =>
    db.prepare('SELECT body FROM facts WHERE position = ?').pluck().get(position);
  const place = { position, digest };
  return {
    ...header,
    get body(): unknown {
      return parsed(table.checkBody(path, place, table.readTable(path, read)));
    },
  } as Fact;
}

export class FirmLog {
  readonly path: string;
  /** The facts that were added, by this process or another. Empty where only `fault` has changed. */
  readonly changed = new Signal<Fact[]>();
  head: string;
  /** How long a write waits for another process. A thread that trades cannot wait long. */
  waitMs: number | undefined;
  private read: Fact[] = [];
  private merged: Facts | null = null;
  private readonly ids = new Set<string>();
  private readonly heads = new Set<string>();
  /** Heads that a seal, or this folder's own note, says the log has had. */
  private readonly expected: Set<string>;
  private highestOrder = 0;
  private damage: string | null = null;
  private exists = true;
  /** An older head in that file only proves less, and the next fact replaces it. */
  private readonly headWrites = new LatestWrite(console.error);

  constructor(
    readonly dataDir: string,
    readonly mode: Mode,
    expectedHeads: readonly string[] = [],
  ) {
    this.path = table.firmLogPath(dataDir, mode);
    this.head = table.firstHead(mode);
    this.heads.add(this.head);
    this.expected = new Set([...expectedHeads, ...lastHeads(dataDir, mode)]);
    this.catchUp();
  }

  get count(): number {
    return this.read.length;
  }

  get facts(): Facts {
    return (this.merged ??= Facts.merge(this.read));
  }

  get loss(): string | null {
    if (this.damage || this.lostHeads().length === 0) return this.damage;
    return `${this.path} ${this.exists ? 'lacks its latest facts' : 'is missing'}`;
  }

  /** What is lost or damaged, in words for the user. Nothing is appended meanwhile. */
  get fault(): string | null {
    const cause = this.loss;
    return cause && `The firm log ${cause}. ${REMEDY}`;
  }

  /** What a seal names. While part of the log is lost that is a lost head, so that the loss outlasts the seal. */
  get headToSeal(): string {
    return this.lostHeads().at(-1) ?? this.head;
  }

  get expectedHeads(): string[] {
    return [...this.expected, this.head];
  }

  /** For what another thread has read. False where this log has moved on since that began. */
  takeIn(reading: Reading): boolean {
    if (reading.known.head !== this.head) return false;
    this.announcing(() => this.absorb(reading));
    return true;
  }

  holds(head: string): boolean {
    return this.heads.has(head);
  }

  /** For heads that were found in seals after the log was opened. */
  expect(heads: readonly string[]): void {
    this.announcing(() => {
      this.catchUp();
      for (const head of heads) if (!this.holds(head)) this.expected.add(head);
    });
  }

  /** Takes in what other processes wrote. It never waits for one: what that is writing comes with the next call. */
  refresh(): void {
    this.announcing(() => {
      try {
        this.catchUp(0);
      } catch (error) {
        if (!(error instanceof table.BusyLogError)) throw error;
      }
    });
  }

  /** All or none, and on disk when it returns. A draft whose id is there already is left out. */
  append(author: Author, ...drafts: Draft[]): Fact[] {
    return this.write(() => this.stamped(author, drafts, null));
  }

  /** Takes in facts that were recorded elsewhere, as they are, apart from those that it has. */
  merge(facts: readonly Fact[]): Fact[] {
    return this.write(() => facts);
  }

  beginImport(author: Author): OpenImport {
    const id = newId();
    return {
      id,
      add: (...parts) => void this.write(() => this.stamped(author, parts, id)),
      commit: (whole, sameAs) => {
        let standing = id;
        this.write(() => {
          standing = sameAs?.(this.facts) ?? id;
          return standing === id ? this.stamped(author, [{ kind: 'import', ...whole, id }], null) : [];
        });
        return this.facts.get(standing) as Fact<'import'>;
      },
    };
  }

  withdraw(author: Author, id: string, reason: string): Fact<'withdrawal'> {
    if (!reason.trim()) throw new InputError('Say why it is withdrawn, for the record');
    const [withdrawal] = this.write(() => {
      const fact = this.facts.get(id);
      if (!fact || fact.kind === 'withdrawal') throw new InputError(`Nothing on record has the id "${id}"`);
      if (this.facts.withdrawalOf(id)) throw new InputError(`${id} is withdrawn already`);
      if (this.facts.withdrawalWaits(id))
        throw new InputError('Its withdrawal already waits for a second person');
      const body = { fact: id, reason: reason.trim() };
      return this.stamped(author, [{ kind: 'withdrawal', from: fact.from, body }], null);
    });
    return withdrawal as Fact<'withdrawal'>;
  }

  /** Goes on after a loss, and records it. A damaged file is kept aside, and what is intact in it is kept. */
  restart(author: Author): void {
    this.refresh();
    const cause = this.loss;
    if (!cause) return;
    const kept = this.damage ? this.setAside() : [];
    const draft: Draft = {
      kind: 'restarted',
      from: terminalDate(author.venueUs ?? author.recordedUs),
      body: { lost: [], cause },
    };
    this.write(() => kept, true);
    draft.body.lost = this.lostHeads();
    this.write(() => this.stamped(author, [draft], null), true);
  }

  private lostHeads(): string[] {
    const lost = [...this.expected].filter((head) => !this.heads.has(head));
    if (lost.length === 0) return lost;
    const givenUp = new Set(this.facts.of('restarted').flatMap(({ body }) => body.lost));
    return lost.filter((head) => !givenUp.has(head));
  }

  /** Returns the facts whose bodies can still be read. */
  private setAside(): Fact[] {
    const kept: Fact[] = [];
    try {
      for (const fact of this.read) kept.push({ ...fact });
    } catch (error) {
      if (!(error instanceof DamagedJournalError)) throw error;
    }
    let number = 1;
    const aside = (): string => this.path.replace(/\.sqlite$/, `.damaged-${number}.sqlite`);
    while (existsSync(aside())) number++;
    if (existsSync(this.path)) retryInUseSync(() => renameSync(this.path, aside()));
    this.forget();
    return kept;
  }

  private forget(): void {
    this.expected.add(this.head);
    this.head = table.firstHead(this.mode);
    this.read = [];
    this.merged = this.damage = null;
    this.ids.clear();
    this.heads.clear();
    this.heads.add(this.head);
  }

  private absorb({ exists, continues, rows, damage }: Reading): void {
    // What was read before the damage is better than what the file has now.
    if (!continues && !damage) this.forget();
    if (continues || !damage) for (const row of rows) this.take(row);
    this.exists = exists;
    this.damage = damage;
  }

  private catchUp(waitMs?: number): void {
    const { path, mode, count, head } = this;
    // The damage may lie among the rows that were read before.
    if (this.damage) return this.absorb(readChain(path, mode, { count, head }, waitMs));
    try {
      const found = table.readTable(this.path, (db) => (this.readNew(db), true), waitMs);
      if (!found && this.read.length > 0) this.forget();
      this.exists = found !== null;
    } catch (error) {
      if (!(error instanceof DamagedJournalError)) throw error;
      this.damage = error.message;
    }
  }

  private readNew(db: Database): void {
    const count = this.read.length;
    const rows = table.rowsFrom(db, count || Number.MIN_SAFE_INTEGER, BULKY_KINDS);
    if (count > 0 && rows.shift()?.head !== this.head) {
      // Another file has taken its place.
      this.forget();
      return this.readNew(db);
    }
    for (const row of rows) this.take(row);
  }

  private take(row: table.RowWithBody): void {
    table.checkLink(this.path, row, this.read.length, this.head);
    this.read.push(factOf(this.path, BULKY_KINDS.has(row.kind) ? { ...row, body: '' } : row));
    this.merged = null;
    this.ids.add(row.id);
    this.heads.add((this.head = row.head));
    this.highestOrder = Math.max(this.highestOrder, row.order);
  }

  private stamped(stamp: Author, drafts: readonly Draft[], partOf: string | null): Fact[] {
    const { author, account, recordedUs, venueUs = recordedUs } = stamp;
    const first = Math.max(recordedUs, this.highestOrder + 1);
    return drafts.map(({ kind, from, body, id = newId() }, index) => {
      const header = { id, kind, version: FACT_VERSION, recordedUs, venueUs, order: first + index, partOf };
      // SQLite would not give a lone surrogate back as it was, and the chain would then break.
      const stored = Buffer.from(author).toString();
      const signed = checked<unknown>(FACT_BODIES[kind], { ...body, account });
      const content = { from: checked(dateSchema, from), body: signed };
      return { ...header, author: stored, liftedFrom: null, ...content } as Fact;
    });
  }

  /** `make` runs with the log locked and up to date. */
  private write(make: () => readonly Fact[], despiteLoss = false): Fact[] {
    let written: Fact[] = [];
    this.announcing(() => {
      this.catchUp(this.waitMs);
      if (this.fault && !despiteLoss) throw new InputError(this.fault);
      const rows = table.writeTable(
        this.path,
        (db) => {
          this.readNew(db);
          const chained = this.chained(make());
          table.insertRows(db, chained);
          return chained;
        },
        this.waitMs,
      );
      this.exists = true;
      for (const row of rows) this.take(row);
      written = this.read.slice(this.read.length - rows.length);
      const { dataDir, mode, head } = this;
      if (!this.fault) this.headWrites.run(() => noteLastHead(dataDir, mode, head));
    });
    return written;
  }

  private chained(facts: readonly Fact[]): table.RowWithBody[] {
    let { head } = this;
    const fresh = new Map(facts.filter(({ id }) => !this.ids.has(id)).map((fact) => [fact.id, fact]));
    return Array.from(fresh.values(), ({ body: value, ...header }, index) => {
      const body = JSON.stringify(value);
      const digest = sha256(body);
      head = table.headAfter(head, table.factDigest(header, digest));
      return { ...header, position: this.read.length + index + 1, digest, head, body };
    });
  }

  private announcing(work: () => void): void {
    const { read, head, fault } = this;
    const count = read.length;
    try {
      work();
    } finally {
      if (this.head !== head || this.fault !== fault)
        this.changed.emit(this.read.slice(this.read === read ? count : 0));
    }
  }
}
