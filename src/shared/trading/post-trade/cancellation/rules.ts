// Who may ask for a trade to be cancelled, and by when.
import { formatClock, MINUTE_US, type EpochUs } from '../../../market/time';
import type { CancellationMethod } from '../../../protocol/cancellation';
import type { Listing } from '../../../rulebook/listing';
import { DEFAULT_TERMS, type CancellationRules } from '../../../rulebook/terms';

export type { CancellationRules };

export const METHOD_NAMES: Record<CancellationMethod, string> = {
  agreement: 'by agreement',
  poll: 'by poll',
  mid: 'by BondVision mid',
};

export function cancellationRulesOf(listing: Listing | undefined): CancellationRules {
  return listing?.rulebook.cancellation ?? DEFAULT_TERMS.cancellation;
}

/** The last moment at which one side can ask without the other's agreement. */
export function askByUs(rules: CancellationRules, tradeUs: EpochUs): EpochUs {
  return tradeUs + rules.askWithinMinutes * MINUTE_US;
}

export function decideByUs({ decision }: CancellationRules, tradeUs: EpochUs, askedUs: EpochUs): EpochUs {
  return (decision.of === 'trade' ? tradeUs : askedUs) + decision.withinMinutes * MINUTE_US;
}

/** Why the venue would not take this request, or null. Both sides can agree at any time. */
export function requestFault(
  rules: CancellationRules,
  method: CancellationMethod,
  tradeUs: EpochUs,
  nowUs: EpochUs,
): string | null {
  if (method === 'agreement') return null;
  if (method === 'mid' && !rules.mid) return 'These rules have no cancellation by BondVision mid';
  const deadlineUs = askByUs(rules, tradeUs);
  if (nowUs <= deadlineUs) return null;
  return (
    `A cancellation ${METHOD_NAMES[method]} had to be asked for by ${formatClock(deadlineUs)}, ` +
    `${rules.askWithinMinutes} minutes after the trade; only agreement is left`
  );
}
