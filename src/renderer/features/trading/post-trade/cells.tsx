// Small pieces that the blotter, the confirmation and the settlement list share.
import type { ReactNode } from 'react';
import { marketTopic } from '../../../../shared/desk/api';
import type { TradeRow } from '../../../../shared/trading/post-trade/api';
import { SECOND_US, type EpochUs } from '../../../../shared/market/time';
import type { TradeSide } from '../../../../shared/protocol/fields';
import { useTopicValue } from '../../../shell';
import { Badge, formatElapsed, formatNumber, type Look } from '../../../ui';

export function Side({ side }: { side: TradeSide }): ReactNode {
  return <span className={`trade-${side}`}>{side === 'buy' ? 'Buy' : 'Sell'}</span>;
}

export function money(amount: string | null | undefined): string {
  return formatNumber(amount, 2);
}

/** Whole seconds of market time until `untilUs`; null once it has passed. */
export function useSecondsLeft(untilUs: EpochUs): number | null | undefined {
  return useTopicValue(marketTopic, ({ nowUs }) =>
    nowUs > untilUs ? null : Math.floor((untilUs - nowUs) / SECOND_US),
  );
}

export function Countdown({ untilUs, passed }: { untilUs: EpochUs; passed: string }): ReactNode {
  const seconds = useSecondsLeft(untilUs);
  if (seconds === undefined) return null;
  if (seconds === null) return <span className="muted">{passed}</span>;
  return <span className="num">{formatElapsed(seconds * SECOND_US).replace(/^0:0?/, '')} left</span>;
}

const STATUSES: Record<TradeRow['status'], Look & { word: string }> = {
  stands: { tone: 'good', shape: 'check', word: 'Stands' },
  answerDue: { tone: 'warn', word: 'Answer due' },
  requested: { tone: 'info', word: 'Cancellation asked' },
  refused: { tone: 'muted', shape: 'check', word: 'Stands, request refused' },
  cancelled: { tone: 'bad', word: 'Cancelled' },
};

export function Status({ status, filled }: { status: TradeRow['status']; filled?: boolean }): ReactNode {
  const { word, ...look } = STATUSES[status];
  return (
    <Badge {...look} filled={filled}>
      {word}
    </Badge>
  );
}
