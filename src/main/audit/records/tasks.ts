// The long jobs of the Records screen.
import { statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { RecordsTask, TaskResult } from '../../../shared/audit/records/api';
import { nameOfRange, yearOrRange } from '../../../shared/audit/records/period-names';
import { stateInWords } from '../../../shared/audit/records/verification';
import type { Progress } from '../../base/job';
import { DayIndex } from '../../storage/index/day-index';
import { complianceReport } from '../reports/compliance';
import { writeEvidencePack } from '../reports/evidence-pack';
import { exportTable } from '../reports/exports';
import { csvFile, freePath, writeReport, writeWhole } from '../reports/output';
import { tallied } from '../reports/phrases';
import { cautions } from '../reports/report-words';
import { backUpFolder, describeBackup } from './backup';
import type { Scope } from './job';
import { RecordSet } from '../../storage/records/record-set';
import { releaseMarketData, type Officer } from '../review/review-journal';
import { verdictKeeper } from '../verify/recent';
import { verifyRecords } from '../verify/verify-records';
import { missingCodes } from '../reports/export-identity';
import { selfAssessment } from '../reports/self-assessment';
import { withReviewed } from './reviewed-records';

const MAX_DOWNLOAD_BYTES = 24 * 1024 * 1024;

type TaskOf<Type extends RecordsTask['type']> = Extract<RecordsTask, { type: Type }>;

function written(path: string, warnings: Iterable<string>): TaskResult {
  const stat = statSync(path);
  const download = stat.isFile() && stat.size <= MAX_DOWNLOAD_BYTES;
  return { words: basename(path), warnings: [...warnings], output: { path, download } };
}

function officerOf({ dataDir, nowUs }: Scope, { release }: TaskOf<'export' | 'evidence'>): Officer {
  return { name: release?.officer ?? '', dataDir, nowUs };
}

async function verify(
  { folders, mode, dataDir }: Scope,
  { keys, heads }: TaskOf<'verify'>,
  onProgress: Progress,
): Promise<TaskResult> {
  const index = new DayIndex(dataDir, mode);
  const verification = await verifyRecords(folders, [mode], {
    keys,
    heads,
    onProgress,
    officerDirs: [dataDir],
    beforeDay: (place) => verdictKeeper(index, place),
  });
  return { words: tallied(verification.days, stateInWords) || 'no day files', warnings: [], verification };
}

async function backUp(
  { folders, mode }: Scope,
  { target }: TaskOf<'backup'>,
  onProgress: Progress,
): Promise<TaskResult> {
  const lines: string[] = [];
  const warnings: string[] = [];
  for (const [index, folder] of folders.entries()) {
    const own = folders.length > 1 ? join(target, `workstation-${index + 1}`) : target;
    const copied = await backUpFolder(folder, mode, own, onProgress);
    lines.push(describeBackup(copied, own));
    warnings.push(...copied.faults);
  }
  return { words: lines.join(' '), warnings };
}

export async function runTask(scope: Scope, task: RecordsTask, onProgress: Progress): Promise<TaskResult> {
  if (task.type === 'verify') return verify(scope, task, onProgress);
  if (task.type === 'backup') return backUp(scope, task, onProgress);
  const records = new RecordSet(scope.folders, scope.mode);
  if (task.type === 'evidence') {
    const path = freePath(scope, `evidence-${task.date}`);
    const marketDataReason = task.release?.reason;
    await writeEvidencePack(records, {
      date: task.date,
      path,
      officer: officerOf(scope, task),
      marketDataReason,
      onProgress,
    });
    return written(path, records.warnings);
  }
  const write = (it: RecordSet): Promise<TaskResult> => writeFile(it, scope, task, onProgress);
  // The database holds no orders or market data, so the other exports come from the folders.
  if (task.type === 'export' && task.name !== 'controls') return write(records);
  const date = task.from === task.to ? task.from : undefined;
  return withReviewed(scope, { own: records, date, progress: onProgress }, write);
}

async function writeFile(
  records: RecordSet,
  scope: Scope,
  task: TaskOf<'selfAssessment' | 'report' | 'export'>,
  onProgress: Progress,
): Promise<TaskResult> {
  const officerDirs = [scope.dataDir, ...scope.folders];
  if (task.type === 'selfAssessment') {
    const { extractWriter } = await import('../reports/self-assessment-files');
    const extract = await selfAssessment(records, {
      from: task.from,
      to: task.to,
      nowUs: scope.nowUs,
      officerDirs,
      onProgress,
    });
    const path = freePath(scope, `self-assessment-${yearOrRange(task)}`, `.${task.format}`);
    await extractWriter(path)(extract);
    return written(path, cautions(extract.report));
  }
  const range = records.range(task);
  const period = nameOfRange(range).name;
  if (task.type === 'report') {
    const report = await complianceReport(records, { ...range, nowUs: scope.nowUs, officerDirs, onProgress });
    const path = freePath(scope, `compliance-${period}`, `.${task.format}`);
    await writeReport(report, path);
    return written(path, cautions(report));
  }
  if (task.name === 'market-data') {
    const release = { date: range.from, to: range.to, text: task.release?.reason ?? '', what: 'export' };
    await releaseMarketData(records, officerOf(scope, task), release);
  }
  const path = freePath(scope, `${task.name}-${period}`, '.csv');
  const table = exportTable(task.name, records, { ...range, onProgress, codes: scope.codes });
  await writeWhole(path, csvFile(table));
  return written(path, [
    ...records.warnings,
    ...(table.columns.includes('lei') ? missingCodes(records, scope.codes) : []),
  ]);
}
