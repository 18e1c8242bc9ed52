import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Argument, type Command } from 'commander';
import { EXPORT_NAMES, type ExportName } from '../../shared/records/exports';
import {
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
  options: ModeOptions & RangeOptions,
): Promise<void> {
  const { csvChunks } = await import('../reports/csv');
  const { exportTable } = await import('../reports/exports');
  const records = await openRecords(folders, options);
  const table = exportTable(name, records, rangeOf(options));
  await pipeline(Readable.from(csvChunks(table)), process.stdout, { end: false });
  printWarnings(records);
}

export function addExportCommand(program: Command): void {
  withModeOptions(withRangeOptions(program.command('export')))
    .description('records as CSV on standard output')
    .addArgument(new Argument('<what>').choices(EXPORT_NAMES.filter((name) => name !== 'market-data')))
    .argument('<dir...>', "a data folder or a copy of one; several workstations' folders count as one firm")
    .action(exportRecords);
}
