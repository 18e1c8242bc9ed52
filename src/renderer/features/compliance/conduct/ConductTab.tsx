import type { ReactNode } from 'react';
import { EditsPanel } from './EditsPanel';
import { EscalationPanel } from './EscalationPanel';
import { OrderToTradePanel } from './OrderToTradePanel';
import type { TabProps } from '../tabs';

export function ConductTab(props: TabProps): ReactNode {
  return (
    <div className="conduct">
      <EditsPanel {...props} />
      <EscalationPanel {...props} />
      <OrderToTradePanel {...props} />
    </div>
  );
}
