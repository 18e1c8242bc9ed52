// Our request, with the dealers' answers side by side. They keep their columns, so no price moves under the pointer.
import type { ReactNode } from 'react';
import type { AnswerView, OwnRfq } from '../../../../shared/trading/rfq/api';
import type { Deal } from '../../../../shared/protocol/rfq';
import { Button, formatNumber, Mark, NONE, plural, Row, Spacer } from '../../../ui';
import { Card, LegTitle, marketWords } from './Card';
import { useSender } from './sending';

const SILENCES = { awaited: 'Waiting', withdrawn: 'Withdrawn', passed: 'Passed', quoted: NONE };

export function BestMark({ best }: { best: boolean }): ReactNode {
  return best && <Mark tone="good" shape="check" label="Best" />;
}

export function OwnCard({ request }: { request: OwnRfq }): ReactNode {
  const { orderId, legs, answers, byLeg, currency } = request;
  const sender = useSender();
  const quoted = answers.filter(({ state }) => state === 'quoted').length;
  const accept = ({ dealer }: AnswerView, deals: Deal[]): void =>
    void sender.send({ kind: 'acceptRfq', orderId, dealer, legs: deals });

  function priceCell(answer: AnswerView, index: number): ReactNode {
    const deal = answer.deals[index];
    if (!deal) return <span className="muted">{SILENCES[answer.state]}</span>;
    const price = (
      <>
        <BestMark best={deal.best} /> {deal.price}
      </>
    );
    if (!byLeg) return price;
    const label = `${deal.side} ${legs[index]?.description ?? ''} at ${deal.price} with ${answer.name}`;
    return (
      <Button small {...sender.button} aria-label={label} onClick={() => accept(answer, [deal])}>
        {price}
      </Button>
    );
  }

  function packageCell(answer: AnswerView): ReactNode {
    if (answer.behindBest === null) return null;
    const best = Number(answer.behindBest) === 0;
    const text = best ? 'Trade best' : `Trade, −${formatNumber(answer.behindBest)}`;
    return (
      <Button
        small
        {...sender.button}
        kind={best ? 'primary' : 'plain'}
        aria-label={`${text} with ${answer.name}`}
        onClick={() =>
          accept(
            answer,
            answer.deals.flatMap((deal) => deal ?? []),
          )
        }
      >
        {text}
      </Button>
    );
  }

  return (
    <Card
      request={request}
      about={`We ask ${plural(answers.length, 'dealer')}`}
      status={`${quoted} of ${answers.length} quote`}
    >
      <table className="table request-answers">
        <thead>
          <tr>
            <th scope="col">Our side</th>
            <th scope="col" className="num">
              Others&apos; bid / ask
            </th>
            {answers.map(({ dealer, name }) => (
              <th key={dealer} scope="col" className="num">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {legs.map((leg, index) => (
            <tr key={leg.isin}>
              <LegTitle leg={leg} />
              <td className="num muted">{marketWords(leg)}</td>
              {leg.outcome ? (
                <td colSpan={answers.length} className="num good">
                  {leg.outcome}
                </td>
              ) : (
                answers.map((answer) => (
                  <td key={answer.dealer} className="num">
                    {priceCell(answer, index)}
                  </td>
                ))
              )}
            </tr>
          ))}
          {!byLeg && (
            <tr>
              <th scope="row" colSpan={2} className="muted">
                Against the best answer, in {currency}
              </th>
              {answers.map((answer) => (
                <td key={answer.dealer} className="num">
                  {packageCell(answer)}
                </td>
              ))}
            </tr>
          )}
        </tbody>
      </table>
      {sender.refusal}
      <Row>
        {byLeg && <small className="muted">Click a price to trade that leg.</small>}
        <Spacer />
        <Button {...sender.stopButton} onClick={() => void sender.send({ kind: 'cancelRfq', orderId })}>
          Cancel request
        </Button>
      </Row>
    </Card>
  );
}
