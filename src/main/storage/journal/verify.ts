// Checks a folder: each day by itself, each against the day before, and all against values kept elsewhere.
import { basename } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import {
  type DayVerification,
  type Fault,
  type LogVerdict,
  type Verification,
} from '../../../shared/audit/records/verification';
import type { Progress } from '../../base/job';
import { DayFile } from './day-file';
import { DamagedJournalError } from './errors';
import { dayPath, listDamaged, listDays, type DayPath } from './folder';
import { brokenDay, fault, verifyDay, type CheckedDay, type DayCheck } from './verify-day';
import { verifyDays, verifyInTurn } from './verify-job';

/** Values that were kept away from the records. */
export interface Anchors {
  /** Every day must have one of these fingerprints. */
  keys?: readonly string[];
  /** The chain must run through each. */
  heads?: readonly string[];
  /** The caller has checked keys and heads of its own. */
  vouched?: boolean;
}

interface Range {
  /** Earlier days are neither checked nor missed. */
  from?: IsoDate;
  to?: IsoDate;
}

export interface VerifyOptions extends Anchors, Range {
  onProgress?: Progress;
}

export type CheckedLog = LogVerdict & Pick<CheckedDay, 'headsFound'>;

/** Takes a value as it is copied from a report: in either case, and in groups. */
function hexOf(text: string, what: string, least: number, most: number): string {
  const hex = text.replace(/[\s:-]/g, '').toLowerCase();
  if (/^[0-9a-f]*$/.test(hex) && hex.length >= least && hex.length <= most) return hex;
  const length = least === most ? least : `${least} to ${most}`;
  throw new InputError(`"${text}" is not a ${what}: expected ${length} digits from 0 to 9 and a to f`);
}

export const headsOf = ({ heads = [] }: Anchors): string[] =>
  heads.map((head) => hexOf(head, 'head', 32, 64));
export const keysOf = ({ keys = [] }: Anchors): string[] =>
  keys.map((key) => hexOf(key, 'fingerprint', 32, 32));

function breakDay(day: CheckedDay, found: Fault): void {
  day.state = 'broken';
  day.fault ??= found;
}

/** Returns the day that `day` names before it, if the folder lacks that. */
function checkSuccession(day: CheckedDay, earlier: CheckedDay[]): IsoDate | null {
  // The header of a broken day proves nothing about its neighbours.
  if (!day.header || day.state === 'broken') return null;
  const { predecessor } = day.header;
  for (const stray of earlier.filter(({ date }) => date > (predecessor?.date ?? '')))
    breakDay(stray, fault('misplaced', `it is no part of the chain: ${day.date} does not follow it`));
  if (!predecessor) return null;
  const before = earlier.find(({ date }) => date === predecessor.date);
  if (!before) return predecessor.date;
  if (predecessor.head === null) day.remarks.push(`${before.date} was already damaged when it began`);
  else if (before.head === predecessor.head) return null;
  else if (before.state === 'unsealed')
    breakDay(
      before,
      fault('cutOff', `its seal, and perhaps its last entries, were cut off after ${day.date} began`),
    );
  else breakDay(before, fault('rewritten', `it was rewritten or sealed anew after ${day.date} began`));
  return null;
}

/** Whether `next` follows another head than that of `day`. It reads only the header, which proves nothing yet. */
function disowns(next: DayPath, day: CheckedDay): boolean {
  try {
    const { predecessor } = DayFile.read(next.path, (file) => file.header());
    return day.state !== 'broken' && predecessor?.head !== day.head;
  } catch (error) {
    if (error instanceof DamagedJournalError) return false;
    throw error;
  }
}

interface Listed {
  places: DayPath[];
  /** Judges them together, once each is checked by itself. */
  judge(checked: CheckedDay[]): CheckedDay[];
}

function listRange(folder: string, mode: Mode, { from = '', to = '9999' }: Range): Listed {
  const wanted = ({ date }: { date: IsoDate }): boolean => date >= from && date <= to;
  const all = listDays(folder, mode);
  const kept = listDamaged(folder, mode).filter(wanted);
  const judge = (checked: CheckedDay[]): CheckedDay[] => {
    const days: CheckedDay[] = [];
    const lost = kept.map((place) =>
      brokenDay(place, mode, fault('damaged', `${basename(place.path)} was found damaged, and is kept`)),
    );
    for (const day of checked) {
      const date = checkSuccession(day, days);
      const missing = fault('missingDay', `the day is missing: ${day.date} names it as the day before`);
      if (date && date >= from)
        lost.push(brokenDay({ date, path: dayPath(folder, mode, date) }, mode, missing));
      const replaces = day.header?.replaces;
      if (replaces && !kept.some(({ path }) => basename(path) === replaces))
        breakDay(day, fault('missingDay', `it goes on from the damaged file ${replaces}, which is missing`));
      days.push(day);
    }
    // The last of a range could have been rewritten whole, and only the day after it would tell.
    const [last, next] = [days.at(-1), all.find(({ date }) => date > to)];
    if (last && next && disowns(next, last)) checkSuccession(verifyDay(next, mode), days);
    return [...lost, ...days].sort((a, b) => a.date.localeCompare(b.date));
  };
  return { places: all.filter(wanted), judge };
}

