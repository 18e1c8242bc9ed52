import { useState, type ReactNode } from 'react';
import { tradeTopic, type TradeView } from '../../../../shared/trading/post-trade/api';
import { useReadOnly, useTopicState } from '../../../shell';
import { Button, formatClock, Loaded, Row, Spacer, Stack } from '../../../ui';
import { Cancellation } from './Cancellation';
import { Side, Status } from './cells';
import { Confirmation } from './Confirmation';
import { PhoneTradeDialog } from './PhoneTradeDialog';

function Correction({ trade }: { trade: TradeView }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Row>
      <Button unavailable={useReadOnly()} onClick={() => setOpen(true)}>
        Correct or withdraw…
      </Button>
      <span className="muted">It was typed in from a telephone call.</span>
      {open && <PhoneTradeDialog trade={trade} onClose={() => setOpen(false)} />}
    </Row>
  );
}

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
          {trade.how === 'telephone' && trade.status !== 'cancelled' && <Correction trade={trade} />}
          <Cancellation trade={trade} />
          <Confirmation trade={trade} />
        </Stack>
      )}
    </Loaded>
  );
}
