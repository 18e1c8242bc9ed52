import type { ReactNode } from 'react';
import type { Appraisal } from '../../../../shared/trading/post-trade/cancellation/appraisal';
import { Facts, Notice, Stack } from '../../../ui';

function Quotes({ quotes }: Pick<Appraisal, 'quotes'>): ReactNode {
  return (
    <ol className="trade-quotes" aria-label="Quotes, in price">
      {quotes.map(({ bid, ask, dropped }, place) => (
        <li key={place} className={dropped ? 'muted' : undefined}>
          {dropped ? <s>{`${bid} / ${ask}`}</s> : `${bid} / ${ask}`}
          {dropped && ` dropped: ${dropped}`}
        </li>
      ))}
    </ol>
  );
}

export function Arithmetic({ appraisal, label }: { appraisal: Appraisal; label: string }): ReactNode {
  const { quotes, steps, verdict, cancellable, method } = appraisal;
  return (
    <Stack role="group" aria-label={label} className="trade-arithmetic">
      <small className="muted">{label}</small>
      {quotes.length > 0 && <Quotes quotes={quotes} />}
      <Facts of={steps.map((step) => [step.label, step.working])} />
      <Notice tone={cancellable ? 'good' : 'warn'}>{verdict}</Notice>
      {method === 'mid' && (
        <small className="muted">Indicative: the venue does not publish this formula.</small>
      )}
    </Stack>
  );
}
