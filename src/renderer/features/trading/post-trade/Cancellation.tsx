// Where a trade's cancellation stands, and what the firm can do about it.
import { useState, type ReactNode } from 'react';
import { answerCancellation, type TradeView } from '../../../../shared/trading/post-trade/api';
import { useAction, useReadOnly } from '../../../shell';
import { Button, formatClock, Notice, Row, Stack } from '../../../ui';
import { Arithmetic } from './Arithmetic';
import { CancelDialog } from './CancelDialog';
import { Countdown, useSecondsLeft } from './cells';
import { DecisionDialog } from './DecisionDialog';

function Answer({ trade }: { trade: TradeView }): ReactNode {
  const { run } = useAction(answerCancellation);
  const common = { busy: trade.pending, unavailable: useReadOnly() };
  const { tradeId } = trade;
  return (
    <Row>
      <Button kind="primary" {...common} onClick={() => void run({ tradeId, agree: true })}>
        Agree to cancel
      </Button>
      <Button {...common} onClick={() => void run({ tradeId, agree: false })}>
        Refuse
      </Button>
    </Row>
  );
}

function Deadline({ trade: { askByUs } }: { trade: TradeView }): ReactNode {
  const passed = useSecondsLeft(askByUs) === null;
  if (passed) return <span className="muted">Since {formatClock(askByUs)}, only by agreement.</span>;
  return (
    <span>
      Ask by {formatClock(askByUs)}: <Countdown untilUs={askByUs} passed="" />
    </span>
  );
}

function History({ history }: Pick<TradeView, 'history'>): ReactNode {
  return (
    <ol className="trade-history" aria-label="Steps of the request">
      {history.map(({ atUs, text }, index) => (
        <li key={index}>
          <span className="muted num">{formatClock(atUs)}</span>
          <span>{text}</span>
        </li>
      ))}
    </ol>
  );
}

export function Cancellation({ trade }: { trade: TradeView }): ReactNode {
  const [dialog, setDialog] = useState<'request' | 'decision' | null>(null);
  const readOnly = useReadOnly();
  const { status, request, history, failure, decidedOn } = trade;
  const close = (): void => setDialog(null);
  return (
    <Stack role="group" aria-label="Cancellation">
      <h3>Cancellation</h3>
      {trade.mid && <span className="muted">The BondVision mid at the trade was {trade.mid} in price.</span>}
      {history.length > 0 && <History history={history} />}
      {request?.dueUs && (
        <span>
          {request.state === 'withVenue' ? 'The venue decides' : 'The answer is due'} by{' '}
          {formatClock(request.dueUs)}: <Countdown untilUs={request.dueUs} passed="overdue" />
        </span>
      )}
      {failure && <Notice tone="bad">{failure}</Notice>}
      {status === 'answerDue' && <Answer trade={trade} />}
      {decidedOn && <Arithmetic appraisal={decidedOn} label="The venue's figures" />}
      {(status === 'stands' || status === 'refused') && (
        <Row>
          <Button unavailable={readOnly} busy={trade.pending} onClick={() => setDialog('request')}>
            Cancel trade…
          </Button>
          <Deadline trade={trade} />
        </Row>
      )}
      {status !== 'cancelled' && (trade.byEmail || trade.how === 'telephone') && (
        <Row>
          <Button unavailable={readOnly} onClick={() => setDialog('decision')}>
            Record the venue’s decision…
          </Button>
        </Row>
      )}
      {dialog === 'request' && <CancelDialog trade={trade} onClose={close} />}
      {dialog === 'decision' && (
        <DecisionDialog tradeId={trade.tradeId} asked={status === 'requested'} onClose={close} />
      )}
    </Stack>
  );
}
