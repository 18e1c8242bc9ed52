import { useState, type ReactNode } from 'react';
import { ticketTopic } from '../../../../shared/desk/api';
import {
  midPriceTopic,
  previewMidOrder,
  sendMidOrder,
  type MidOrderDraft,
  type MidPriceView,
} from '../../../../shared/trading/orders/api';
import type { QuotedIn } from '../../../../shared/market/quote';
import { LimitWarnings } from '../../desk/ticket/LimitWarnings';
import { Obstacle, Refusal, useCannotSend } from '../../desk/ticket/sending';
import {
  useAction,
  useInstrument,
  useQuery,
  useStale,
  useTopic,
  useTopicState,
  type InstrumentProps,
} from '../../../shell';
import { Badge, Button, Form, formatClock, Loaded, Notice, Segmented, Spacer, TextField } from '../../../ui';
import { ORDER_TYPES, OrderStateBadge, SOURCE_NAMES } from './looks';
import { SIDES } from '../../desk/looks';

interface Props extends InstrumentProps {
  quotedIn: QuotedIn;
  view: MidPriceView;
}

function MidForm({ isin, quotedIn, view: { source, minSize, indicative, lastOrder } }: Props): ReactNode {
  const [order, setOrder] = useState<MidOrderDraft>({
    isin,
    orderType: 'midFillAndStore',
    side: 'buy',
    limit: '',
    size: minSize,
  });
  const rejection = useTopic(ticketTopic, isin)?.rejection;
  const preview = useQuery(previewMidOrder, order.limit ? order : null, { refreshMs: 1000 }).view;
  const send = useAction(sendMidOrder, { inline: true });
  const cannotSend = useCannotSend('services');
  const stale = useStale();

  function change(fields: Partial<MidOrderDraft>): void {
    send.clear();
    setOrder({ ...order, ...fields });
  }

  async function submit(override?: string): Promise<void> {
    if (!(await send.run({ ...order, override })).ok) return;
    // What was typed for the next order meanwhile is kept.
    setOrder((now) => (now === order ? { ...now, limit: '' } : now));
  }

  return (
    <Form className="ticket" aria-label="Mid-price ticket" onSubmit={() => submit()}>
      <div className="ticket-line">
        <Segmented label="Side" options={SIDES} value={order.side} onChange={(side) => change({ side })} />
        <Spacer />
        <Segmented
          label="Order type"
          options={ORDER_TYPES}
          value={order.orderType}
          onChange={(orderType) => change({ orderType })}
        />
      </div>
      <div className="ticket-order-fields">
        <TextField
          numeric
          label="Size"
          maxLength={20}
          value={order.size}
          onChange={(size) => change({ size })}
        />
        <TextField
          numeric
          label={`Limit ${quotedIn}`}
          maxLength={20}
          value={order.limit}
          onChange={(limit) => change({ limit })}
        />
        <TextField
          numeric
          readOnly
          tabIndex={-1}
          className="orders-mid"
          label={stale ? 'Mid, stale' : 'Mid, indicative'}
          value={indicative ?? 'none'}
          onChange={() => {}}
        />
        <Button
          type="submit"
          kind="primary"
          busy={send.busy}
          disabled={!order.limit}
          unavailable={cannotSend}
        >
          Send {order.side} at mid
        </Button>
      </div>
      <div className="ticket-notes" tabIndex={0} role="group" aria-label="Before sending">
        <Obstacle isin={isin} cannotSend={cannotSend} fault={preview?.fault} />
        <Refusal
          error={send.error}
          rejection={rejection?.quoteId === null ? rejection : null}
          onOverride={submit}
        />
        {!send.error && preview?.fault && (
          <p>
            <Badge tone="bad">Cannot be sent</Badge> {preview.fault}
          </p>
        )}
        {preview?.warning && <Notice tone="warn">{preview.warning}</Notice>}
        {!send.error && preview?.limit && (
          <LimitWarnings isin={isin} legs={[{ side: order.side, price: preview.limit, size: order.size }]} />
        )}
        {lastOrder && (
          <p role="status">
            <span className="muted">Last order, {formatClock(lastOrder.sentUs)}:</span>{' '}
            <OrderStateBadge order={lastOrder} /> {lastOrder.filled} of {lastOrder.size} filled
          </p>
        )}
        {!order.limit && (
          <p className="muted">
            Unseen by the market. Trades from {minSize}, at {SOURCE_NAMES[source]}, while that is within the
            limit.
          </p>
        )}
      </div>
    </Form>
  );
}

export function MidTicket({ isin }: InstrumentProps): ReactNode {
  const quotedIn = useInstrument(isin)?.terms?.quotedIn ?? 'price';
  return (
    <Loaded state={useTopicState(midPriceTopic, isin)} empty="This class has no mid-price book">
      {(view) => <MidForm key={isin} isin={isin} quotedIn={quotedIn} view={view} />}
    </Loaded>
  );
}
