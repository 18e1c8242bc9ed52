import { Argument, Option, type Command } from 'commander';
import { InputError } from '../../../shared/base/errors';
import {
  IMPORT_TITLES,
  withdrawalReasonSchema,
  type ImportOnRecord,
  type ImportType,
} from '../../../shared/compliance/imports/api';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import { terminalDate, formatClock, type EpochUs } from '../../../shared/market/time';
import { defaultDataDir } from '../../base/paths';
import { addImportOptions, fileOptionsOf } from './file-options';
import { modeOf, printWarnings, type ModeOptions } from './records-options';
import { textTable, type TextColumn } from './text-table';

interface Flags extends ModeOptions, FileOptions {
  dataDir: string;
  json?: boolean;
  list?: boolean;
  withdraw?: string;
  reason?: string;
  column?: FileOptions['columns'];
}

const COLUMNS: TextColumn<ImportOnRecord>[] = [
  { title: 'ID', cell: (row) => row.id },
  { title: 'Imported', cell: ({ recordedUs }) => `${terminalDate(recordedUs)} ${formatClock(recordedUs)}` },
  { title: 'By', cell: (row) => row.author },
  { title: 'Kind', cell: (row) => row.type },
  { title: 'File', cell: (row) => row.file },
  { title: 'From', cell: (row) => row.from },
  { title: 'To', cell: (row) => row.to },
  { title: 'Rows', right: true, cell: (row) => row.rows.toLocaleString('en') },
  {
    title: 'State',
    cell: ({ withdrawn, held }) => (withdrawn ? `withdrawn: ${withdrawn.reason}` : (held ?? 'in force')),
  },
];

function asJson({ recordedUs, withdrawn, ...rest }: ImportOnRecord): object {
  const utc = (atUs: EpochUs): string => new Date(atUs / 1000).toISOString();
  return {
    ...rest,
    time: utc(recordedUs),
    withdrawn: withdrawn && {
      author: withdrawn.author,
      time: utc(withdrawn.recordedUs),
      reason: withdrawn.reason,
    },
  };
}

function checkedReason(reason: string | undefined): string {
  const parsed = withdrawalReasonSchema.safeParse(reason);
  if (!parsed.success) throw new InputError('Say why with --reason TEXT, in at most 500 characters');
  return parsed.data;
}

async function list(flags: Flags): Promise<string> {
  const { importsIn } = await import('./import-target');
  const imports = importsIn(flags.dataDir, modeOf(flags));
  if (flags.json) return JSON.stringify(imports.map(asJson));
  return imports.length > 0 ? textTable(COLUMNS, imports) : `Nothing is imported in ${flags.dataDir}.`;
}

async function takeBack(id: string, flags: Flags): Promise<string> {
  const reason = checkedReason(flags.reason);
  const { withdrawFrom, WAITS } = await import('./import-target');
  const withdrawn = await withdrawFrom(flags.dataDir, modeOf(flags), id, reason);
  if (flags.json) return JSON.stringify(asJson(withdrawn));
  if (!withdrawn.withdrawn) return `Import ${id} (${withdrawn.file}) still counts. Its withdrawal ${WAITS}`;
  return `Import ${id} (${withdrawn.file}) is withdrawn. It stays on record, and no longer counts.`;
}

async function add(type: ImportType, paths: string[], flags: Flags): Promise<string> {
  const { importInto } = await import('./import-target');
  const { recordedWords } = await import('../../compliance/imports/record');
  const options = fileOptionsOf(flags);
  const reason = flags.reason === undefined ? undefined : checkedReason(flags.reason);
  const result = await importInto(flags.dataDir, modeOf(flags), type, paths, { ...options, reason });
  const { id, duplicate, mode, file, facts, notes } = result;
  printWarnings({ warnings: notes });
  const words = recordedWords(file, result);
  if (!flags.json)
    return [words, ...(duplicate ? [] : facts.map(([name, value]) => `  ${name}: ${value}`))].join('\n');
  const { name, sha256, from, to, rows } = file;
  const json = { id, type, file: name, sha256, from, to, rows, mode, duplicate };
  return JSON.stringify({ ...json, notes: duplicate ? [words] : notes });
}

function run(type: ImportType | undefined, paths: string[], flags: Flags): Promise<string> {
  if (type && (flags.list || flags.withdraw !== undefined))
    throw new InputError('--list and --withdraw take no kind and no file');
  if (flags.list) return list(flags);
  if (flags.withdraw !== undefined) return takeBack(flags.withdraw, flags);
  if (!type || paths.length === 0)
    throw new InputError('Name a kind and a file, such as: bestfive import quotes log.csv');
  return add(type, paths, flags);
}

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description("take a file into the firm's records, list the imports, or withdraw one")
    .addArgument(new Argument('[kind]', 'what the file holds').choices(Object.keys(IMPORT_TITLES)))
    .argument(
      '[files...]',
      'CSV, TSV or xlsx (a log may be FIX, a rulebook is JSON); also gzip, zip or a folder',
    )
    .option('--data-dir <dir>', 'the folder of records; a new one gets live records', defaultDataDir())
    .addOption(new Option('--practice', 'the practice records, where there are both').conflicts('live'))
    .option('--live', 'the live records, which are begun if there are none')
    .addOption(new Option('--list', 'show the imports on record').conflicts('withdraw'))
    .option('--withdraw <id>', 'take an import back')
    .option('--reason <text>', 'why it is withdrawn, or why a list or a rulebook is adopted')
    .option('--skip-unassigned', 'leave out and count the rows of unknown ISINs')
    .option('--json', 'print JSON');
  addImportOptions(command).action(async (type: ImportType | undefined, paths: string[], flags: Flags) =>
    console.log(await run(type, paths, flags)),
  );
}
