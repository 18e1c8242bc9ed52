// A recorded day scored again under other rules or exemptions. The desk is left as it is.
import type { Desk } from '../../desk/desk';
import { unpackChanges } from '../../desk/packed-changes';
import { unobservedUs } from '../../desk/quote-record';
import type { Span } from '../../market/spans';
import { scoreDay } from '../../obligations/day';
import { ledgerOf, tallyAt } from '../../obligations/ledger';
import type { Obligation } from '../../obligations/obligation';
import type { DayResult } from '../../obligations/results';

/** With what is left of the day. */
export function unobservedSpans(desk: Desk, isin: string): Span[] {
  return [...desk.unobserved(isin), { fromUs: desk.state.nowUs, toUs: Infinity }];
}

export function figuresUnder(desk: Desk, obligation: Obligation): DayResult {
  const { isin } = obligation.listing;
  const { record, venue } = desk.instrument(isin);
  const { nowUs } = desk.state;
  const ledger = ledgerOf(obligation, unpackChanges(record.changes));
  return scoreDay(obligation, tallyAt(ledger, obligation, nowUs), {
    venue: venue ?? undefined,
    unobservedUs: unobservedUs(obligation, unobservedSpans(desk, isin)),
  });
}
