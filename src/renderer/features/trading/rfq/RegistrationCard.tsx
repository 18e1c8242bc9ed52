import { useState, type ReactNode } from 'react';
import type { RegistrationView } from '../../../../shared/trading/rfq/api';
import { Button, Form, formatClock, Row, Spacer, TextField } from '../../../ui';
import { Card, LegCells, LegHeadings } from './Card';
import { useSender, type Sender } from './sending';

function aboutOf({ counterparty, agreedUs }: RegistrationView): string {
  const who = counterparty ? `Registration with ${counterparty}` : 'Anonymous registration';
  return agreedUs === null ? who : `${who}, agreed at ${formatClock(agreedUs)}`;
}

function Counter({ request, sender }: { request: RegistrationView; sender: Sender }): ReactNode {
  const { orderId, leg } = request;
  const [terms, setTerms] = useState({ size: leg.size, price: leg.ownQuote ?? request.price });
  const { isin, side } = leg;
  function change(fields: Partial<typeof terms>): void {
    sender.clear();
    setTerms({ ...terms, ...fields });
  }
  return (
    <Form onSubmit={() => sender.send({ kind: 'counterRegistration', orderId, isin, side, ...terms })}>
      <Row fields>
        <TextField
          numeric
          label="Size"
          width={72}
          maxLength={20}
          value={terms.size}
          onChange={(size) => change({ size })}
        />
        <TextField
          numeric
          label={leg.quotedIn === 'price' ? 'Price' : 'Yield'}
          width={96}
          maxLength={20}
          value={terms.price}
          onChange={(price) => change({ price })}
        />
        <Button {...sender.button} type="submit">
          Counter
        </Button>
      </Row>
    </Form>
  );
}

export function RegistrationCard({ request }: { request: RegistrationView }): ReactNode {
  const { orderId, leg, price, waits, counters, mayCounter } = request;
  const sender = useSender();
  const deal = { isin: leg.isin, side: leg.side, size: leg.size, price };
  const theirMove = counters > 0 ? 'They counter' : 'Answer due';
  return (
    <Card request={request} about={aboutOf(request)} status={waits ? theirMove : 'Waiting for them'}>
      <table className="table request-legs">
        <thead>
          <tr>
            <LegHeadings />
            <th scope="col" className="num" colSpan={2}>
              {waits ? 'Their' : 'Our'} {leg.quotedIn}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr>
            <LegCells leg={leg} />
            <td className="num" colSpan={2}>
              <strong>{price}</strong>
            </td>
          </tr>
        </tbody>
      </table>
      {sender.refusal}
      {/* Keyed, so that the focus never passes from Withdraw to a button that trades. */}
      {waits ? (
        <Row fields key="answer">
          {mayCounter && <Counter key={counters} request={request} sender={sender} />}
          <Spacer />
          <Button
            {...sender.button}
            onClick={() => void sender.send({ kind: 'rejectRegistration', orderId })}
          >
            Reject
          </Button>
          <Button
            {...sender.button}
            kind="primary"
            onClick={() => void sender.send({ kind: 'acceptRegistration', orderId, ...deal })}
          >
            Accept: {leg.side} {leg.size} at {price}
          </Button>
        </Row>
      ) : (
        <Row key="wait">
          <Button
            {...sender.stopButton}
            onClick={() => void sender.send({ kind: 'withdrawRegistration', orderId })}
          >
            Withdraw
          </Button>
        </Row>
      )}
    </Card>
  );
}
