// The firm log in an evidence pack: the facts about its day in full, and of every other fact only a digest.
import { z } from 'zod';
import { exemptionEvent, importEvent, logEvent } from '../../../shared/audit/firm-log/day-events';
import { DAY_KINDS, type Fact } from '../../../shared/audit/firm-log/fact';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import {
  firstHead,
  factDigest,
  firmLogPath,
  headAfter,
  readTable,
  rowsFrom,
} from '../../storage/firm-log/table';
import { sha256 } from '../../storage/journal/chain';
import { liftDay } from '../../storage/records/lifting';
import type { FiledFact, RecordSet } from '../../storage/records/record-set';

export const PACK_LOG = 'firm-log.json';

export const packLogSchema = z.object({
  facts: z.array(z.custom<Fact>((value) => typeof value === 'object' && value !== null)),
  /** For each workstation's log, the digest of each of its facts in turn, and the head that they lead to. */
  chains: z.array(z.object({ head: z.string(), digests: z.array(z.string()) })),
});
export type PackLog = z.infer<typeof packLogSchema>;

/** What was learnt about a day outside its own files, as events, for a reader of the pack. */
export function laterFacts(records: RecordSet, date: IsoDate): FiledFact[] {
  const { facts } = records;
  const files = records.tradingFilesOn(date);
  const rules = (): DayRules => (files[0] && records.openingOf(files[0])?.rules) ?? records.rulesOn(date);
  const eventOf = (fact: Fact<(typeof DAY_KINDS)[number]>): FiledFact['event'] => {
    if (fact.kind === 'exemption') return exemptionEvent(fact);
    return fact.kind === 'quotes' ? logEvent(facts, fact, rules) : importEvent(facts, fact);
  };
  const isLater = ({ liftedFrom, recordedUs }: Fact): boolean =>
    liftedFrom ? liftedFrom !== date : files.some(({ info }) => recordedUs >= (info.seal?.sealedUs ?? 0));
  const logged = facts.on(date, ...DAY_KINDS).filter(isLater);
  return [
    ...records.venueReports(date).filter(({ journalDate }) => journalDate !== date),
    ...logged.map((it) => ({
      journalDate: it.liftedFrom ?? terminalDate(it.recordedUs),
      event: eventOf(it),
    })),
  ];
}

export function packLogOf({ facts, folders, mode }: RecordSet, date: IsoDate): PackLog {
  const own = [...facts.on(date, ...DAY_KINDS), ...facts.withdrawnOn(date, ...DAY_KINDS)];
  const ids = new Set(own.flatMap(({ id, partOf }) => (partOf ? [id, partOf] : [id])));
  const chains = folders.map((folder) => {
    const rows = readTable(firmLogPath(folder, mode), (db) => rowsFrom(db, 1, DAY_KINDS)) ?? [];
    return {
      head: rows.at(-1)?.head ?? firstHead(mode),
      digests: rows.map((row) => factDigest(row, row.digest)),
    };
  });
  // A withdrawal that nobody approved would count in the pack, which does not know of the database.
  const concerned = (fact: Fact): boolean =>
    fact.kind === 'withdrawal'
      ? ids.has(fact.body.fact) && facts.withdrawalOf(fact.body.fact) === fact
      : ids.has(fact.id);
  return { facts: facts.all.filter(concerned), chains };
}

function digestOf(fact: Fact): string {
  return factDigest(fact, sha256(JSON.stringify(fact.body)));
}

/** `unsealed` is how many of its facts neither the day's own entries nor the log's head in a seal vouch for. */
export function checkPackLog(
  { facts, chains }: PackLog,
  records: RecordSet,
  date: IsoDate,
): { faults: string[]; unsealed: number } {
  const faults: string[] = [];
  const named = records.files.flatMap(({ info }) => info.seal?.firmLog ?? []);
  const own = records.files.flatMap((file) => records.read(file, (reader) => liftDay(file, reader)) ?? []);
  const sealed = new Set(own.map(digestOf));
  const heads = new Set([firstHead(records.mode)]);
  for (const { head: last, digests } of chains) {
    let head = firstHead(records.mode);
    for (const [index, digest] of digests.entries()) {
      heads.add((head = headAfter(head, digest)));
      if (named.includes(head)) for (const earlier of digests.slice(0, index + 1)) sealed.add(earlier);
    }
    if (head !== last) faults.push(`A chain in ${PACK_LOG} does not lead to its head.`);
  }
  if (named.some((head) => !heads.has(head)))
    faults.push(`${PACK_LOG} is not the firm log that the seal names.`);

  // One that was lifted in memory is in no chain yet.
  const chained = new Set(chains.flatMap(({ digests }) => digests));
  for (const fact of facts.filter((it) => !it.liftedFrom && !chained.has(digestOf(it))))
    faults.push(`The fact ${fact.id} in ${PACK_LOG} is not in the firm log's chain.`);
  const seen = [
    ...own.filter((it) => it.from === date && DAY_KINDS.some((kind) => kind === it.kind)).map(({ id }) => id),
    ...records
      .eventsOf(['logImported', 'reportImported', 'peersImported'])
      .flatMap((it) => (it.date === date && it.fact) || []),
  ];
  for (const id of seen.filter((it) => !records.facts.get(it)))
    faults.push(`${PACK_LOG} leaves out the fact ${id}, which the sealed day holds.`);
  return { faults, unsealed: facts.filter((fact) => !sealed.has(digestOf(fact))).length };
}
