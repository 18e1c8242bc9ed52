import { Option, type Command } from 'commander';
import type { FairValueOptions } from '../../trading/post-trade/fair-value';

export function addFairValueCommand(program: Command): void {
  program
    .command('fair-value')
    .description('work out whether a poll of banks lets a trade be cancelled')
    .argument('<quotes...>', 'three to five quotes, each as BID/ASK; put -- before negative yields')
    .addOption(
      new Option('--side <side>', 'the side of whoever asks').choices(['sell', 'buy']).makeOptionMandatory(),
    )
    .requiredOption('--price <price>', 'the price of the trade')
    .option('--isin <isin>', 'take the figures as this instrument is quoted, turning yields into prices')
    .option('--date <date>', 'the trade date, which chooses the rules; needed with --isin')
    .option('--json', 'print JSON')
    .action(async (quotes: string[], options: FairValueOptions) => {
      const { fairValueText } = await import('../../trading/post-trade/fair-value');
      console.log(fairValueText(quotes, options));
    });
}
