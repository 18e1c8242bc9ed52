import type { ReactNode } from 'react';
import { previewLimits } from '../../../../shared/trading/risk/api';
import type { TradeSide } from '../../../../shared/protocol/fields';
import { useQuery, useReadOnly, type InstrumentProps } from '../../../shell';
import { Notice } from '../../../ui';

interface Props extends InstrumentProps {
  quoteId?: string;
  legs: { side: TradeSide; price: string; size: string }[];
}

/** The pre-trade limits and circuit breakers that sending would meet. */
export function LimitWarnings(props: Props): ReactNode {
  const { view, error } = useQuery(previewLimits, useReadOnly() ? null : props, { refreshMs: 1000 });
  const warnings = error
    ? [`The limits could not be checked: ${error}`]
    : [...(view?.breaches ?? []), ...(view?.warnings ?? [])];
  return warnings.map((words) => (
    <Notice key={words} tone="warn">
      {words}
    </Notice>
  ));
}
