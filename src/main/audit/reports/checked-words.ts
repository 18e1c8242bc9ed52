// What a report says it verified, and what it says it did not.
import { dirname } from 'node:path';
import { groupBy } from '../../../shared/base/collections';
import type { CheckedLine } from '../../../shared/audit/records/review';
import { LOG_NAMES, stateInWords, type LogVerdict } from '../../../shared/audit/records/verification';
import type { FileVerdict, PeriodCheck } from '../verify/period';
import { grouped, tallied } from './phrases';
import { counted } from '../../../shared/base/words';

type Fact = [label: string, value: string];

/** Records that are only imports have no day file, and so no key. */
export function howToCheck({ records, logs, database }: PeriodCheck): string {
  if (database)
    return '"bestfive verify FOLDER --database URL" shows whether a workstation’s files and the database still agree.';
  if (records.length === 0 && logs.length === 0)
    return 'No file of this period was checked, so there is no head to keep.';
  const [kept, key] =
    records.length > 0 ? ['the fingerprint and the heads', ' --key FINGERPRINT'] : ['the head', ''];
  return (
    `Keep ${kept} away from the records. "bestfive verify FOLDER${key} --head HEAD" ` +
    'then shows whether anything up to that head was changed, removed, reordered or cut off.'
  );
}

function filesInWords(files: readonly FileVerdict[]): string {
  const checked = files.some(({ fault }) => fault) ? 'FAILED verification' : 'checked';
  return `${tallied(files, stateInWords)}; ${checked} when this report was produced`;
}

function logsInWords(logs: readonly LogVerdict[]): string {
  const [since] = logs
    .flatMap(({ loss }) => loss?.provableFrom ?? [])
    .sort()
    .reverse();
  if (logs.some(({ fault, loss }) => fault && !loss))
    return 'Broken; FAILED verification when this report was produced';
  const unsealed = logs.reduce((sum, log) => sum + log.unsealed, 0);
  const rest =
    unsealed > 0 ? `. No seal here covers the last ${unsealed === 1 ? 'entry' : `${unsealed} entries`}` : '';
  return `Intact${since ? ` from ${since}, after a loss` : ''}; checked when this report was produced${rest}`;
}

export function checkedFacts({ records, supporting, logs, unchecked, database }: PeriodCheck): Fact[] {
  if (database) {
    const files = records.length > 0 ? tallied(records, stateInWords) : 'None in this period';
    return [
      ['Day files', files],
      [
        'Source',
        `Files were verified before ${database} took them. Only their seals were checked for this report`,
      ],
    ];
  }
  const facts: (Fact | false)[] = [
    ['Day files', records.length > 0 ? filesInWords(records) : 'None in this period'],
    supporting.length > 0 && [
      'Other days',
      `The next, and those with its facts: ${filesInWords(supporting)}`,
    ],
    ...Array.from(
      groupBy(logs, ({ kind }) => LOG_NAMES[kind]),
      ([name, files]): Fact => [name, logsInWords(files)],
    ),
    unchecked > 0 && [
      'Not verified',
      `${counted(unchecked, 'file')} of other days, from which at most the balance to date was taken. "bestfive verify" covers every file`,
    ],
  ];
  return facts.filter((fact) => fact !== false);
}

/** Each workstation's keys and its latest head in the period. */
function dayAnchors({ records, supporting }: PeriodCheck): Fact[] {
  const stations = groupBy(records, (day) => day.workstation);
  return [...stations].flatMap(([workstation, days]): Fact[] => {
    const of = stations.size > 1 ? ` ${workstation}` : '';
    const others = supporting.filter((day) => day.workstation === workstation);
    const keys = [...new Set([...days, ...others].flatMap((day) => day.fingerprint ?? []))];
    const last = days.findLast((day) => day.head);
    return [
      [`Key fingerprint${of}`, keys.map(grouped).join(', ') || 'None can be read'],
      [`Chain head${of}`, last?.head ? grouped(last.head) : 'None holds'],
    ];
  });
}

export function anchors(check: PeriodCheck): Fact[] {
  // Each file of a review journal names the one before, so the last head of each journal is enough.
  const latest = new Map(check.logs.map((log) => [dirname(log.path), log]));
  const heads = [...latest.values()].flatMap(({ kind, head }): Fact[] =>
    head ? [[`${LOG_NAMES[kind]} head`, grouped(head)]] : [],
  );
  return [...dayAnchors(check), ...heads];
}

export function faultsInWords({ records, supporting, logs, movedThrough }: PeriodCheck): string[] {
  const broken = (days: FileVerdict[], advice: string): string[] =>
    days.flatMap(({ date, fault }) =>
      fault ? `The records of ${date} are broken: ${fault.words}. ${advice}` : [],
    );
  return [
    ...broken(records, "Do not rely on that day's figures."),
    ...broken(
      supporting,
      'They may hold exemptions or other facts about this period: do not rely on its figures.',
    ),
    ...movedThrough.map(
      (date) =>
        `The day files up to ${date} are not in this folder, so they were not read. If they were moved to the archive, report on that folder too.`,
    ),
    ...logs.flatMap(({ fault, loss }) => {
      if (!fault) return loss?.words ?? [];
      return `${fault} Do not rely on ${loss ? 'the figures of earlier days' : 'what it holds'}.`;
    }),
  ];
}

export function reviewTitle({ title, overtaken, verified }: CheckedLine): string {
  if (overtaken) return `${title}, and changed since`;
  return verified ? title : `${title}, but its record is broken`;
}
