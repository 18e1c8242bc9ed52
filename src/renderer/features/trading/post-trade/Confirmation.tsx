import { useState, type ReactNode } from 'react';
import {
  enterIndexRatio,
  type SettlementRow,
  type TradeView,
} from '../../../../shared/trading/post-trade/api';
import { ROUTE_NAMES } from '../../../../shared/trading/post-trade/settlement/settlement';
import { useAction, useReadOnly } from '../../../shell';
import {
  Badge,
  Button,
  Facts,
  Form,
  formatDate,
  formatNumber,
  Notice,
  Row,
  Stack,
  TextField,
} from '../../../ui';
import { money } from './cells';

export function counterpartyWords({ route, counterparty }: SettlementRow): string {
  return counterparty ?? (route === 'MT518' ? 'Anonymous' : 'Not confirmed');
}

export function MissingAmount(): ReactNode {
  return <Badge tone="warn">No index ratio</Badge>;
}

export function IndexRatioForm({ settlement }: { settlement: SettlementRow }): ReactNode {
  const { isin, settlementDate, description } = settlement;
  const [indexRatio, setIndexRatio] = useState(settlement.indexRatio ?? '');
  const { run, busy, error } = useAction(enterIndexRatio, { inline: true });
  const readOnly = useReadOnly();
  return (
    <Form onSubmit={() => run({ isin, settlementDate, indexRatio })}>
      <Row fields>
        <TextField
          numeric
          label={`Index ratio of ${description} for ${formatDate(settlementDate)}`}
          value={indexRatio}
          onChange={setIndexRatio}
        />
        <Button type="submit" busy={busy} unavailable={readOnly}>
          Save ratio
        </Button>
      </Row>
      {error && <Notice tone="bad">{error}</Notice>}
    </Form>
  );
}

function Terms({ settlement, trade }: { settlement: SettlementRow; trade: TradeView }): ReactNode {
  const { amounts, currency, route, indexRatio } = settlement;
  const ratio = indexRatio && `${indexRatio}, from the ${trade.indexRatioFrom}`;
  const total = amounts && <strong>{`${money(amounts.total)} ${currency}`}</strong>;
  return (
    <Facts
      of={[
        ['Trade date', formatDate(settlement.tradeDate)],
        ['Settlement date', formatDate(settlement.settlementDate)],
        ['Nominal', `${formatNumber(settlement.nominal)} ${currency}`],
        ['Clean price', trade.quotedIn === 'price' ? trade.price : formatNumber(settlement.cleanPrice, 6)],
        ['Yield', `${trade.quotedIn === 'yield' ? trade.price : trade.converted}%`],
        ['Accrued per 100', formatNumber(settlement.accruedPer100, 6)],
        settlement.indexed && ['Index ratio', ratio ?? 'Missing'],
        amounts && ['Principal', money(amounts.principal)],
        amounts && ['Accrued interest', money(amounts.accrued)],
        [trade.side === 'buy' ? 'Amount to pay' : 'Amount to receive', total ?? <MissingAmount />],
        ['Route', route ? `${route}, ${ROUTE_NAMES[route]}` : 'Not confirmed'],
        ['Counterparty', counterpartyWords(settlement)],
        ['Account', settlement.account ?? 'Not confirmed'],
      ]}
    />
  );
}

export function Confirmation({ trade }: { trade: TradeView }): ReactNode {
  const { settlement } = trade;
  return (
    <Stack role="group" aria-label="Confirmation">
      <h3>Confirmation</h3>
      {trade.status === 'cancelled' && (
        <span className="muted">The trade is cancelled, so nothing settles.</span>
      )}
      {settlement ? (
        <Terms settlement={settlement} trade={trade} />
      ) : (
        <Notice tone="warn">
          The amount cannot be worked out: the instrument is not listed today, or does not settle before
          maturity.
        </Notice>
      )}
      {settlement && !settlement.route && (
        <span className="muted">
          The venue has sent no confirmation. These figures are the terminal’s own.
        </span>
      )}
      {settlement?.indexed && trade.indexRatioFrom !== 'venue' && <IndexRatioForm settlement={settlement} />}
    </Stack>
  );
}
