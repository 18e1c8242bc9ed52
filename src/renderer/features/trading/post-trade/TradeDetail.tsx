import type { ReactNode } from 'react';
import { tradeTopic } from '../../../../shared/trading/post-trade/api';
import { useTopicState } from '../../../shell';
import { formatClock, Loaded, Row, Spacer, Stack } from '../../../ui';
import { Cancellation } from './Cancellation';
import { Side, Status } from './cells';
import { Confirmation } from './Confirmation';

export function TradeDetail({ tradeId }: { tradeId: string }): ReactNode {
  return (
    <Loaded state={useTopicState(tradeTopic, tradeId)} empty={`There is no trade ${tradeId} on this day`}>
      {(trade) => (
        <Stack gap={16}>
          <Stack gap={2}>
            <Row>
              <h2 className="trade-title">
                <Side side={trade.side} /> {trade.size} {trade.description} at {trade.price}
              </h2>
              <Spacer />
              <Status status={trade.status} filled />
            </Row>
            <span className="muted">
              {trade.isin} · trade {tradeId} · {formatClock(trade.atUs)}
            </span>
          </Stack>
          <Cancellation trade={trade} />
          <Confirmation trade={trade} />
        </Stack>
      )}
    </Loaded>
  );
}
