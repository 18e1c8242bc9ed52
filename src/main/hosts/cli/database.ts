import type { Command } from 'commander';
import { addressInWords, parseAddress } from '../../storage/database/address';
import type { IsoDate } from '../../../shared/market/dates';
import { counted } from '../../../shared/base/words';
import type { Pushed } from '../../audit/database/push';
import type { PushedDay, PushOutcome } from '../../audit/database/push-days';
import { dateArgument } from '../workstation/start-options';
import {
  DATABASE_FLAG,
  DATABASE_HELP,
  FOLDERS_HELP,
  modeOf,
  printWarnings,
  withModeOptions,
  type ModeOptions,
} from './records-options';
import { textTable, type TextColumn } from './text-table';
import { EXIT } from './exit-status';

interface InitOptions {
  database: string;
  practice?: boolean;
  json?: boolean;
}

interface PushOptions extends ModeOptions {
  database: string;
  from?: IsoDate;
  accept?: string;
  json?: boolean;
}

const OUTCOMES: Record<PushOutcome, string> = {
  sent: 'sent',
  held: 'there already',
  behind: 'an earlier copy',
  refused: 'REFUSED',
};

const COLUMNS: TextColumn<PushedDay>[] = [
  { title: 'Folder', cell: (day) => day.folder },
  { title: 'Date', cell: (day) => day.date },
  { title: 'State', cell: (day) => (day.head ? (day.sealed ? 'sealed' : 'unsealed') : 'broken') },
  { title: 'Outcome', cell: (day) => OUTCOMES[day.outcome] },
];

/** Years of days that were there already are only counted. */
function formatPush({ days, facts }: Pushed): string {
  const news = days.filter(({ outcome }) => outcome !== 'held');
  const count = (outcome: PushOutcome): number => days.filter((day) => day.outcome === outcome).length;
  const held = count('held') > 0 ? ` The database had ${counted(count('held'), 'day')} already.` : '';
  const sent = `Sent ${counted(count('sent'), 'day')} and ${counted(facts.taken, 'fact')}.${held}`;
  return news.length > 0 ? `${textTable(COLUMNS, news)}\n\n${sent}` : sent;
}

async function push(folders: string[], options: PushOptions): Promise<void> {
  const address = parseAddress(options.database);
  const { pushRecords } = await import('../../audit/database/push');
  const { handOverWords } = await import('../../storage/database/hand-over');
  const { from, accept, json } = options;
  const pushed = await pushRecords(address, folders, { mode: modeOf(options), from, accept });
  const { days, facts, faults, warnings } = pushed;
  const refused = facts.refused.map(({ fact: { id, kind, from: date }, words }) => ({
    id,
    kind,
    date,
    reason: words,
  }));
  console.log(json ? JSON.stringify({ ...pushed, facts: { ...facts, refused } }) : formatPush(pushed));
  const reasons = days.flatMap(({ folder, date, reason }) =>
    reason ? `${date} in ${folder} was refused: ${reason}.` : [],
  );
  printWarnings({ warnings: [...reasons, ...faults, ...handOverWords(facts), ...warnings] });
  if (!pushed.ok) process.exitCode = EXIT.notVerified;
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
  withModeOptions(database.command('push'))
    .description("verify records and send them to the firm's database; exit 1 if it refuses any")
    .argument('<dir...>', FOLDERS_HELP)
    .requiredOption(DATABASE_FLAG, DATABASE_HELP)
    .option('--from <date>', 'neither verify nor send earlier days', dateArgument)
    .option('--accept <reason>', 'for compliance: take days that have a new key, or follow a gap')
    .option('--json', 'print what became of each day as JSON')
    .action(push);
}
