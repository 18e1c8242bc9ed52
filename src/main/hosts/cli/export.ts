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
import { z } from 'zod';
import { leiSchema, micsSchema } from '../../../shared/market/identifiers';
import { checkedInput } from '../../../shared/protocol/typed-input';

const codesSchema = z.object({ lei: leiSchema, mics: micsSchema });

async function exportRecords(
  name: ExportName,
  folders: string[],
  options: ModeOptions & RangeOptions & OfficerOptions & { lei?: string; mic?: string },
): Promise<void> {
  const { csvChunks } = await import('../../audit/reports/csv');
  const { exportTable } = await import('../../audit/reports/exports');
  const codes = checkedInput(codesSchema, { lei: options.lei ?? '', mics: options.mic?.split(',') ?? [] });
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
  const table = exportTable(name, records, { ...rangeOf(options), codes });
  await pipeline(Readable.from(csvChunks(table)), process.stdout, { end: false });
  printWarnings(records);
}

export function addExportCommand(program: Command): void {
  withModeOptions(withOfficerOptions(withRangeOptions(program.command('export'))))
    .description('records as CSV on standard output')
    .addArgument(new Argument('<what>').choices(EXPORT_NAMES))
    .argument('<dir...>', FOLDERS_HELP)
    .option('--lei <code>', "the firm's LEI, where the records have none")
    .option('--mic <codes>', "the venue's MIC, where the records have none: MIC or SEGMENT=MIC, with commas")
    .action(exportRecords);
}
