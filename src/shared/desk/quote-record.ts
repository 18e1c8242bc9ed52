// What is known of one instrument's quoting on one day, and what is not.
import type { Span } from '../market/spans';
import { applyChange, ledgerOf, newLedger, tallyAt, type Ledger, type Tally } from '../obligations/ledger';
import { oneForEachLedger, type Obligation } from '../obligations/obligation';
import {
  newPackedChanges,
  packChange,
  unpackChanges,
  type PackedChanges,
  type RecordedChange,
} from './packed-changes';
import type { EpochUs } from '../market/time';
import { getOrCreate } from '../base/collections';

export interface QuoteRecord {
  changes: PackedChanges;
  /** A cache of `changes` under the obligations in force, by `ledgerKey`. */
  ledgers: Map<string, Ledger>;
  /** Spans that nobody observed. They may overlap. One with a `quoteId` ends with that quote's next report. */
  unobserved: (Span & { quoteId?: string })[];
}

export function newQuoteRecord(): QuoteRecord {
  return { changes: newPackedChanges(), ledgers: new Map(), unobserved: [] };
}

export function ledgerFor({ ledgers }: QuoteRecord, { ledgerKey }: Obligation): Ledger {
  return ledgers.get(ledgerKey) ?? newLedger();
}

/** The tally if nothing changes before `atUs`. */
export function recordedTally(record: QuoteRecord, obligation: Obligation, atUs: EpochUs): Tally {
  return tallyAt(ledgerFor(record, obligation), obligation, atUs);
}

export function rebuildLedgers(record: QuoteRecord, obligations: readonly Obligation[]): void {
  const changes = obligations.length > 0 ? unpackChanges(record.changes) : [];
  record.ledgers = new Map(oneForEachLedger(obligations).map((it) => [it.ledgerKey, ledgerOf(it, changes)]));
}

/** `tallied` has one obligation for each ledger. */
export function recordChange(
  record: QuoteRecord,
  tallied: readonly Obligation[],
  change: RecordedChange,
): void {
  packChange(record.changes, change);
  for (const obligation of tallied) {
    const ledger = getOrCreate(record.ledgers, obligation.ledgerKey, newLedger);
    if (change.atUs < ledger.atUs) return rebuildLedgers(record, tallied);
    applyChange(ledger, obligation, change);
  }
}
