// Whether a folder holds practice records, live ones, or both.
import { existsSync } from 'node:fs';
import { InputError } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { FirmLog } from '../firm-log/firm-log';
import { listDamaged, listDays } from '../journal/folder';

const MODES: readonly Mode[] = ['practice', 'live'];

/** A firm with files and no link has no day file. An officer's notes on another folder are no records of this one. */
function holdsRecords(dataDir: string, mode: Mode): boolean {
  if (listDays(dataDir, mode).length + listDamaged(dataDir, mode).length > 0) return true;
  const log = new FirmLog(dataDir, mode);
  return log.fault !== null || log.facts.imports().length > 0;
}

export function modesIn(dataDir: string): Mode[] {
  return MODES.filter((mode) => holdsRecords(dataDir, mode));
}

export function chooseMode(dataDir: string, wanted?: Mode): Mode {
  if (!existsSync(dataDir)) throw new InputError(`${dataDir}: no such folder`);
  const [mode, other] = modesIn(dataDir).filter((found) => !wanted || found === wanted);
  if (!mode)
    throw new InputError(
      `${dataDir} holds no ${wanted ? `${wanted} ` : ''}records. Name the folder that --data-dir named, or a copy of it`,
    );
  if (other)
    throw new InputError(
      `${dataDir} holds both practice and live records. Say which with --practice or --live`,
    );
  return mode;
}
