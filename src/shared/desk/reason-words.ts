import type { Span } from '../market/spans';
import type { ShownReason } from './strip';

export const REASON_WORDS: Record<ShownReason, string> = {
  counts: 'Counts',
  likelyCounts: 'Counts (est.)',
  nearCap: 'Near the cap',
  capUnknown: 'Cap unknown',
  likelyTooWide: 'Too wide (est.)',
  noQuote: 'No quote',
  oneSide: 'One side',
  notFlagged: 'Not flagged',
  otherVenue: 'Other venue',
  tooSmall: 'Too small',
  sizesDiffer: 'Sizes differ',
  tooWide: 'Too wide',
  halted: 'Halted',
  linkDown: 'Link down',
  exempt: 'Exempt',
  outsideWindow: 'Outside the window',
  noObligation: 'No obligation',
};

export function timeByReason<Why>(
  stretches: readonly (Span & { reason: Why })[],
): [Why, elapsedUs: number][] {
  const totals = new Map<Why, number>();
  for (const { reason, fromUs, toUs } of stretches)
    totals.set(reason, (totals.get(reason) ?? 0) + toUs - fromUs);
  return [...totals];
}
