import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { IsoDate } from '../../../shared/market/dates';
import {
  FOLDERS_HELP,
  officerOf,
  openRecords,
  printWarnings,
  withModeOptions,
  withOfficerOptions,
  type ModeOptions,
  type OfficerOptions,
} from './records-options';
import { dateArgument } from '../workstation/start-options';

interface EvidenceOptions extends ModeOptions, OfficerOptions {
  date: IsoDate;
  out: string;
}

export function addEvidenceCommand(program: Command): void {
  withModeOptions(withOfficerOptions(program.command('evidence')))
    .description('pack the figures, intervals, entries and seal of one day, for `verify` to check elsewhere')
    .argument('<dir...>', FOLDERS_HELP)
    .requiredOption('--date <date>', 'the disputed day', dateArgument)
    .requiredOption('--out <folder>', 'a new folder for the pack')
    .action(async (folders: string[], options: EvidenceOptions) => {
      const { writeEvidencePack } = await import('../../audit/reports/evidence-pack');
      const records = await openRecords(folders, options);
      const { date, out, reason } = options;
      await writeEvidencePack(records, {
        date,
        path: resolve(out),
        officer: officerOf(options),
        marketDataReason: reason,
      });
      printWarnings(records);
      console.log(
        `The evidence for ${date} is in ${out}, ${reason ? 'with' : 'without'} the venue's market data.`,
      );
      for (const { info } of records.tradingFilesOn(date))
        console.log(`Check it with: bestfive verify ${out} --key ${info.fingerprint} --head ${info.head}`);
    });
}
