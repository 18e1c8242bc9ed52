import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { COMMAND_KINDS } from '../../../shared/protocol/commands';
import { DamagedJournalError } from '../journal/errors';
import { listDays } from '../journal/folder';
import { withDay } from '../records/reading';
import { FACT_VERSION } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { tradedOn } from '../../../shared/audit/firm-log/provenance';
import { terminalInstant } from '../../../shared/market/time';
import type { Sql } from './connection';
import { insertFact } from './facts';

/** The days on which this folder's terminal sent more than a pull. Nothing shows that a damaged one was not such a day. */
function daysTraded(dataDir: string, mode: Mode): IsoDate[] {
  const kinds = [...COMMAND_KINDS].filter((kind) => kind !== 'pull');
  const traded = listDays(dataDir, mode).filter(({ path }) => {
    try {
      return withDay(path, (reader) => {
        const [first] = reader.events({ kinds, bulk: false });
        return first !== undefined;
      });
    } catch (error) {
      if (error instanceof DamagedJournalError) return true;
      throw error;
    }
  });
  return [...new Set(traded.map(({ date }) => date))];
}

/** A trader who brings a folder that had no login is taken to have done its trading, and cannot sign its days off. */
export async function sendEarlierTrading(
  sql: Sql,
  { dataDir, mode, facts }: { dataDir: string; mode: Mode; facts: Facts },
): Promise<void> {
  if (facts.connection) return;
  const [trader] = await sql.query<{ login: string }>(
    `SELECT session_user::text AS login
     WHERE 'trader' = ANY (bestfive.roles_of(session_user)) AND NOT bestfive.is_owner(session_user)`,
  );
  if (!trader) return;
  for (const date of daysTraded(dataDir, mode)) {
    const atUs = terminalInstant(date, '00:00');
    const header = {
      version: FACT_VERSION,
      author: trader.login,
      recordedUs: atUs,
      venueUs: atUs,
      order: atUs,
    };
    await insertFact(sql, { ...header, partOf: null, liftedFrom: null, ...tradedOn(date, trader.login) });
  }
}
