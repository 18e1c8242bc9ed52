// Files appear whole or not at all, so that a cancelled or failed job leaves nothing that looks finished.
import { createWriteStream, existsSync, mkdirSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '../../../shared/base/errors';
import { REPORT_FORMATS, type ReportFormat } from '../../../shared/audit/records/exports';
import { retryInUse } from '../../base/in-use';
import type { ComplianceReport } from './compliance';
import { csvChunks, type Table } from './csv';
import { reportTable } from './report-csv';
import type { Mode } from '../../../shared/desk/events';

/** Without it, Excel reads a CSV file as Windows-1252. */
const BYTE_ORDER_MARK = '\uFEFF';

/** `build` fills a draft beside `path`, which may be a file or a folder. */
export async function whole(path: string, build: (draft: string) => Promise<void>): Promise<void> {
  const draft = `${path}.${process.pid}.draft`;
  try {
    await build(draft);
    await retryInUse(() => rename(draft, path));
  } catch (error) {
    // A draft that could not be made cannot be removed either, and the first error says why.
    await Promise.allSettled([rm(draft, { recursive: true, force: true })]);
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(`${path} cannot be written: ${messageOf(error).split(',')[0]}`);
  }
}

export function writeWhole(path: string, chunks: Iterable<string | Uint8Array>): Promise<void> {
  return whole(path, (draft) => pipeline(Readable.from(chunks), createWriteStream(draft)));
}

/** An earlier report is never written over. */
export function freePath(
  { outputDir, mode }: { outputDir: string; mode: Mode },
  stem: string,
  extension = '',
): string {
  try {
    mkdirSync(outputDir, { recursive: true });
  } catch (error) {
    throw new InputError(`${outputDir} cannot take reports: ${messageOf(error)}`);
  }
  const name = `${mode === 'practice' ? 'practice-' : ''}${stem.replaceAll(' ', '-')}`;
  for (let count = 1; ; count++) {
    const path = join(outputDir, `${name}${count > 1 ? `-v${count}` : ''}${extension}`);
    if (!existsSync(path)) return path;
  }
}

export function* csvFile(table: Table): Generator<string> {
  yield BYTE_ORDER_MARK;
  yield* csvChunks(table);
}

export function formatOfPath(path: string): ReportFormat {
  const format = REPORT_FORMATS.find((it) => extname(path).toLowerCase() === `.${it}`);
  if (!format) throw new InputError(`${path}: a report's name must end in .pdf, .xlsx or .csv`);
  return format;
}

async function contentOf(
  report: ComplianceReport,
  format: ReportFormat,
): Promise<Iterable<string | Uint8Array>> {
  if (format === 'csv') return csvFile(reportTable(report));
  if (format === 'xlsx') return [await (await import('./workbook')).reportWorkbook(report)];
  return [await (await import('./pdf/report-pdf')).reportPdf(report)];
}

export async function writeReport(report: ComplianceReport, path: string): Promise<void> {
  await writeWhole(path, await contentOf(report, formatOfPath(path)));
}
