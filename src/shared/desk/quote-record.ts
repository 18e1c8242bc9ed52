// What is known of one instrument's quoting on one day, and what is not.
import type { Span } from '../market/spans';
import { applyChange, ledgerOf, newLedger, type Ledger } from '../obligations/ledger';
import type { Obligation } from '../obligations/obligation';
import {
  newPackedChanges,
  packChange,
  unpackChanges,
  type PackedChanges,
  type RecordedChange,
} from './packed-changes';

export interface QuoteRecord {
  changes: PackedChanges;
  /** A cache of `changes` under the obligation in force. */
  ledger: Ledger;
  /** Spans that nobody observed. They may overlap. One with a `quoteId` ends with that quote's next report. */
  unobserved: (Span & { quoteId?: string })[];
}

export function newQuoteRecord(): QuoteRecord {
  return { changes: newPackedChanges(), ledger: newLedger(), unobserved: [] };
}

export function rebuildLedger(record: QuoteRecord, obligation: Obligation | null): void {
  record.ledger = obligation ? ledgerOf(obligation, unpackChanges(record.changes)) : newLedger();
}

export function recordChange(
  record: QuoteRecord,
  obligation: Obligation | null,
  change: RecordedChange,
): void {
  packChange(record.changes, change);
  if (!obligation) return;
  if (change.atUs < record.ledger.atUs) rebuildLedger(record, obligation);
  else applyChange(record.ledger, obligation, change);
}
