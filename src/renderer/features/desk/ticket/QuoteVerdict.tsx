import type { ReactNode } from 'react';
import type { QuoteDraft, QuotePreview } from '../../../../shared/desk/api';
import type { Query } from '../../../shell';
import { Badge, Notice } from '../../../ui';
import { CountingBadge } from '../looks';
import { LimitWarnings } from './LimitWarnings';

/** What the draft would do if it were sent now. */
export function QuoteVerdict({
  draft,
  preview,
}: {
  draft: QuoteDraft;
  preview: Query<QuotePreview>;
}): ReactNode {
  const { view, error } = preview;
  const fault = error ?? view?.fault;
  if (!draft.bid && !draft.ask) return <p className="muted">Type a bid and an ask, or use the advice.</p>;
  if (fault)
    return (
      <p>
        <Badge tone="bad">Cannot be sent</Badge> {fault}
      </p>
    );
  if (!view?.counting) return null;
  const { overall } = view.counting;
  const { bid, ask } = view.prices;
  const legs = [
    ...(bid ? [{ side: 'buy' as const, price: bid.price, size: draft.bidSize }] : []),
    ...(ask ? [{ side: 'sell' as const, price: ask.price, size: draft.askSize }] : []),
  ];
  return (
    <>
      <p>
        <span className="muted">If sent:</span> <CountingBadge counting={overall} />{' '}
        <span className="muted">· {overall.words}</span>
      </p>
      {view.warnings.map((words) => (
        <Notice key={words} tone="warn">
          {words}
        </Notice>
      ))}
      <LimitWarnings isin={draft.isin} quoteId={draft.quoteId} legs={legs} />
    </>
  );
}
