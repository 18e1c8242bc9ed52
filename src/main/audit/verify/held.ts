// What a report from the database can check. Each chain was verified before it was taken, and only its seal is there.
import { groupBy } from '../../../shared/base/collections';
import type { Fault } from '../../../shared/audit/records/verification';
import type { DatabaseRecords, HeldFile, Receipt } from '../../storage/database/database-records';
import { fingerprintOf, isSigned, sealedHead } from '../../storage/journal/seal';
import { brokenDay, fault } from '../../storage/journal/verify-day';
import type { DateRange } from '../../storage/records/record-set';
import type { FileVerdict, PeriodCheck } from './period';

function sealFault({ info }: HeldFile, { seal }: Receipt): Fault | null {
  const holds = seal
    ? isSigned(seal) && sealedHead(seal) === info.head && fingerprintOf(seal.publicKey) === info.fingerprint
    : !info.seal;
  return holds ? null : fault('signature', 'the signature does not match the seal');
}

function verdictOf(records: DatabaseRecords, file: HeldFile, workstation: number): FileVerdict {
  const { date, mode, seal, head, fingerprint, lastPosition: entries } = file.info;
  const receipt = records.receiptOf(file);
  for (const words of receipt.accepted)
    records.warnings.add(`${date} of ${file.folder} was accepted although ${words}.`);
  const found = sealFault(file, receipt);
  const state = found ? 'broken' : seal ? 'sealed' : 'unsealed';
  const about = { date, mode, path: file.path, workstation, entries, late: seal?.late ?? false };
  return { ...about, state, head: found ? null : head, fingerprint, fault: found, remarks: [] };
}

/** Days that a later one names, and that were refused or never sent. */
function missingDays(files: HeldFile[], workstation: number): FileVerdict[] {
  const dates = new Set(files.map(({ date }) => date));
  return files.flatMap(({ date, folder, info: { predecessor, mode } }) => {
    if (!predecessor || dates.has(predecessor.date)) return [];
    const missing = fault('missingDay', `the database lacks the file of ${folder} that ${date} follows`);
    const { header, seal, headsFound, ...verdict } = brokenDay(
      { ...predecessor, path: folder },
      mode,
      missing,
    );
    return { ...verdict, workstation };
  });
}

/** `holders` are the dates of other files that hold facts about the period. */
export function checkHeld(
  records: DatabaseRecords,
  { from, to }: DateRange,
  holders: ReadonlySet<string>,
): PeriodCheck {
  const inPeriod = ({ date }: { date: string }): boolean => date >= from && date <= to;
  const verdicts = [...groupBy(records.files, ({ folder }) => folder).values()]
    .flatMap((files, index) => [
      ...files
        .filter((file) => inPeriod(file) || holders.has(file.date))
        .map((file) => verdictOf(records, file, index + 1)),
      ...missingDays(files, index + 1).filter(inPeriod),
    ])
    .sort((a, b) => a.date.localeCompare(b.date));
  return {
    records: verdicts.filter(inPeriod),
    supporting: verdicts.filter((day) => !inPeriod(day)),
    logs: [],
    movedThrough: [],
    unchecked: 0,
    database: records.place,
  };
}
