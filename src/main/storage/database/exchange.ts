// Brings a folder's firm log and the firm's database level: what the folder owes goes up, and what it lacks comes down.
import {
  BULKY_KINDS,
  FACT_VERSION,
  type Author,
  type Draft,
  type Fact,
} from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import type { Person } from '../../../shared/audit/firm-log/people';
import { PRACTICE_VENUE } from '../../../shared/audit/firm-log/provenance';
import { InputError } from '../../../shared/base/errors';
import { spaced } from '../../../shared/base/words';
import type { Mode } from '../../../shared/desk/events';
import { terminalDate } from '../../../shared/market/time';
import { DEFAULT_LIMITS, limitChanges } from '../../../shared/trading/risk/limit-changes';
import type { Job } from '../../base/job';
import { FirmLog } from '../firm-log/firm-log';
import { sha256 } from '../journal/chain';
import type { DatabaseAddress } from './address';
import type { Sql } from './connection';
import { FACT_HEADER, readableFact, type FactRow } from './facts';
import { handOver, sendFacts, type HandedOver } from './hand-over';
import { withFirmDatabase } from './in-job';
import { sendEarlierTrading } from './earlier-trading';

const FACTS_PER_QUERY = 500;
const BULKY_PER_COMMIT = 8;

interface Exchange {
  dataDir: string;
  mode: Mode;
  address: DatabaseAddress;
  times: Omit<Author, 'author'>;
}

interface Exchanged {
  /** The log's head, or null where somebody wrote to it meanwhile, so that more is owed. */
  head: string | null;
  /** The database has nothing up to here that the log lacks. */
  position: number;
  warnings: string[];
}

/** Otherwise a database of one's own, with both persons' logins, could approve anything. */
export async function requireSameFirm(sql: Sql, { connection }: Facts): Promise<string> {
  const [{ id = '' } = {}] = await sql.query<{ id: string }>('SELECT id FROM bestfive.identity');
  if (!connection || connection.database === id) return id;
  throw new InputError(
    'These records belong to another database. Connect to that one or its restored backup, or start in a new data folder',
  );
}

/** For a fact that goes into the log in one commit with others, after all that are there. */
function stamped(draft: Draft & { id: string }, author: Author, order: number): Fact {
  const { recordedUs, venueUs = recordedUs } = author;
  const header = { version: FACT_VERSION, author: author.author, recordedUs, venueUs, order };
  return { ...header, partOf: null, liftedFrom: null, ...draft };
}

/** One fact for each, so that the tighter hold at once while the looser wait. Sent twice, they are taken once. */
function ownLimits(facts: Facts, author: Author): Fact[] {
  const last = facts.limitSteps.at(-1)?.fact;
  if (!last || facts.connection) return [];
  return Object.entries(limitChanges(facts.limits, DEFAULT_LIMITS)).map(([path, value]) => {
    const body = { changes: { [path]: value }, reason: 'Chosen on a workstation before it was connected' };
    const id = sha256(`${last.id} ${path}`).slice(0, 20);
    return stamped(
      { id, kind: 'limits', from: terminalDate(author.venueUs ?? author.recordedUs), body },
      author,
      last.order,
    );
  });
}

async function sendOwed(sql: Sql, facts: Facts, author: Author): Promise<HandedOver['refused']> {
  // The built-in practice market is this workstation's own.
  const { refused } = await handOver(sql, facts, (fact) => fact.author !== PRACTICE_VENUE);
  return [...refused, ...(await sendFacts(sql, ownLimits(facts, author))).refused];
}

/** What one log says of its own files would be false in another, and `verify` would say so. */
function asCopy(fact: Fact): Fact {
  return fact.liftedFrom === null ? fact : { ...fact, liftedFrom: null, order: fact.order + 1 };
}

async function* lacking(
  sql: Sql,
  rows: readonly { position: number }[],
  size: number,
  warnings: string[],
): AsyncGenerator<Fact[]> {
  for (let at = 0; at < rows.length; at += size) {
    const held = await sql.query<FactRow>(
      `SELECT ${FACT_HEADER}, body FROM bestfive.facts WHERE position = ANY ($1) ORDER BY position`,
      [rows.slice(at, at + size).map(({ position }) => position)],
    );
    yield held.flatMap((row) => {
      const fact = readableFact(row);
      if (!fact)
        warnings.push(
          `What ${row.login} recorded as ${row.id} in the firm's database cannot be read, and is left out.`,
        );
      return fact ? asCopy(fact) : [];
    });
  }
}

async function exchange(
  sql: Sql,
  person: Person,
  log: FirmLog,
  times: Exchange['times'],
): Promise<Exchanged> {
  if (log.fault) throw new InputError(log.fault);
  const { facts } = log;
  let { count } = log;
  const { login } = person;
  const author = { ...times, author: login };
  const signedIn = { database: await requireSameFirm(sql, facts), ...person };
  await sendEarlierTrading(sql, log);
  const refused = person.roles.length > 0 ? await sendOwed(sql, facts, author) : [];
  const warnings = refused.map(
    ({ fact, words }) =>
      `The firm's database did not take the ${spaced(fact.kind)} of ${fact.from}. ${words}.`,
  );

  const held = await sql.query<{ position: number; id: string; kind: string }>(
    'SELECT position, id, kind FROM bestfive.facts ORDER BY position',
  );
  const wanted = held.filter(({ id, kind }) => !facts.get(id) && kind !== 'lifted' && kind !== 'restarted');
  const [bulky, small] = [true, false].map((is) => wanted.filter(({ kind }) => BULKY_KINDS.has(kind) === is));
  // These count for nothing until their import follows. All else comes in one commit, so that the desk never has
  // the firm's rule over it without the firm's limits.
  for await (const parts of lacking(sql, bulky ?? [], BULKY_PER_COMMIT, warnings))
    count += log.merge(parts).length;
  const news: Fact[] = [];
  for await (const some of lacking(sql, small ?? [], FACTS_PER_QUERY, warnings)) news.push(...some);

  let order = [...log.facts.all, ...news].reduce((most, it) => Math.max(most, it.order), times.recordedUs);
  for (const { fact, words } of refused.filter(({ later }) => !later)) {
    const body = { fact: fact.id, outcome: 'refused', login, note: words } as const;
    news.push(
      stamped({ id: `refusal-${fact.id}`, kind: 'decision', from: fact.from, body }, author, ++order),
    );
  }
  if (JSON.stringify(facts.connection) !== JSON.stringify(signedIn)) {
    const from = terminalDate(times.venueUs ?? times.recordedUs);
    const id = `connected-${sha256(`${log.dataDir} ${log.head} ${login} ${order}`).slice(0, 20)}`;
    news.push(stamped({ id, kind: 'connected', from, body: signedIn }, author, order + 1));
  }
  if (news.length > 0) count += log.merge(news).length;
  return { head: log.count === count ? log.head : null, position: held.at(-1)?.position ?? 0, warnings };
}

export const exchangeJob: Job<Exchange, Exchanged> = {
  entry: 'exchange',
  run: ({ dataDir, mode, address, times }, progress) =>
    withFirmDatabase({ address, mode }, progress, ({ connection, login, roles }) =>
      exchange(connection, { login, roles }, new FirmLog(dataDir, mode), times),
    ),
};
