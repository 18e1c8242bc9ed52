import type { ReactNode } from 'react';
import type { MidOrderView } from '../../../../shared/trading/orders/api';
import type { MidPriceSource } from '../../../../shared/protocol/mid-price';
import { Badge, type Look } from '../../../ui';

export const ORDER_TYPES = [
  { value: 'midFillAndStore', label: 'Fill and store' },
  { value: 'midFillOrKill', label: 'Fill or kill' },
] as const;

export const SOURCE_NAMES: Record<MidPriceSource, string> = {
  bondVision: 'the BondVision mid',
  orderBook: 'the order book’s mid',
};

type State = MidOrderView['state'] | 'live' | 'suspended';

const STATE_LOOKS: Record<State, Look & { word: string }> = {
  pending: { tone: 'info', word: 'Pending' },
  unknown: { tone: 'warn', word: 'Unknown' },
  resting: { tone: 'good', word: 'Resting' },
  live: { tone: 'good', word: 'Live' },
  suspended: { tone: 'warn', shape: 'pause', word: 'Suspended' },
  filled: { tone: 'good', shape: 'check', word: 'Filled' },
  tooSmall: { tone: 'muted', word: 'Rest too small' },
  killed: { tone: 'muted', word: 'Killed' },
  cancelled: { tone: 'muted', word: 'Cancelled' },
  pulled: { tone: 'muted', word: 'Pulled' },
  disconnected: { tone: 'warn', word: 'Link was lost' },
  removed: { tone: 'warn', word: 'Venue removed' },
  closed: { tone: 'muted', word: 'Market closed' },
  rejected: { tone: 'bad', word: 'Rejected' },
};

export function OrderStateBadge({ order }: { order: { state: State; reason?: string | null } }): ReactNode {
  const { word, ...look } = STATE_LOOKS[order.state];
  return (
    <Badge {...look} title={order.reason ?? undefined}>
      {word}
    </Badge>
  );
}
