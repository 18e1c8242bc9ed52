import type { Command } from 'commander';
import { jobThreads } from '../../base/job';
import { seedArgument, wholeNumber, dateArgument } from '../workstation/start-options';
import type { SimulatedDay, SimulationOptions } from '../practice/simulation';

function describe({ date, edits, fills, refused }: SimulatedDay): string {
  const stopped = refused > 0 ? `, ${refused} stopped by pre-trade checks` : '';
  return `${date}  ${edits} quote updates, ${fills} fills${stopped}`;
}

export function addSimulateCommand(program: Command): void {
  program
    .command('simulate')
    .description('run the terminal against the practice venue with no window, and leave its records')
    .requiredOption('--data-dir <dir>', 'the folder for the records')
    .option('--seed <n>', 'the same seed gives the same days', seedArgument, 1)
    .option(
      '--date <date>',
      'the first day (default: 2022-03-15, or the day after the records end)',
      dateArgument,
    )
    .option('--days <n>', 'how many trading days', wholeNumber(1, 2000), 1)
    .option('--edits <n>', 'about how many own quote updates a day', wholeNumber(0, 10_000_000), 10_000)
    .option('--json', 'print the days as JSON')
    .action(async (options: SimulationOptions & { json?: boolean }) => {
      const { simulate } = await import('../practice/simulation');
      // The lockstep waits for every job, so a thread for each would only add its start.
      jobThreads.used = false;
      const days = await simulate(options, (day) => options.json || console.log(describe(day)));
      if (options.json) console.log(JSON.stringify(days, null, 2));
      else
        console.log(
          `The simulated records are in ${options.dataDir}. See them with: bestfive report ${options.dataDir}`,
        );
    });
}
