// What `bestfive database push` does. It can be stopped anywhere and run again: the database takes each thing once.
import { existsSync } from 'node:fs';
import { Facts } from '../../../shared/audit/firm-log/facts';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { DatabaseAddress } from '../../storage/database/address';
import type { Connection, WaitLimits } from '../../storage/database/connection';
import { sealedDates } from '../../storage/database/days';
import { handOver, type HandedOver } from '../../storage/database/hand-over';
import { openFirmDatabase, refuseOtherMode } from '../../storage/database/schema';
import { firmLogPath } from '../../storage/firm-log/table';
import { checkFolders } from '../../storage/journal/verify';
import { distinctFolders } from '../../storage/records/day-files';
import { reviewFacts } from '../../storage/records/firm-facts';
import { chooseMode, modesIn } from '../../storage/records/modes';
import { RecordSet } from '../../storage/records/record-set';
import { checkLogs, type CheckedFolder } from '../verify/logs';
import { pushDays, type PushedDay } from './push-days';
import { refreshWarehouse } from './warehouse';
import { sendEarlierTrading } from '../../storage/database/earlier-trading';

interface PushOptions extends Partial<WaitLimits> {
  mode?: Mode;
  /** Earlier days are neither verified nor sent. */
  from?: IsoDate;
  accept?: string;
}

export interface Pushed {
  /** False where a day, a log or a fact was refused. */
  ok: boolean;
  days: PushedDay[];
  facts: HandedOver;
  /** Of the logs. */
  faults: string[];
  warnings: string[];
}

/** The database's kind of records settles which of a folder's are meant. An officer's own folder has only a log. */
export function requireMode(address: DatabaseAddress, folder: string, mode: Mode): void {
  const modes = modesIn(folder);
  if (modes.includes(mode) || (modes.length === 0 && existsSync(firmLogPath(folder, mode)))) return;
  refuseOtherMode(address, mode, chooseMode(folder));
}

/** A broken log sends nothing, and neither does a broken day of the format that kept facts in day files. */
function provedFacts(checked: CheckedFolder, mode: Mode): { facts: Facts; faults: string[] } {
  const { folder, days } = checked;
  const logs = checkLogs([checked], mode, {});
  const faults = logs.flatMap(({ fault }) => fault ?? []);
  if (logs.some(({ fault, loss }) => fault && !loss))
    return { facts: Facts.merge(), faults: [...faults, `No fact of ${folder} was sent.`] };
  const records = new RecordSet([folder], mode);
  const broken = new Set(days.filter(({ fault, header }) => fault && header).map(({ date }) => date));
  const logged = records.facts.all.filter(({ liftedFrom }) => !liftedFrom || !broken.has(liftedFrom));
  return { facts: Facts.merge(logged, reviewFacts(records, [folder])), faults };
}

/** A day that was moved to the archive is not missed, once the database has it. */
async function withoutArchived(
  connection: Connection,
  { days }: CheckedFolder,
): Promise<CheckedFolder['days']> {
  const isAbsent = (day: (typeof days)[number]): boolean => day.fault?.kind === 'missingDay' && !day.header;
  if (!days.some(isAbsent)) return days;
  const held = await sealedDates(connection, [...new Set(days.flatMap((day) => day.fingerprint ?? []))]);
  return days.filter((day) => !(isAbsent(day) && held.has(day.date)));
}

export async function pushRecords(
  address: DatabaseAddress,
  folders: readonly string[],
  { from, accept, ...options }: PushOptions = {},
): Promise<Pushed> {
  const { connection, mode } = await openFirmDatabase(address, options);
  try {
    for (const folder of folders) requireMode(address, folder, mode);
    const checked = await checkFolders(
      distinctFolders(folders).map((folder) => ({ folder, from })),
      mode,
    );
    const proved = checked.map((it) => ({ dataDir: it.folder, mode, ...provedFacts(it, mode) }));
    const facts: HandedOver = { taken: 0, waiting: 0, kept: 0, refused: [] };
    for (const it of proved) {
      await sendEarlierTrading(connection, it);
      const { refused, ...counts } = await handOver(connection, it.facts);
      for (const name of ['taken', 'waiting', 'kept'] as const) facts[name] += counts[name];
      facts.refused.push(...refused);
    }
    const days: PushedDay[] = [];
    for (const it of checked)
      days.push(
        ...(await pushDays(
          { sql: connection, mode, accept },
          it.folder,
          await withoutArchived(connection, it),
        )),
      );
    const faults = proved.flatMap((it) => it.faults);
    const ok =
      faults.length + facts.refused.length === 0 && days.every(({ outcome }) => outcome !== 'refused');
    return {
      ok,
      days,
      facts,
      faults,
      warnings: (await refreshWarehouse(connection, { limits: options })) ?? [],
    };
  } finally {
    await connection.close();
  }
}
