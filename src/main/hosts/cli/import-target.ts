// The folder that `bestfive import` works on. It touches only the firm log, so a terminal may be running there.
import { existsSync } from 'node:fs';
import { InputError } from '../../../shared/base/errors';
import type { ImportOnRecord, ImportType } from '../../../shared/compliance/imports/api';
import type { Desk } from '../../../shared/desk/desk';
import type { Mode } from '../../../shared/desk/events';
import { nextTradingDay } from '../../../shared/rulebook/trading-days';
import { FILES_ONLY, linksSetting } from '../../../shared/protocol/profile';
import { systemClock } from '../../base/clock';
import {
  importFile,
  type ImportOptions,
  type ImportResult,
  type ImportTarget,
} from '../../compliance/imports/import-file';
import { importsOnRecord, withdraw } from '../../compliance/imports/list';
import { scopeOf } from '../../compliance/imports/scope';
import { listDays } from '../../storage/journal/folder';
import { chooseMode, modesIn } from '../../storage/records/modes';
import { openFirmLog } from '../../storage/records/open-firm-log';
import { withDay } from '../../storage/records/reading';
import { RecordSet } from '../../storage/records/record-set';
import { restoreDesk } from '../../storage/records/snapshots';
import { SettingsStore } from '../../storage/settings-store';
import { printWarnings } from './records-options';
import { authorIn, SYSTEM_ACCOUNT } from '../../storage/firm-log/author';

export const WAITS =
  "waits for a second person, with the role compliance. The folder's terminal, or `database push`, sends it to the firm's database.";

/** A practice market's time is that of its last trading day. */
function practiceDay(dataDir: string): { desk: Desk; sealed: boolean } | null {
  for (const { path } of listDays(dataDir, 'practice').reverse()) {
    const day = withDay(path, (reader) => {
      const desk = restoreDesk(reader)?.desk;
      return desk && { desk, sealed: reader.info.seal !== null };
    });
    if (day) return day;
  }
  return null;
}

export async function openTarget(dataDir: string, mode: Mode): Promise<ImportTarget> {
  const log = await openFirmLog(dataDir, mode);
  if (log.fault) throw new InputError(log.fault);
  const day = mode === 'practice' ? practiceDay(dataDir) : null;
  const recordedUs = systemClock.wallUs();
  const scope = scopeOf(log.facts.library(), log.facts.limits, mode, day?.desk ?? null, recordedUs);
  return {
    log,
    scope,
    author: authorIn(log.facts, { author: SYSTEM_ACCOUNT, recordedUs, venueUs: day?.desk.state.nowUs }),
    openDate: day?.sealed ? nextTradingDay(scope.today, scope.library) : scope.today,
  };
}

/** A new folder gets live records. */
export function modeToImport(dataDir: string, wanted: Mode | undefined): Mode {
  return wanted === 'live' || (!wanted && modesIn(dataDir).length === 0)
    ? 'live'
    : chooseMode(dataDir, wanted);
}

export async function importInto(
  dataDir: string,
  wanted: Mode | undefined,
  type: ImportType,
  paths: readonly string[],
  options: ImportOptions,
): Promise<ImportResult & { mode: Mode }> {
  const isNew = modesIn(dataDir).length === 0;
  const mode = modeToImport(dataDir, wanted);
  const settings = new SettingsStore(dataDir);
  const links = settings.get(linksSetting);
  const target = await openTarget(dataDir, mode);
  const isProposal = target.log.facts.connection !== null && (type === 'instruments' || type === 'rulebook');
  if (isProposal && !options.reason)
    throw new InputError(
      "The rules are the firm's, so a change needs --reason TEXT, and then a second person",
    );
  const result = importFile(target, type, paths, options);
  if (isProposal && !result.duplicate) result.notes.push(`It is not in force yet: it ${WAITS}`);
  // Otherwise the terminal would open on the practice market, and show none of it.
  if (isNew && links.chosen === null) settings.set(linksSetting, { ...links, chosen: FILES_ONLY });
  if (mode === 'practice' && !wanted)
    result.notes.push(
      `${dataDir} holds practice records, so the file is among them. Use --live for the firm's own.`,
    );
  return { ...result, mode };
}

/** It changes nothing, so it serves on a read-only copy too. */
export function importsIn(dataDir: string, wanted: Mode | undefined): ImportOnRecord[] {
  if (existsSync(dataDir) && modesIn(dataDir).length === 0) return [];
  const records = new RecordSet([dataDir], chooseMode(dataDir, wanted));
  const imports = importsOnRecord(records.facts);
  printWarnings(records);
  return imports;
}

export async function withdrawFrom(
  dataDir: string,
  wanted: Mode | undefined,
  id: string,
  reason: string,
): Promise<ImportOnRecord> {
  const { log, author } = await openTarget(dataDir, chooseMode(dataDir, wanted));
  return withdraw(log, author, id, reason);
}
