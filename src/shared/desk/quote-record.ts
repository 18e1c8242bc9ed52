// What is known of one instrument's quoting on one day, and what is not.
import type { Span } from '../market/spans';
import { applyChange, ledgerOf, newLedger, tallyAt, type Ledger, type Tally } from '../obligations/ledger';
import type { Obligation } from '../obligations/obligation';
import {
  newPackedChanges,
  packChange,
  unpackChanges,
  type PackedChanges,
  type RecordedChange,
} from './packed-changes';
import type { EpochUs } from '../market/time';

export interface QuoteRecord {
  changes: PackedChanges;
  /** A cache of `changes` under the obligations in force, by `ledgerKey`. One that is missing is made when read. */
  ledgers: Map<string, Ledger>;
  /** Spans that nobody observed. They may overlap. One with a `quoteId` ends with that quote's next report. */
  unobserved: (Span & { quoteId?: string })[];
}

export function newQuoteRecord(): QuoteRecord {
  return { changes: newPackedChanges(), ledgers: new Map(), unobserved: [] };
}

export function ledgerFor({ ledgers, changes }: QuoteRecord, obligation: Obligation): Ledger {
  const known = ledgers.get(obligation.ledgerKey);
  if (known) return known;
  if (changes.length === 0) return newLedger();
  const ledger = ledgerOf(obligation, unpackChanges(changes));
  ledgers.set(obligation.ledgerKey, ledger);
  return ledger;
}

/** The tally if nothing changes before `atUs`. */
export function recordedTally(record: QuoteRecord, obligation: Obligation, atUs: EpochUs): Tally {
  return tallyAt(ledgerFor(record, obligation), obligation, atUs);
}

/** `tallied` has one obligation for each ledger. */
export function recordChange(
  record: QuoteRecord,
  tallied: readonly Obligation[],
  change: RecordedChange,
): void {
  const first = record.changes.length === 0;
  packChange(record.changes, change);
  for (const obligation of tallied) {
    const ledger = record.ledgers.get(obligation.ledgerKey);
    if (ledger && change.atUs >= ledger.atUs) applyChange(ledger, obligation, change);
    else if (ledger || first)
      record.ledgers.set(obligation.ledgerKey, ledgerOf(obligation, unpackChanges(record.changes)));
  }
}
