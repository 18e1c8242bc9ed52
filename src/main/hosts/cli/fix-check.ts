import type { Command } from 'commander';
import type { EvaluateOptions } from '../../compliance/evaluate/evaluate';
import { fixTagsOption } from './fix-options';

interface Flags extends EvaluateOptions {
  json?: boolean;
  venue?: string[];
}

async function run(log: string[], { json, venue, ...options }: Flags): Promise<void> {
  const { fixCheck } = await import('../../compliance/evaluate/fix-check');
  const { formatFixCheck } = await import('./fix-check-text');
  const check = fixCheck(log, { ...options, venues: venue });
  console.log(json ? JSON.stringify(check) : formatFixCheck(check));
}

export function addFixCheckCommand(program: Command): void {
  program
    .command('fix-check')
    .description("say what is understood of a gateway's FIX log, and propose a profile's tags")
    .argument('<log...>', 'a FIX log with both directions, or its files, oldest first')
    .option('--instruments <file>', 'an assignment list, which replaces the built-in one for its groups')
    .option('--venue <name>', 'a venue whose quotes count; repeatable', (name, all: string[] = []) => [
      ...all,
      name,
    ])
    .addOption(fixTagsOption())
    .option('--json', 'print JSON')
    .action(run);
}
