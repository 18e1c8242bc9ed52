// What `bestfive end-of-day` does with its options, and what it prints.
import { statSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { intactInWords } from '../../../shared/audit/records/verification';
import { InputError } from '../../../shared/base/errors';
import { counted } from '../../../shared/base/words';
import type { Mode } from '../../../shared/desk/events';
import { sendingOf, type Sent } from '../../audit/end-of-day/dispatcher';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import type { Inbox } from '../../audit/end-of-day/inbox';
import {
  runEndOfDay,
  type DayOutcome,
  type EndOfDay,
  type EndOfDayRequest,
} from '../../audit/end-of-day/run';
import { missingWords, verificationFaults } from '../../audit/end-of-day/summary';
import { reportsDirOf } from '../../audit/records/feature';
import { systemClock } from '../../base/clock';
import { HEADLESS_HOST } from '../../base/host';
import { chooseMode } from '../../storage/records/modes';
import { SettingsStore } from '../../storage/settings-store';
import type { EndOfDayFlags } from './end-of-day';
import { EXIT } from './exit-status';
import { fileOptionsOf } from './file-options';
import { importInto, modeToImport, openTarget } from './import-target';
import { modeOf, printWarnings } from './records-options';

/** An inbox that held the records or the reports would be offered them as files to import. */
function checkInbox(inbox: string, own: readonly string[]): void {
  if (!statSync(inbox, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`${inbox}: no such folder`);
  const inside = own.find((folder) => {
    const path = relative(inbox, folder);
    return !path.startsWith('..') && !isAbsolute(path);
  });
  if (inside) throw new InputError(`${inside} lies in the inbox. Give the inbox a folder of its own`);
}

export function inboxAt(
  folder: string,
  dataDir: string,
  mode: Mode,
  quietMs: number,
  options: FileOptions,
): Inbox {
  return {
    folder: resolve(folder),
    quietMs,
    options,
    facts: async () => (await openTarget(dataDir, mode)).log.facts,
    import: (type, path, how) => importInto(dataDir, mode, type, [path], how),
  };
}

function sentLines(what: string, outcomes: readonly Sent[]): string[] {
  return outcomes.flatMap(({ channel, state }) =>
    state === 'failed'
      ? []
      : `${what} was sent by ${channel}${state === 'earlier' ? ' in an earlier run' : ''}.`,
  );
}

function dayLines({ date, summary, report, written, head, firmLogHead, sent }: DayOutcome): string[] {
  const lines = [
    ...summary,
    `Report${written ? '' : ' (unchanged)'}: ${report}`,
    ...(head ? [`Chain head: ${head}`] : []),
    ...(firmLogHead ? [`Firm log head: ${firmLogHead}`] : []),
    ...sentLines('The summary', sent),
  ];
  return ['', date, ...lines.map((line) => `  ${line}`)];
}

function inWords({ files, verification, verified, days, problemsSent }: EndOfDay, inbox: boolean): string {
  const known = files.filter(({ state }) => state === 'known').length;
  const news = files.filter(({ state }) => state === 'imported' || state === 'waiting');
  const unsent = days.length > 0 && days.every(({ sent }) => sent.length === 0);
  return [
    ...news.flatMap(({ words, notes = [] }) => [words, ...notes.map((note) => `  ${note}`)]),
    ...(known > 0 ? [`Already on record: ${counted(known, 'file')}.`] : []),
    ...(inbox && files.length === 0 ? ['The inbox is empty.'] : []),
    ...(verification ? [verified ? `${intactInWords(verification.logs)}.` : 'VERIFICATION FAILED.'] : []),
    ...sentLines('Word of the problems', problemsSent),
    ...(days.length > 0
      ? days.flatMap(dayLines)
      : ['No trading day is on record yet, so there is no report.']),
    ...(unsent ? ['', 'Nothing was sent. Settings, Mail and webhook says where a summary goes.'] : []),
  ].join('\n');
}

function allSent({ days, problemsSent }: EndOfDay): Sent[] {
  return [...problemsSent, ...days.flatMap(({ sent }) => sent)];
}

function warningsOf(result: EndOfDay): Set<string> {
  const { files, verification, missingDays, notes } = result;
  return new Set([
    ...files.filter(({ state }) => state === 'refused').map(({ words }) => words),
    ...(verification ? verificationFaults(verification) : []),
    ...(missingDays.length > 0 ? [missingWords(missingDays)] : []),
    ...allSent(result).flatMap(({ channel, state, words }) =>
      state === 'failed'
        ? `Sending by ${channel} failed, and the next run tries again. ${words}`
        : (words ?? []),
    ),
    ...notes,
  ]);
}

function exitStatus(result: EndOfDay, failOnShortfall = false): number {
  if (!result.verified) return EXIT.notVerified;
  if (result.files.some(({ state }) => state === 'refused')) return EXIT.badInput;
  if (allSent(result).some(({ state }) => state === 'failed')) return EXIT.notSent;
  return failOnShortfall && result.shortfall ? EXIT.shortfall : 0;
}

export async function endOfDay(flags: EndOfDayFlags): Promise<void> {
  const { dataDir, inbox, date, format, tries } = flags;
  const settings = new SettingsStore(dataDir);
  const outputDir = flags.outDir ?? reportsDirOf(settings, dataDir);
  const options = fileOptionsOf(flags);
  if (inbox) checkInbox(inbox, [dataDir, outputDir]);
  const mode = (inbox ? modeToImport : chooseMode)(dataDir, modeOf(flags));
  const request: EndOfDayRequest = {
    ...{ dataDir, mode, outputDir, format, date },
    inbox: inbox ? inboxAt(inbox, dataDir, mode, flags.quietSeconds * 1000, options) : undefined,
    verify: { keys: flags.key, heads: flags.head, from: flags.verifyFrom },
    sending: flags.send ? { ...sendingOf(settings, HEADLESS_HOST), tries } : undefined,
  };
  const result = await runEndOfDay(request, { clock: systemClock });
  console.log(flags.json ? JSON.stringify(result) : inWords(result, inbox !== undefined));
  printWarnings({ warnings: warningsOf(result) });
  process.exitCode = exitStatus(result, flags.failOnShortfall);
}
