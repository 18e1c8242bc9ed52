import type { Command } from 'commander';
import { addressInWords, parseAddress } from '../../storage/database/address';

export const DATABASE_FLAG = '--database <url>';
export const DATABASE_HELP =
  "the firm's database, as postgresql://LOGIN@HOST/NAME; PGPASSWORD may hold the password";

interface InitOptions {
  database: string;
  practice?: boolean;
  json?: boolean;
}

async function init({ database, practice, json }: InitOptions): Promise<void> {
  const address = parseAddress(database);
  const { initDatabase } = await import('../../storage/database/schema');
  const result = await initDatabase(address, practice ? 'practice' : 'live');
  const upgraded = result.applied.length > 0 ? 'was upgraded' : 'is up to date';
  const outcome = result.created ? `is ready for ${result.mode} records` : upgraded;
  console.log(json ? JSON.stringify(result) : `The database ${addressInWords(address)} ${outcome}.`);
}

export function addDatabaseCommand(program: Command): void {
  const database = program
    .command('database')
    .description("set up the firm's database, or send records to it");
  database
    .command('init')
    .description("create or upgrade the firm's database")
    .requiredOption(DATABASE_FLAG, DATABASE_HELP)
    .option('--practice', 'make it a database of practice records')
    .option('--json', 'print the outcome as JSON')
    .action(init);
}
