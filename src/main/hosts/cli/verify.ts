import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import type { IsoDate } from '../../../shared/market/dates';
import {
  LOG_NAMES,
  logStateInWords,
  intactInWords,
  stateInWords,
  type DayVerification,
  type LogVerdict,
  type Verification,
} from '../../../shared/audit/records/verification';
import { parseAddress } from '../../storage/database/address';
import { InputError } from '../../../shared/base/errors';
import { DATABASE_FLAG, DATABASE_HELP, modeOf, withModeOptions, type ModeOptions } from './records-options';
import { textTable, wrap, type TextColumn } from './text-table';
import { dateArgument } from '../workstation/start-options';
import { EXIT } from './exit-status';

interface VerifyOptions extends ModeOptions {
  key?: string[];
  head?: string[];
  from?: IsoDate;
  database?: string;
  json?: boolean;
}

const COLUMNS: TextColumn<DayVerification>[] = [
  { title: 'Date', cell: (day) => day.date },
  { title: 'Records', cell: (day) => day.mode },
  { title: 'State', cell: stateInWords },
  { title: 'Entries', right: true, cell: (day) => (day.fault ? '' : String(day.entries)) },
  { title: 'Head, or first fault', cell: (day) => day.fault?.words ?? day.head ?? '' },
];

const LOG_COLUMNS: TextColumn<LogVerdict>[] = [
  { title: 'Log', cell: (log) => LOG_NAMES[log.kind] },
  { title: 'State', cell: logStateInWords },
  { title: 'Entries', right: true, cell: (log) => (log.fault ? '' : String(log.entries)) },
  { title: 'Head', cell: (log) => (log.fault ? '' : (log.head ?? '')) },
];

function formatVerification({ ok, days, logs, faults, remarks }: Verification): string {
  const keys = [...new Set(days.flatMap((day) => day.fingerprint ?? []))];
  const unsealed = days.filter((day) => day.state === 'unsealed');
  const notes = [
    ...unsealed.map((day) => `${day.date} has no seal yet, so its end cannot be proved.`),
    ...days.flatMap((day) => day.remarks.map((remark) => `${day.date}: ${remark}.`)),
    ...logs
      .filter((log) => log.unsealed > 0 && !log.fault)
      .map(
        (log) =>
          `${log.path}: no seal covers its last ${log.unsealed} of ${log.entries} entries. Keep its head.`,
      ),
    ...remarks,
  ];
  return [
    days.length > 0 && textTable(COLUMNS, days),
    logs.length > 0 && textTable(LOG_COLUMNS, logs),
    keys.map((key) => `Key fingerprint: ${key}`).join('\n'),
    notes.map((note) => wrap(`- ${note}`)).join('\n'),
    [ok ? `${intactInWords(logs)}.` : 'VERIFICATION FAILED.', ...faults].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

async function verification(folder: string, options: VerifyOptions): Promise<Verification> {
  const anchors = { keys: options.key, heads: options.head };
  const { isPack, verifyPack } = await import('../../audit/reports/verify-pack');
  if (options.database !== undefined) {
    if (isPack(folder))
      throw new InputError('An evidence pack is checked with --key and --head, not against a database');
    const { verifyAgainstDatabase } = await import('../../audit/database/verify');
    return verifyAgainstDatabase(parseAddress(options.database), folder, {
      ...anchors,
      from: options.from,
      mode: modeOf(options),
    });
  }
  if (isPack(folder)) return verifyPack(folder, anchors);
  const { verifyRecords } = await import('../../audit/verify/verify-records');
  const { chooseMode, modesIn } = await import('../../storage/records/modes');
  // With a head to look for, a folder that has lost every day fails the check. It is no slip of the user's.
  const emptied = options.head && existsSync(folder) && modesIn(folder).length === 0;
  // An officer's own folder has a firm log, and no day.
  const { firmLogPath } = await import('../../storage/firm-log/table');
  const logged = (['practice', 'live'] as const).filter(
    (mode) => mode === (modeOf(options) ?? mode) && existsSync(firmLogPath(folder, mode)),
  );
  const onlyLogs = logged.length > 0 && modesIn(folder).length === 0;
  const modes = emptied || onlyLogs ? logged : [chooseMode(folder, modeOf(options))];
  return verifyRecords([folder], modes, { ...anchors, from: options.from });
}

export function addVerifyCommand(program: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  withModeOptions(program.command('verify'))
    .description('check each day, the firm log and the review journal; exit 1 if any is broken')
    .argument('<dir>', 'a data folder, a copy of one, or an evidence pack')
    .option('--key <fingerprint>', 'the fingerprint kept elsewhere; repeat it for several keys', collect)
    .option('--head <hash>', 'a head kept elsewhere, which the chain must run through; repeatable', collect)
    .option(
      '--from <date>',
      'start here, where earlier days were moved away on purpose, or precede a lost firm log',
      dateArgument,
    )
    .option(
      DATABASE_FLAG,
      `check against the keys and heads that the firm's database holds: ${DATABASE_HELP}`,
    )
    .option('--json', 'print the findings as JSON')
    .action(async (folder: string, options: VerifyOptions) => {
      const found = await verification(folder, options);
      console.log(options.json ? JSON.stringify(found, null, 2) : formatVerification(found));
      if (!found.ok) process.exitCode = EXIT.notVerified;
    });
}
