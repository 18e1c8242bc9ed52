// The facts of some folders, for a reader that changes nothing: their logs as a set, and format 1 lifted in memory.
import type { Fact } from '../../../shared/audit/firm-log/fact';
import { Facts } from '../../../shared/audit/firm-log/facts';
import { FirmLog } from '../firm-log/firm-log';
import { LIFTED_KINDS, liftReview } from '../firm-log/lift';
import type { DayFiles } from './day-files';
import { liftDay, liftedHeads, unliftedFiles } from './lifting';

function logOf(records: DayFiles, folder: string): FirmLog {
  const named = records.files.flatMap((file) => (file.folder === folder && file.info.seal?.firmLog) || []);
  const log = new FirmLog(folder, records.mode, named);
  const restarts = log.facts.of('restarted').map(({ body }) => `was started again, because ${body.cause}`);
  for (const cause of log.loss ? [log.loss] : restarts)
    records.warnings.add(
      `The firm log ${cause}. Rules, imports and exemptions that only it held are left out.`,
    );
  return log;
}

/** `stated` come from files that are not among the folders. */
export function firmFacts(records: DayFiles, stated: readonly Fact[]): Facts {
  const logged = Facts.merge(...records.folders.map((folder) => logOf(records, folder).facts.all));
  const done = liftedHeads(logged);
  const lifted = records
    .holding(LIFTED_KINDS)
    .filter(({ info }) => !done.has(info.head))
    .flatMap((file) => records.read(file, (reader) => liftDay(file, reader)) ?? [])
    .filter(({ id }) => !logged.get(id));
  return lifted.length + stated.length === 0 ? logged : Facts.merge(logged.all, lifted, stated);
}

/** What the officers with these folders wrote, oldest first. */
export function reviewFacts(
  records: DayFiles & { sharedFacts: readonly Fact[] },
  officerDirs: readonly string[],
): readonly Fact<'review'>[] {
  const lists = officerDirs.flatMap((folder) => {
    const log = logOf(records, folder);
    return [log.facts.all, ...unliftedFiles(log).reviews.map((file) => records.read(file, liftReview) ?? [])];
  });
  return Facts.merge(records.sharedFacts, ...lists).of('review');
}
