// The firm's records as its database holds them. They answer the same questions as the folders do, so a report
// builds its evidence by the one route and cannot differ.
import { BULKY_KINDS, type Fact } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import type { DeskEvent, EventOf } from '../../../shared/desk/events';
import { ALL_TIME } from '../../../shared/desk/firm-quoting';
import { newInstrumentState } from '../../../shared/desk/state';
import { upgraded } from '../../../shared/desk/versions';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import { upgradedRules } from '../../../shared/rulebook/format-one';
import type { FileHeader } from '../index/headers';
import { fromJson } from '../index/json';
import type { Entry } from '../journal/reader';
import type { StoredSeal } from '../journal/seal';
import type { RecordedFile } from '../records/day-files';
import { RecordSet } from '../records/record-set';
import type { Source, SourceOptions } from '../records/sources';
import type { SummaryPart } from '../records/summary';
import { addressInWords, type DatabaseAddress } from './address';
import { BlockingSql, type BlockingOptions } from './blocking';
import { HELD_KINDS, QUOTING_FORMAT, type HeldQuoting } from './extract';
import { FACT_HEADER, heldFact, readableFact, type FactRow } from './facts';
import { fromPieces } from './pieces';
import { DamagedJournalError } from '../journal/errors';
import type { IsoDate } from '../../../shared/market/dates';

/** Its `folder` names its workstation, and its `path` is no place on any disk. */
export interface HeldFile extends RecordedFile {
  fileId: number;
  headId: number;
}

/** How a file came to be held. */
export interface Receipt {
  seal: StoredSeal | null;
  /** Why it was taken although it did not follow on, each time that it was. */
  accepted: string[];
}

/** Every fact, with an empty body in place of a bulky one. */
export const FACTS_WITHOUT_BULK = [
  `SELECT ${FACT_HEADER}, CASE WHEN kind = ANY($1) THEN '{}' ELSE body END AS body FROM bestfive.facts`,
  [[...BULKY_KINDS]],
] as const;

/** A bulky body stays in the database until it is asked for. What psql wrote may be no fact at all. */
function allFacts(sql: BlockingSql): { facts: Fact[]; unreadable: FactRow[] } {
  const unreadable: FactRow[] = [];
  const facts = sql.query<FactRow>(...FACTS_WITHOUT_BULK).flatMap((row) => {
    const get = (): unknown => {
      const [whole] = sql.query<FactRow>('SELECT body FROM bestfive.facts WHERE position = $1', [
        row.position,
      ]);
      const fact = readableFact({ ...row, ...whole });
      if (!fact)
        throw new DamagedJournalError(`What ${row.login} recorded as ${row.id}`, 'it cannot be read');
      return fact.body;
    };
    if (BULKY_KINDS.has(row.kind)) return Object.defineProperty(heldFact(row).fact, 'body', { get });
    const fact = readableFact(row);
    if (!fact) unreadable.push(row);
    return fact ?? [];
  });
  return { facts, unreadable };
}

export class DatabaseRecords extends RecordSet {
  declare readonly files: HeldFile[];
  /** The workstations of a day mostly share their rules, which cost as much to read as their quotes. */
  private lastRules: { digest: string; rules: DayRules } | undefined;

  /** They mostly heard the same quotes too, and a moment quoted twice counts once, so those are read once. */
  private readonly intervalsRead = new Set<string>();

  private constructor(private readonly sql: BlockingSql) {
    const { facts, unreadable } = allFacts(sql);
    super([], sql.mode, [], { facts });
    for (const { login, id } of unreadable)
      this.warnings.add(`What ${login} recorded as ${id} cannot be read, and is left out.`);
    const rows = sql.query<{ fileId: number; headId: number; workstation: string; header: string }>(
      `SELECT file_id AS "fileId", id AS "headId", workstation, header FROM bestfive.held_days
       ORDER BY date, workstation, file_id`,
    );
    for (const { workstation, header: json, ...ids } of rows) {
      const header = JSON.parse(json) as FileHeader;
      const [{ date }, folder] = [header.info, `workstation ${workstation.slice(0, 8)}`];
      const tradingDay = header.kinds.includes('dayOpened');
      this.add({ ...header, ...ids, date, folder, path: `${folder}, ${date}`, tradingDay });
    }
  }

  /** They are the records as they stood when `use` began, however long it runs. */
  static async using<T>(
    address: DatabaseAddress,
    options: BlockingOptions,
    use: (records: DatabaseRecords) => T | Promise<T>,
  ): Promise<T> {
    const sql = await BlockingSql.open(address, options);
    try {
      return await use(new DatabaseRecords(sql));
    } finally {
      await sql.close();
    }
  }

  override get place(): string {
    return `the database ${addressInWords(this.sql.address)}`;
  }

  override get sharedFacts(): readonly Fact[] {
    return this.facts.all;
  }

  override read(): never {
    throw new Error('the database holds no day file to open');
  }

