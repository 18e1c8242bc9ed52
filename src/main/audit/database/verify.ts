// Verifies a folder against the keys and heads that the database holds, and the database's copy against the folder.
import { isDeepStrictEqual } from 'node:util';
import type { Fact } from '../../../shared/audit/firm-log/fact';
import type { Fault, Verification } from '../../../shared/audit/records/verification';
import { groupBy } from '../../../shared/base/collections';
import { counted, spaced } from '../../../shared/base/words';
import type { Mode } from '../../../shared/desk/events';
import { addressInWords, type DatabaseAddress } from '../../storage/database/address';
import type { Sql } from '../../storage/database/connection';
import { headsOfWorkstations, type HeldHead } from '../../storage/database/days';
import { HELD_KINDS, type HeldQuoting } from '../../storage/database/extract';
import { heldCopies } from '../../storage/database/facts';
import { openFirmDatabase } from '../../storage/database/schema';
import { FirmLog } from '../../storage/firm-log/firm-log';
import { fromJson, toJson } from '../../storage/index/json';
import { DayFile } from '../../storage/journal/day-file';
import { DamagedJournalError } from '../../storage/journal/errors';
import { dayPath, listDays } from '../../storage/journal/folder';
import { fingerprintOf } from '../../storage/journal/seal';
import { checkFolders, conclude, keysOf, type VerifyOptions } from '../../storage/journal/verify';
import { brokenDay, fault, type CheckedDay } from '../../storage/journal/verify-day';
import { checkLogs } from '../verify/logs';
import { requireMode } from './push';
import { chainOf, extractOf } from './push-days';

/** A fact may be a day of an imported log. */
const FACTS_AT_ONCE = 50;

function headsOfFolder(sql: Sql, folder: string, mode: Mode): Promise<HeldHead[]> {
  const headers = listDays(folder, mode).flatMap(({ path }) => {
    try {
      return DayFile.read(path, (file) => file.header());
    } catch (error) {
      // Verification names the damage.
      if (error instanceof DamagedJournalError) return [];
      throw error;
    }
  });
  const keys = new Set(headers.map(({ publicKey }) => fingerprintOf(publicKey)));
  return headsOfWorkstations(sql, [...keys], headers.map(chainOf));
}

/** What was held of a file that was found damaged is not in the one that replaces it. */
function headsWanted({ header }: CheckedDay, held: HeldHead[]): HeldHead[] {
  return held.filter(({ chain, sealed }) => !header?.replaces || sealed || chain === chainOf(header));
}

function contradiction(day: CheckedDay, held: HeldHead[], keys: ReadonlySet<string>): Fault | null {
  if (keys.size > 0 && !keys.has(day.fingerprint ?? ''))
    return fault('otherKey', `it has another key, ${day.fingerprint}, than the database holds`);
  const lost = headsWanted(day, held).find(({ head }) => !day.headsFound.includes(head));
  if (!lost) return null;
  const words = `the database holds the head ${lost.head}, which is not in it`;
  return day.seal
    ? fault('rewritten', `it was rewritten: ${words}`)
    : fault('cutOff', `it is an earlier copy, or was cut off or rewritten: ${words}`);
}

/** The database cannot check what it is sent against a signature, so here it is checked against the file. */
async function isTrueCopy(sql: Sql, day: CheckedDay, { fileId, head }: HeldHead): Promise<boolean> {
  const { header, entries, quoted } = extractOf(day.path);
  // A day in progress may have grown.
  if (header.info.head !== head) return true;
  const [row] = await sql.query<{ header: string; quoting: string | null; entries: string[] }>(
    `SELECT header, quoting, ARRAY(SELECT body FROM bestfive.day_entries WHERE file_id = $1 ORDER BY position) AS entries
     FROM bestfive.day_heads WHERE head = $2`,
    [fileId, head],
  );
  const held = fromJson(row?.quoting ?? 'null') as HeldQuoting | null;
  // Another version of Bestfive may rightly have read the same file differently.
  if (held && quoted && held.fold !== quoted.quoting.fold) return true;
  const kept = entries.filter(({ event }) => HELD_KINDS.includes(event.kind));
  return isDeepStrictEqual(
    [row?.header, held, row?.entries],
    [
      JSON.stringify(header),
      fromJson(toJson(quoted?.quoting ?? null)),
      kept.map(({ event }) => JSON.stringify(event)),
    ],
  );
}

