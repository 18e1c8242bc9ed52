// The firm log in an evidence pack: the facts about its day in full, and of every other fact only a digest.
import { z } from 'zod';
import { exemptionEvent, importEvent, logEvent } from '../../../shared/audit/firm-log/day-events';
import { DAY_KINDS, type Fact } from '../../../shared/audit/firm-log/fact';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { brusselsDate } from '../../../shared/market/time';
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
      journalDate: it.liftedFrom ?? brusselsDate(it.recordedUs),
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
  const concerned = (fact: Fact): boolean => ids.has(fact.kind === 'withdrawal' ? fact.body.fact : fact.id);
  return { facts: facts.all.filter(concerned), chains };
}

/** `namedHeads` are those in the pack's seals. A fact that was lifted in memory is in no chain yet. */
export function packLogFaults(
  { facts, chains }: PackLog,
  mode: Mode,
  namedHeads: readonly string[],
): string[] {
  const faults: string[] = [];
  const heads = new Set([firstHead(mode)]);
  for (const chain of chains) {
    let head = firstHead(mode);
    for (const digest of chain.digests) heads.add((head = headAfter(head, digest)));
    if (head !== chain.head) faults.push(`A chain in ${PACK_LOG} does not lead to its head.`);
  }
  if (namedHeads.some((head) => !heads.has(head)))
    faults.push(`${PACK_LOG} is not the firm log that the seal names.`);
  const chained = new Set(chains.flatMap(({ digests }) => digests));
  for (const fact of facts)
    if (!fact.liftedFrom && !chained.has(factDigest(fact, sha256(JSON.stringify(fact.body)))))
      faults.push(`The fact ${fact.id} in ${PACK_LOG} is not in the firm log's chain.`);
  return faults;
}
