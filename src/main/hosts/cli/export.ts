import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Argument, type Command } from 'commander';
import { EXPORT_NAMES, type ExportName } from '../../../shared/audit/records/exports';
import {
  FOLDERS_HELP,
  officerOf,
  withOfficerOptions,
  type OfficerOptions,
  openRecords,
  printWarnings,
  rangeOf,
  withModeOptions,
  withRangeOptions,
  type ModeOptions,
  type RangeOptions,
} from './records-options';

async function exportRecords(
  name: ExportName,
  folders: string[],
  options: ModeOptions & RangeOptions & OfficerOptions,
): Promise<void> {
  const { csvChunks } = await import('../../audit/reports/csv');
  const { exportTable } = await import('../../audit/reports/exports');
  const records = await openRecords(folders, options);
  if (name === 'market-data') {
    const { releaseMarketData } = await import('../../audit/review/review-journal');
    const { from: date, to } = records.range(rangeOf(options));
    await releaseMarketData(records, officerOf(options), {
      date,
      to,
      text: options.reason ?? '',
      what: 'export',
    });
  }
  const table = exportTable(name, records, rangeOf(options));
  await pipeline(Readable.from(csvChunks(table)), process.stdout, { end: false });
  printWarnings(records);
}

export function addExportCommand(program: Command): void {
  withModeOptions(withOfficerOptions(withRangeOptions(program.command('export'))))
    .description('records as CSV on standard output')
    .addArgument(new Argument('<what>').choices(EXPORT_NAMES))
    .argument('<dir...>', FOLDERS_HELP)
    .action(exportRecords);
}