  override entriesIn(file: HeldFile, kinds: readonly string[]): Entry[] {
    return this.entries([file], kinds).map(({ position, event }) => ({ position, event }));
  }

  /** One query, however many years there are. */
  override filedEvents<Kind extends DeskEvent['kind']>(
    kinds: readonly Kind[],
  ): { date: IsoDate; event: EventOf<Kind> }[] {
    const entries = this.entries(this.holding(kinds) as HeldFile[], kinds);
    return entries.map(({ date, event }) => ({ date, event: event as EventOf<Kind> }));
  }

  override openingOf(file: HeldFile): EventOf<'dayOpened'> | undefined {
    return this.eventsIn(file, ['dayOpened'])[0];
  }

  override summaryOf<Value>(file: HeldFile, { name }: SummaryPart<Value>): Value | null {
    const summaries = this.quotingOf(file)?.summaries;
    if (summaries && !(name in summaries)) throw new Error(`the database holds no "${name}" summary`);
    return (summaries?.[name] ?? null) as Value | null;
  }

  override sourcesOn(date: IsoDate, options: SourceOptions): Source[] {
    this.intervalsRead.clear();
    return super.sourcesOn(date, options);
  }

  receiptOf({ fileId, headId }: HeldFile): Receipt {
    const rows = this.sql.query<{ seal: string | null; accepted: string | null; login: string }>(
      'SELECT seal, accepted, login FROM bestfive.day_heads WHERE file_id = $1 AND id <= $2 ORDER BY id',
      [fileId, headId],
    );
    return {
      seal: JSON.parse(rows.at(-1)?.seal ?? 'null') as StoredSeal | null,
      accepted: rows.flatMap(({ accepted, login }) => (accepted ? `${accepted} (${login})` : [])),
    };
  }

  protected override sourceOf(file: HeldFile): Source | null {
    const held = this.quotingOf(file);
    if (!held) return null;
    const intervals = held.pieces.join();
    const changesOf = fromPieces(this.intervalsRead.has(intervals) ? [] : this.pieces(file, held.pieces));
    this.intervalsRead.add(intervals);
    return {
      file,
      rules: this.rulesOf(file, held.rules),
      setAside: held.setAside,
      get desk(): Desk {
        throw new Error('the database holds no desk');
      },
      quoting(isin) {
        const { unobserved = [ALL_TIME], halts = [] } = held.instruments.get(isin) ?? {};
        return {
          untilUs: Infinity,
          unobserved,
          imported: [],
          changes: () => changesOf(isin),
          halts: () => halts,
        };
      },
      // Estimates come from market data.
      background: newInstrumentState,
    };
  }

  private entries(files: HeldFile[], kinds: readonly string[]): (Entry & { date: IsoDate })[] {
    const unheld = kinds.find((kind) => !HELD_KINDS.includes(kind));
    if (unheld) throw new Error(`the database holds no "${unheld}" entries`);
    const rows = this.sql.query<{ date: IsoDate; position: number; body: string }>(
      `SELECT date, position, body
       FROM unnest($1::integer[], $2::bigint[], $3::date[]) WITH ORDINALITY AS file (file_id, last_position, date, place)
       JOIN bestfive.day_entries USING (file_id)
       WHERE position <= last_position AND kind = ANY($4) ORDER BY place, position`,
      [
        files.map((it) => it.fileId),
        files.map((it) => it.info.lastPosition),
        files.map((it) => it.date),
        kinds,
      ],
    );
    return rows.map(({ body, ...row }) => ({ ...row, event: upgraded(JSON.parse(body) as DeskEvent) }));
  }

  private quotingOf({ headId }: HeldFile): HeldQuoting | null {
    const [row] = this.sql.query<{ quoting: string | null }>(
      'SELECT quoting FROM bestfive.day_heads WHERE id = $1',
      [headId],
    );
    const held = fromJson(row?.quoting ?? 'null') as HeldQuoting | null;
    if (held && held.format > QUOTING_FORMAT)
      throw new InputError('The database holds days from a newer Bestfive. Upgrade this one too');
    return held;
  }

  private rulesOf(file: HeldFile, digest: string): DayRules {
    if (this.lastRules?.digest !== digest) {
      const stored: unknown = JSON.parse(String(this.pieces(file, [digest])[0]));
      this.lastRules = { digest, rules: upgradedRules(stored) as DayRules };
    }
    return this.lastRules.rules;
  }

  private pieces({ path }: HeldFile, digests: string[]): Buffer[] {
    const rows = this.sql.query<{ data: Uint8Array }>(
      `SELECT data FROM unnest($1::text[]) WITH ORDINALITY AS wanted (name, place)
       JOIN bestfive.pieces ON digest = decode(name, 'hex') ORDER BY place`,
      [digests],
    );
    if (rows.length < digests.length) throw new InputError(`Part of ${path} is missing from ${this.place}`);
    return rows.map(({ data }) => Buffer.from(data.buffer, data.byteOffset, data.length));
  }
}