/** No head of a log is held, and no seal covers its latest facts, so each is set beside the database's copy. */
async function compareFacts(sql: Sql, log: FirmLog): Promise<{ held: number; changed: Fact[] }> {
  const facts = log.facts.all;
  const result = { held: 0, changed: [] as Fact[] };
  for (let at = 0; at < facts.length; at += FACTS_AT_ONCE) {
    const some = facts.slice(at, at + FACTS_AT_ONCE);
    const copies = groupBy(await heldCopies(sql, some), ({ id }) => id);
    for (const fact of some.filter(({ id }) => copies.has(id))) {
      result.held++;
      // Two workstations may each record a fact of one id. One that came from a day file is checked against that.
      const copy = copies.get(fact.id)?.find(({ order }) => order === fact.order && !fact.liftedFrom);
      if (copy && !isDeepStrictEqual([copy.from, copy.body], [fact.from, fact.body]))
        result.changed.push(fact);
    }
  }
  return result;
}

async function verifyWith(
  sql: Sql,
  where: string,
  folder: string,
  mode: Mode,
  options: VerifyOptions,
): Promise<Verification> {
  const held = await headsOfFolder(sql, folder, mode);
  const keys = new Set(held.map(({ key }) => key));
  const byDate = groupBy(
    held.filter(({ date }) => date >= (options.from ?? '')),
    ({ date }) => date,
  );
  const headsOn = (date: string): string[] => (byDate.get(date) ?? []).map(({ head }) => head);
  const checked = await checkFolders([{ folder, ...options }], mode, { ...options, headsOn });
  const days = checked.flatMap((it) => it.days);
  const faults: string[] = [];
  let unsent = 0;
  for (const day of days.filter((it) => !it.fault)) {
    const heads = byDate.get(day.date) ?? [];
    const same = heads.find(({ head }) => head === day.head);
    day.fault = contradiction(day, heads, keys);
    if (day.fault) day.state = 'broken';
    else if (!same) unsent++;
    else if (!(await isTrueCopy(sql, day, same)))
      faults.push(
        `What the database holds of ${day.date} is not what its file says. Report from the folders.`,
      );
  }
  const logs = checkLogs([{ folder, days }], mode, options);
  const hasLog = logs.some(({ kind, fault }) => kind === 'firmLog' && !fault);
  const facts = hasLog ? await compareFacts(sql, new FirmLog(folder, mode)) : { held: 0, changed: [] };
  for (const { kind, from } of facts.changed)
    faults.push(`${where} holds another version of the firm log's ${spaced(kind)} of ${from}.`);
  // A folder of imports, or an officer's own, has only its log.
  if (held.length === 0 && (days.length > 0 || facts.held === 0))
    faults.push(`${where} holds no key and no head of these records.`);
  const dates = new Set(days.map(({ date }) => date));
  const missing = [...byDate.keys()]
    .filter((date) => !dates.has(date))
    .map((date) =>
      brokenDay(
        { date, path: dayPath(folder, mode, date) },
        mode,
        fault('missingDay', 'the day is missing: the database holds it'),
      ),
    );
  const all = [...days, ...missing].sort((a, b) => a.date.localeCompare(b.date));
  const found = conclude(all, { ...options, vouched: held.length > 0 }, logs);
  const remarks = [
    held.length > 0 &&
      `${where} holds ${counted(keys.size, 'key')} and the heads of ${counted(byDate.size, 'day')}.`,
    held.length > 0 &&
      unsent > 0 &&
      `It does not hold the end of ${counted(unsent, 'day')}, and cannot vouch for that.`,
    facts.held > 0 && `${where} holds ${counted(facts.held, 'fact')} of the firm log.`,
  ];
  return {
    ...found,
    ok: found.ok && faults.length === 0,
    faults: [...found.faults, ...faults],
    remarks: [...remarks.filter((it) => it !== false), ...found.remarks],
  };
}

export async function verifyAgainstDatabase(
  address: DatabaseAddress,
  folder: string,
  { mode: wanted, ...options }: VerifyOptions & { mode?: Mode },
): Promise<Verification> {
  keysOf(options);
  const { connection, mode } = await openFirmDatabase(address, { mode: wanted });
  try {
    requireMode(address, folder, mode);
    return await verifyWith(connection, `The database ${addressInWords(address)}`, folder, mode, options);
  } finally {
    await connection.close();
  }
}
