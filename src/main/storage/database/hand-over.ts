// Sends the database the facts that it lacks. It decides on each, so a folder gets no further than its sender would.
import { isOfficersAct } from '../../../shared/audit/firm-log/provenance';
import type { Fact } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { counted, spaced } from '../../../shared/base/words';
import type { Sql } from './connection';
import { DatabaseRefusalError } from './errors';
import { insertFact, storable } from './facts';

/** The SQLSTATE for a fact that another login must send: its author's, or the owner's. */
const SOMEBODY_ELSES = 'P0101';

export interface HandedOver {
  taken: number;
  /** These became proposals. */
  waiting: number;
  /** Limits, sign-offs and cases from before the folder had a login, which only the owner can bring in, as history. */
  kept: number;
  /** `later`: somebody else can still send it. */
  refused: { fact: Fact; words: string; later: boolean }[];
}

/** A proposal is held too, whatever became of it. */
async function unknownOf(sql: Sql, facts: readonly Fact[]): Promise<Fact[]> {
  const rows = await sql.query<{ index: number }>(
    `SELECT index FROM unnest($1::text[], $2::bigint[]) WITH ORDINALITY AS sent (id, merge_order, index)
     WHERE NOT EXISTS (SELECT FROM bestfive.facts WHERE id = sent.id AND merge_order <= sent.merge_order)
       AND NOT EXISTS (SELECT FROM bestfive.proposals WHERE id = sent.id)
     ORDER BY index`,
    [facts.map(({ id }) => storable(id)), facts.map(({ order }) => order)],
  );
  return rows.flatMap(({ index }) => facts[index - 1] ?? []);
}

/** One commit each, so that a fact that is refused holds up no other. */
export async function sendFacts(sql: Sql, facts: readonly Fact[]): Promise<HandedOver> {
  const result: HandedOver = { taken: 0, waiting: 0, kept: 0, refused: [] };
  // An import takes no part once it is closed, so it follows its parts, and waits for any that must come later.
  const unfinished = new Set<string | null>();
  for (const fact of facts.toSorted((a, b) => Number(a.partOf === null) - Number(b.partOf === null))) {
    if (unfinished.has(fact.kind === 'withdrawal' ? fact.body.fact : fact.id)) continue;
    try {
      if (await insertFact(sql, fact)) result.taken++;
      else if ((await sql.query('SELECT FROM bestfive.proposals WHERE id = $1', [fact.id]))[0])
        result.waiting++;
    } catch (error) {
      if (!(error instanceof DatabaseRefusalError)) throw error;
      const later = error.code === SOMEBODY_ELSES;
      if (later) unfinished.add(fact.partOf ?? fact.id);
      result.refused.push({ fact, words: error.message, later });
    }
  }
  return result;
}

/** Sending the same facts again changes nothing. */
export async function handOver(
  sql: Sql,
  facts: Facts,
  isWanted: (fact: Fact) => boolean = () => true,
): Promise<HandedOver> {
  const isOurs = ({ id, kind }: Fact): boolean =>
    kind !== 'connected' && kind !== 'decision' && facts.decisionOn(id)?.body.outcome !== 'refused';
  const unknown = await unknownOf(sql, facts.all.filter(isOurs).filter(isWanted));
  // An old change of a limit, sent as if it were new, would move the limits that the firm trades under today.
  const isHistory = (fact: Fact): boolean =>
    facts.isFormer(fact) && (fact.kind === 'limits' || isOfficersAct(fact));
  const history = unknown.filter(isHistory);
  const [{ taken = [] } = {}] = await sql.query<{ taken: string[] }>(
    `SELECT ARRAY(SELECT author FROM unnest($1::text[]) author
       WHERE bestfive.takes_history() AND bestfive.roles_of(author) = '{}') AS taken`,
    [[...new Set(history.map(({ author }) => storable(author)))]],
  );
  const due = unknown.filter((fact) => !isHistory(fact) || taken.includes(storable(fact.author)));
  return { ...(await sendFacts(sql, due)), kept: unknown.length - due.length };
}

/** What the sender must be told, beyond the number taken. */
export function handOverWords({ waiting, kept, refused }: HandedOver): string[] {
  return [
    ...(waiting > 0 ? [`Waiting for a second person, under Approvals: ${counted(waiting, 'change')}.`] : []),
    ...(kept > 0
      ? [`Left in the folder: ${counted(kept, 'record')} of limits, sign-offs or cases that no login made.`]
      : []),
    ...refused.map(({ fact, words }) => `Refused: ${spaced(fact.kind)} of ${fact.from}. ${words}.`),
  ];
}