/** A few days of one folder, with those that are missing or were set aside. For many, use `checkFolders`. */
export function checkDays(
  folder: string,
  mode: Mode,
  options: VerifyOptions & Pick<DayCheck, 'mayBeWithheld'> = {},
): CheckedDay[] {
  const { mayBeWithheld, onProgress } = options;
  const { places, judge } = listRange(folder, mode, options);
  const heads = headsOf(options);
  const files = places.map((place) => ({ ...place, mode, heads, mayBeWithheld }));
  return judge(verifyInTurn(files, onProgress));
}

export interface FoldersCheck extends Pick<VerifyOptions, 'heads' | 'onProgress'> {
  /** Further heads to look out for in a day. */
  headsOn?(date: IsoDate): string[];
  /** Called before a file is read. What it returns is told the verdict on that file by itself. */
  beforeDay?(place: DayPath): (day: CheckedDay) => void;
}

/** As `checkDays` on each, with all their files checked side by side. */
export async function checkFolders<Scope extends Range & { folder: string }>(
  scopes: readonly Scope[],
  mode: Mode,
  options: FoldersCheck = {},
): Promise<(Scope & { days: CheckedDay[] })[]> {
  const heads = headsOf(options);
  const listed = scopes.map((scope) => ({ scope, ...listRange(scope.folder, mode, scope) }));
  const files = listed
    .flatMap(({ places }) => places)
    .map((place) => ({ ...place, mode, heads: [...heads, ...(options.headsOn?.(place.date) ?? [])] }));
  const listeners = files.map((file) => options.beforeDay?.(file));
  const checked = await verifyDays(files, options.onProgress);
  checked.forEach((day, index) => listeners[index]?.(day));
  return listed.map(({ scope, places, judge }) => ({
    ...scope,
    days: judge(checked.splice(0, places.length)),
  }));
}

function unprovedWithout(keys: string[], heads: string[], days: CheckedDay[]): string[] {
  const remarks: string[] = [];
  const fingerprints = new Set(days.flatMap((day) => day.fingerprint ?? []));
  if (days.length === 0) remarks.push('There is no day file, so nothing is signed and no key was checked.');
  else if (keys.length === 0)
    remarks.push('Without a fingerprint kept elsewhere, this does not show whose key it is.');
  if (heads.length === 0)
    remarks.push(
      `Without a head kept elsewhere, this does not show that the last ${days.length > 0 ? 'days' : 'entries'} are all there.`,
    );
  if (fingerprints.size > 1) remarks.push(`These days have ${fingerprints.size} different keys.`);
  return remarks;
}

export function conclude(days: CheckedDay[], anchors: Anchors = {}, logs: CheckedLog[] = []): Verification {
  const [keys, heads] = [keysOf(anchors), headsOf(anchors)];
  for (const day of days)
    if (keys.length > 0 && day.fingerprint && !keys.includes(day.fingerprint))
      breakDay(day, fault('otherKey', `it has another key, ${day.fingerprint}`));
  const faults = logs.flatMap((log) => log.fault ?? []);
  const remarks = logs.flatMap(({ fault, loss }) => (loss && !fault ? loss.words : []));
  for (const head of heads) {
    const day = days.find(({ headsFound }) => headsFound.includes(head));
    const log = logs.find(({ headsFound }) => headsFound.includes(head));
    if (day) remarks.push(`The head ${head.slice(0, 16)}… is in ${day.date}, and vouches for all before it.`);
    else if (log) remarks.push(`The head ${head.slice(0, 16)}… is in ${log.path}.`);
    else
      faults.push(`The head ${head} is not in these records: their end was cut off, or they were rewritten.`);
  }
  return {
    ok: faults.length === 0 && days.every((day) => day.state !== 'broken'),
    days: days.map(({ header, seal, headsFound, ...verdict }): DayVerification => verdict),
    logs: logs.map(({ headsFound, ...verdict }): LogVerdict => verdict),
    faults,
    remarks: [...remarks, ...(anchors.vouched ? [] : unprovedWithout(keys, heads, days))],
  };
}
