// What an officer writes goes into the firm log of their own folder, never into the records under review.
import { existsSync } from 'node:fs';
import {
  DAY_KINDS,
  type CaseAct,
  type Draft,
  type Fact,
  type ReviewAct,
} from '../../../shared/audit/firm-log/fact';
import type { ReviewLine } from '../../../shared/audit/records/review';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import type { Progress } from '../../base/job';
import { FirmLog } from '../../storage/firm-log/firm-log';
import { sha256 } from '../../storage/journal/chain';
import { checkDays } from '../../storage/journal/verify';
import type { CheckedDay } from '../../storage/journal/verify-day';
import { distinctFolders } from '../../storage/records/day-files';
import { reviewFacts } from '../../storage/records/firm-facts';
import type { RecordSet } from '../../storage/records/record-set';
import { filesBehind } from '../verify/period';
import { roleFault } from '../../../shared/audit/firm-log/people';
import { isOfficersAct } from '../../../shared/audit/firm-log/provenance';
import { authorIn } from '../../storage/firm-log/author';

/** Who acts, when, and where their firm log is. */
export interface Officer {
  name: string;
  dataDir: string;
  nowUs: EpochUs;
}

/** Records that are only imports have no key, and go by the id of the first. */
function keysOf({ files, facts }: RecordSet): string[] {
  const first = facts.imports()[0]?.fact ?? facts.all.find(({ kind }) => kind !== 'review');
  return files.length > 0 || !first ? [...new Set(files.map((file) => file.info.fingerprint))] : [first.id];
}

export async function recordReview(
  records: RecordSet,
  officer: Officer,
  { date, ...act }: ReviewAct & { date: IsoDate },
): Promise<void> {
  const author = officer.name.trim();
  if (!author) throw new InputError('Give your name, which is kept with what you write');
  const log = new FirmLog(officer.dataDir, records.mode);
  const draft: Draft<'review'> = { kind: 'review', from: date, body: { act, keys: keysOf(records) } };
  const person = isOfficersAct(draft) && log.facts.connection;
  const fault = person && roleFault(person, ['compliance'], 'sign off a day or work on a case');
  if (fault) throw new InputError(fault);
  log.append(authorIn(log.facts, { author, recordedUs: officer.nowUs }), draft);
}

function lateReports(records: RecordSet, date: IsoDate): EpochUs[] {
  const late = records.venueReports(date, { lateOnly: true });
  return late.map(({ event }) => event.localUs).sort((a, b) => a - b);
}

export function basisOf(
  records: RecordSet,
  date: IsoDate,
  others: readonly string[] = [],
): { heads: string[]; basis: string } {
  const heads = [...new Set([...records.tradingFilesOn(date).map((file) => file.info.head), ...others])];
  // A day file holds its own rules. A day without one is scored under the firm log's.
  const rules =
    heads.length > 0
      ? []
      : records.facts.of('ruleChange', 'country').filter((it) => it.kind === 'country' || it.from <= date);
  const facts = [...records.facts.on(date, ...DAY_KINDS), ...rules].map(({ id }) => id);
  return { heads, basis: sha256(JSON.stringify([heads.sort(), facts, lateReports(records, date)])) };
}

function isOvertaken(records: RecordSet, { from: date, recordedUs, body: { act } }: Fact<'review'>): boolean {
  if (act.kind !== 'signOff') return false;
  // A workstation of a connected firm hears of sign-offs that also cover files which it does not have.
  const { heads, basis } = basisOf(records, date, records.facts.connection ? act.heads : []);
  if (act.basis !== null) return act.basis !== basis;
  // A sign-off of format 1 stands until something is recorded about its day.
  const { facts } = records;
  const since = facts
    .on(date, ...DAY_KINDS)
    .some((it) => it.liftedFrom === null || it.recordedUs > recordedUs);
  const withdrawn = facts.withdrawnOn(date, ...DAY_KINDS).length > 0;
  const reported = lateReports(records, date).some((localUs) => localUs > recordedUs);
  return since || withdrawn || reported || heads.join() !== act.heads.toSorted().join();
}

export const NOT_SEALED = 'is not sealed yet. The terminal seals it after the close, or at its next start';

/** Throws unless every file of the day is intact, and so are the files that its facts came from. */
export function requireIntact(records: RecordSet, date: IsoDate, onProgress?: Progress): CheckedDay[] {
  const filesOn = (day: IsoDate): CheckedDay[] =>
    records.folders.flatMap((folder) => checkDays(folder, records.mode, { from: day, to: day, onProgress }));
  const days = filesOn(date);
  const broken = days.find((day) => day.fault);
  if (broken) throw new InputError(`${date} is broken: ${broken.fault?.words}`);
  const holder = [...new Set(filesBehind(records, date))].flatMap(filesOn).find((day) => day.fault);
  if (holder)
    throw new InputError(`${holder.date} holds facts about ${date}, and is broken: ${holder.fault?.words}`);
  return days;
}

export function requireSealed(records: RecordSet, date: IsoDate, onProgress?: Progress): void {
  const days = requireIntact(records, date, onProgress);
  if (records.tradingFilesOn(date).length === 0)
    throw new InputError(`No trading day is recorded on ${date}`);
  if (days.some((day) => day.state === 'unsealed')) throw new InputError(`${date} ${NOT_SEALED}`);
}

/** The reason is on disk before any of the data leaves. */
export async function releaseMarketData(
  records: RecordSet,
  officer: Officer,
  release: { date: IsoDate; to: IsoDate; text: string; what: string },
): Promise<void> {
  if (!release.text.trim())
    throw new InputError(
      "The venue's market data may not be passed on without its consent. Give a reason, which is recorded",
    );
  await recordReview(records, officer, { kind: 'marketDataReleased', ...release });
}

function titleOf(date: IsoDate, act: Exclude<ReviewAct, CaseAct>): string {
  if (act.kind === 'signOff') return 'Signed off';
  if (act.kind === 'note') return act.entry === null ? 'Note' : `Note on entry ${act.entry}`;
  return `Market data released${act.to === date ? '' : ` to ${act.to}`} (${act.what})`;
}

/** What the officers with these folders wrote about these records, oldest first. */
export function writtenAbout(records: RecordSet, dataDirs: readonly string[]): Fact<'review'>[] {
  const keys = keysOf(records);
  // The first release gave records that are only imports no key at all.
  const concerns = (named: string[]): boolean =>
    named.some((key) => keys.includes(key) || records.facts.get(key)) ||
    (named.length === 0 && records.facts.imports().length > 0);
  return reviewFacts(records, distinctFolders(dataDirs.filter((folder) => existsSync(folder)))).filter(
    ({ body }) => concerns(body.keys),
  );
}

/** Notes, sign-offs and releases. Cases are listed apart. */
export function reviewLines(records: RecordSet, written: readonly Fact<'review'>[]): ReviewLine[] {
  return written.flatMap((fact) => {
    const {
      from: date,
      recordedUs: atUs,
      author: officer,
      body: { act },
    } = fact;
    if (act.kind === 'case') return [];
    return {
      kind: act.kind,
      date,
      atUs,
      officer,
      title: titleOf(date, act),
      text: act.text,
      ...(act.kind === 'signOff' && act.open && { leftOpen: act.open }),
      overtaken: isOvertaken(records, fact),
      lifted: fact.liftedFrom !== null,
    };
  });
}
