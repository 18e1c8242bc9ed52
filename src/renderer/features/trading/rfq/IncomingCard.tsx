import { useState, type ReactNode } from 'react';
import type { IncomingRfq } from '../../../../shared/trading/rfq/api';
import { Button, Form, NONE, plural, Row, Spacer, TextField } from '../../../ui';
import { Card, LegCells, LegHeadings } from './Card';
import { useSender } from './sending';

function statusOf({ waits, withdrawn }: IncomingRfq): string {
  if (withdrawn) return 'Our answer is withdrawn';
  return waits ? 'Answer due' : 'Our answer is firm';
}

export function IncomingCard({ request }: { request: IncomingRfq }): ReactNode {
  const { orderId, requester, dealerCount, legs, byLeg, waits } = request;
  const [typed, setTyped] = useState<Record<string, string>>({});
  const sender = useSender();
  // Until the trader types, the field follows our quote.
  const priceOf = (leg: IncomingRfq['legs'][number]): string =>
    typed[leg.isin] ?? leg.answered ?? leg.ownQuote ?? '';

  function answer(): unknown {
    const open = legs.filter((leg) => !leg.outcome);
    const deals = open.map((leg) => ({
      isin: leg.isin,
      side: leg.side,
      size: leg.size,
      price: priceOf(leg),
    }));
    return sender.send({
      kind: 'answerRfq',
      orderId,
      legs: deals.filter(({ price }) => !byLeg || price.trim()),
    });
  }

  return (
    <Card
      request={request}
      about={`${requester} asks ${plural(dealerCount, 'dealer')}`}
      status={statusOf(request)}
    >
      <Form onSubmit={answer}>
        <table className="table request-legs">
          <thead>
            <tr>
              <LegHeadings />
              <th scope="col" className="num">
                Firm at
              </th>
              <th scope="col" className="num">
                Our answer
              </th>
            </tr>
          </thead>
          <tbody>
            {legs.map((leg) => (
              <tr key={leg.isin}>
                <LegCells leg={leg} />
                <td className="num">{(!leg.outcome && leg.answered) || NONE}</td>
                <td className="num">
                  {leg.outcome ?? (
                    <TextField
                      numeric
                      hideLabel
                      label={`Our ${leg.quotedIn} for ${leg.description}`}
                      maxLength={20}
                      value={priceOf(leg)}
                      onChange={(price) => {
                        sender.clear();
                        setTyped({ ...typed, [leg.isin]: price });
                      }}
                    />
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
        {sender.refusal}
        <Row>
          {legs.length > 1 && (
            <small className="muted">
              {byLeg
                ? 'Each leg trades by itself. Leave a price empty to skip it.'
                : 'The legs trade together.'}
            </small>
          )}
          <Spacer />
          <Button {...sender.stopButton} onClick={() => void sender.send({ kind: 'passRfq', orderId })}>
            Pass
          </Button>
          <Button
            {...sender.stopButton}
            disabled={waits && !sender.button.busy}
            onClick={() => void sender.send({ kind: 'withdrawRfqAnswer', orderId })}
          >
            Withdraw
          </Button>
          <Button {...sender.button} type="submit" kind="primary" className="request-main">
            {waits ? 'Send answer' : 'Update answer'}
          </Button>
        </Row>
      </Form>
    </Card>
  );
}
