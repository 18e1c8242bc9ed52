import { useEffect, useRef, useState, type ReactNode } from 'react';
import { InputError } from '../../../../shared/base/errors';
import { withSeparators } from '../../../../shared/base/words';
import {
  previewOrder,
  sendOrder,
  ticketTopic,
  type InstrumentView,
  type OrderDraft,
  type TicketView,
} from '../../../../shared/desk/api';
import { typedDecimal } from '../../../../shared/market/written-numbers';
import {
  showTicketTab,
  useAction,
  useInstrument,
  useQuery,
  useTopic,
  type InstrumentProps,
} from '../../../shell';
import { Badge, Button, Form, formatClock, Segmented, Spacer, Store, TextField, useStore } from '../../../ui';
import { OTHER_UNIT, SIDES } from '../looks';
import { focusSheet } from '../cursor';
import { LimitWarnings } from './LimitWarnings';
import { PriceField } from './PriceField';
import { Obstacle, Refusal, useCannotSend } from './sending';

const wantedOrder = new Store<(Partial<OrderDraft> & InstrumentProps) | null>(null);

export function putInOrderTicket(order: Partial<OrderDraft> & InstrumentProps): void {
  showTicketTab('order');
  wantedOrder.set(order);
}

const TYPES = [
  { value: 'fillAndKill', label: 'Fill and kill' },
  { value: 'fillOrKill', label: 'Fill or kill' },
] as const;

function LastOrder({
  order: { atUs, filled, killed },
}: {
  order: NonNullable<TicketView['lastOrder']>;
}): ReactNode {
  return (
    <p role="status">
      <span className="muted">Last order, {formatClock(atUs)}:</span>{' '}
      <Badge tone={killed === '0' ? 'good' : 'warn'}>
        {filled} filled, {killed} killed
      </Badge>
    </p>
  );
}

function Understood({ order: { side, size }, limit }: { order: OrderDraft; limit: string }): ReactNode {
  let millions: string;
  try {
    millions = withSeparators(typedDecimal(size, 'size'));
  } catch (error) {
    // The preview that names the fault is on its way.
    if (error instanceof InputError) return null;
    throw error;
  }
  return (
    <p className="muted">
      To {side} {millions} million, at a {limit} or better.
    </p>
  );
}

function OrderForm({
  isin,
  terms,
}: InstrumentProps & { terms: NonNullable<InstrumentView['terms']> }): ReactNode {
  const { quotedIn, minOrder } = terms;
  const form = useRef<HTMLFormElement>(null);
  const [order, setOrder] = useState<OrderDraft>({
    isin,
    orderType: 'fillAndKill',
    side: 'buy',
    limit: '',
    size: minOrder,
  });
  const ticket = useTopic(ticketTopic, isin);
  const preview = useQuery(previewOrder, order.limit ? order : null).view;
  const send = useAction(sendOrder, { inline: true });
  const cannotSend = useCannotSend('orders');
  const wanted = useStore(wantedOrder);
  const { clear } = send;

  function change(fields: Partial<OrderDraft>): void {
    send.clear();
    setOrder({ ...order, ...fields });
  }

  useEffect(() => {
    if (wanted?.isin !== isin) return;
    wantedOrder.set(null);
    clear();
    setOrder((now) => ({ ...now, ...wanted }));
    form.current?.querySelector<HTMLInputElement>(wanted.limit ? '[name=size]' : '[name=limit]')?.focus();
  }, [wanted, isin, clear]);

  async function submit(override?: string): Promise<void> {
    if (!(await send.run({ ...order, override })).ok) return;
    // What was typed for the next order meanwhile is kept.
    setOrder((now) => (now === order ? { ...now, limit: '' } : now));
  }

  const limit = {
    quotedIn,
    read: preview?.limit,
    value: order.limit,
    onChange: (text: string) => change({ limit: text }),
  };
  return (
    <Form
      ref={form}
      className="ticket"
      aria-label="Order ticket"
      onSubmit={() => submit()}
      onKeyDown={({ key }) => key === 'Escape' && focusSheet()}
    >
      <div className="ticket-line">
        <Segmented label="Side" options={SIDES} value={order.side} onChange={(side) => change({ side })} />
        <Spacer />
        <Segmented
          label="Order type"
          options={TYPES}
          value={order.orderType}
          onChange={(orderType) => change({ orderType })}
        />
      </div>
      <div className="ticket-order-fields">
        <TextField
          numeric
          name="size"
          label="Size"
          maxLength={20}
          value={order.size}
          onChange={(size) => change({ size })}
          onFocus={(event) => event.target.select()}
        />
        <PriceField name="limit" label={`Limit ${quotedIn}`} unit={quotedIn} {...limit} />
        <PriceField label={`Limit ${OTHER_UNIT[quotedIn]}`} unit={OTHER_UNIT[quotedIn]} {...limit} />
        <Button
          type="submit"
          kind="primary"
          busy={send.busy}
          disabled={!order.limit}
          unavailable={cannotSend}
        >
          Send {order.side} order
        </Button>
      </div>
      <div className="ticket-notes" tabIndex={0} role="group" aria-label="Before sending">
        <Obstacle isin={isin} cannotSend={cannotSend} fault={preview?.fault} />
        <Refusal
          error={send.error}
          rejection={ticket?.rejection?.quoteId === null ? ticket.rejection : null}
          onOverride={submit}
        />
        {!order.limit && <p className="muted">Type a limit, or click a price in the book.</p>}
        {!send.error && preview?.fault && (
          <p>
            <Badge tone="bad">Cannot be sent</Badge> {preview.fault}
          </p>
        )}
        {!send.error && preview?.limit && !preview.fault && (
          <Understood order={order} limit={`${quotedIn} of ${preview.limit.price}`} />
        )}
        {!send.error && preview?.limit && !preview.fault && (
          <LimitWarnings
            isin={isin}
            legs={[{ side: order.side, price: preview.limit.price, size: order.size }]}
          />
        )}
        {ticket?.lastOrder && <LastOrder order={ticket.lastOrder} />}
      </div>
    </Form>
  );
}

export function OrderTicket({ isin }: InstrumentProps): ReactNode {
  const terms = useInstrument(isin)?.terms;
  return terms && <OrderForm key={isin} isin={isin} terms={terms} />;
}
