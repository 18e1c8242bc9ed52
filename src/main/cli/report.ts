import type { Command } from 'commander';
import {
  openRecords,
  printWarnings,
  rangeOf,
  withModeOptions,
  withRangeOptions,
  type ModeOptions,
  type RangeOptions,
} from './records-options';

interface ReportOptions extends ModeOptions, RangeOptions {
  json?: boolean;
  refold?: boolean;
}

async function report(folders: string[], options: ReportOptions): Promise<void> {
  const { evaluateRecords } = await import('../records/evaluate-records');
  const records = await openRecords(folders, options);
  const evaluation = evaluateRecords(records, {
    ...rangeOf(options),
    refold: options.refold ? 'all' : undefined,
  });
  printWarnings(records);
  const { formatEvaluation } = await import('./evaluation-table');
  console.log(options.json ? JSON.stringify(evaluation) : formatEvaluation(evaluation));
}

export function addReportCommand(program: Command): void {
  withModeOptions(withRangeOptions(program.command('report')))
    .description('the obligation figures from records')
    .argument('<dir...>', "a data folder or a copy of one; several workstations' folders count as one firm")
    .option('--json', 'print the figures as JSON')
    .option('--refold', "work from every entry, not from the sealed days' summaries")
    .action(report);
}
