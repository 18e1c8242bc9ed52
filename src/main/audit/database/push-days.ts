// Sends one folder's day files, oldest first. Each is verified, and must run through the head already held of it.
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { activitySummary } from '../../compliance/history/readers';
import type { Sql } from '../../storage/database/connection';
import { headsOfFile, takeDay, type HeldHead } from '../../storage/database/days';
import { DatabaseRefusalError, NOT_ALLOWED } from '../../storage/database/errors';
import { extractDay, type DayExtract } from '../../storage/database/extract';
import { startOfChain, type DayHeader } from '../../storage/journal/chain';
import { verifyDay, type CheckedDay } from '../../storage/journal/verify-day';

/** `held`: the database had all of it. `behind`: it is an earlier copy of a day that the database has more of. */
export type PushOutcome = 'sent' | 'held' | 'behind' | 'refused';

export interface PushedDay {
  folder: string;
  date: IsoDate;
  outcome: PushOutcome;
  sealed: boolean;
  head: string | null;
  /** Why it was refused. */
  reason: string | null;
}

interface DayPush {
  sql: Sql;
  mode: Mode;
  /** Compliance's reason for taking a day that has a new key, or does not follow the days that are held. */
  accept?: string;
  tick?(): void;
}

type Result = Pick<PushedDay, 'outcome'> & Partial<PushedDay>;

const refusal = (reason: string): Result => ({ outcome: 'refused', reason });

export function chainOf(header: DayHeader): string {
  return startOfChain(header).head;
}

export function extractOf(path: string, tick?: () => void): DayExtract {
  return extractDay(path, [activitySummary], tick);
}

/** An unsealed copy, such as a backup, may end before the latest heads. It must run through the others. */
function headsPassed(heads: HeldHead[], { seal, header: { info } }: DayExtract): HeldHead[] {
  const own = heads.findIndex(({ head }) => head === info.head);
  return own >= 0 ? heads.slice(0, own) : heads.filter((it) => seal || it.lastPosition <= info.lastPosition);
}

async function send(
  { sql, mode, accept, tick }: DayPush,
  day: CheckedDay,
  heads: HeldHead[],
  doubt?: string,
): Promise<Result> {
  const extract = extractOf(day.path, tick);
  const { head } = extract.header.info;
  const held = heads.at(-1);
  // The file may have grown since it was verified, so the head that was read must be found too.
  const wanted = [head, ...heads.map((it) => it.head)];
  const again = held || head !== day.head;
  const { fault, headsFound } = again
    ? verifyDay(day, mode, { heads: wanted, tick })
    : { fault: null, headsFound: [head] };
  if (fault) return refusal(fault.words);
  if (!headsFound.includes(head)) return refusal('it changed while it was being read');
  const lost = headsPassed(heads, extract).find((it) => !headsFound.includes(it.head));
  if (lost)
    return refusal(
      `it was rewritten or cut off: the database holds the head ${lost.head}, which is not in it`,
    );
  const read = { head, sealed: extract.seal !== null };
  if (held && !headsFound.includes(held.head)) return { outcome: 'behind', ...read };
  try {
    return { outcome: (await takeDay(sql, extract, { held, accept, doubt })) ? 'sent' : 'held', ...read };
  } catch (error) {
    if (!(error instanceof DatabaseRefusalError) || error.code === NOT_ALLOWED) throw error;
    return refusal(error.message.charAt(0).toLowerCase() + error.message.slice(1));
  }
}

/** `days` are what verification found in the folder. */
export async function pushDays(
  push: DayPush,
  folder: string,
  days: Iterable<CheckedDay>,
): Promise<PushedDay[]> {
  const pushed: PushedDay[] = [];
  // What follows a contradiction would look like a new workstation's, or hide the contradiction in a gap.
  const contradicted = new Set<IsoDate>();
  for (const day of days) {
    push.tick?.();
    const { date, header, fault, head } = day;
    const heads = header && !fault ? await headsOfFile(push.sql, chainOf(header)) : [];
    const before = header?.predecessor?.date ?? '';
    let result: Result;
    if (fault) result = refusal(fault.words);
    else if (heads.at(-1)?.head === head) result = { outcome: 'held' };
    else
      result = await send(
        push,
        day,
        heads,
        contradicted.has(before) ? `it follows ${before}, which was refused` : undefined,
      );
    if (!fault && result.outcome === 'refused') contradicted.add(date);
    pushed.push({ folder, date, sealed: day.state === 'sealed', head, reason: null, ...result });
  }
  return pushed;
}
