// What waits for the firm's answer has a deadline, so it shows on every screen.
import { useId, useState, type ReactNode } from 'react';
import { answerPoll, awaitedTopic, type PollView } from '../../../../shared/trading/post-trade/api';
import { navigate, useAction, useReadOnly, useTopic, useTopicValue } from '../../../shell';
import { Button, Count, Dialog, Form, formatClock, Notice, Row, Spacer, TextField } from '../../../ui';
import { Countdown } from './cells';

export function AwaitedCount(): ReactNode {
  const count = useTopicValue(awaitedTopic, ({ requests, polls }) => requests.length + polls.length);
  return <Count value={count} tone="warn" />;
}

/** It closes when the venue confirms the answer, and the poll is no longer awaited. */
function PollDialog({ poll, onClose }: { poll: PollView; onClose(): void }): ReactNode {
  const { pollId, description, quotedIn, tradeUs, ownQuote } = poll;
  const form = useId();
  const [bid, setBid] = useState(ownQuote?.bid ?? '');
  const [ask, setAsk] = useState(ownQuote?.ask ?? '');
  const { run, busy, error } = useAction(answerPoll, { inline: true });
  const fault = error ?? poll.failure;
  const footer = (
    <>
      <span className="trade-deadline">
        <Countdown untilUs={poll.dueUs} passed="Too late" />
      </span>
      <Spacer />
      <Button kind="primary" type="submit" form={form} busy={busy || poll.pending}>
        Send the answer
      </Button>
    </>
  );
  return (
    <Dialog title={`Poll on ${description}`} onClose={onClose} footer={footer}>
      <Form id={form} onSubmit={() => run({ pollId, bid, ask })}>
        <span>
          Two other banks dispute a trade. Give the two-way {quotedIn} that the firm quoted, or would have
          quoted, at {formatClock(tradeUs)}. Nobody can trade on it.
        </span>
        <Row fields>
          <TextField numeric label="Bid" width={120} value={bid} onChange={setBid} />
          <TextField numeric label="Ask" width={120} value={ask} onChange={setAsk} />
        </Row>
        <small className="muted">
          {ownQuote
            ? "Filled in from the firm's own quote at that time."
            : 'The firm had no two-way quote then.'}
        </small>
        {fault && <Notice tone="bad">{fault}</Notice>}
      </Form>
    </Dialog>
  );
}

function PollBanner({ poll }: { poll: PollView }): ReactNode {
  const [answering, setAnswering] = useState(false);
  const button = (
    <Button small unavailable={useReadOnly()} onClick={() => setAnswering(true)}>
      Answer the poll
    </Button>
  );
  return (
    <>
      <Notice banner tone="info" actions={button}>
        The venue polls us on {poll.description} at {formatClock(poll.tradeUs)}.{' '}
        <span aria-live="off">
          <Countdown untilUs={poll.dueUs} passed="Too late" />
        </span>
      </Notice>
      {answering && <PollDialog poll={poll} onClose={() => setAnswering(false)} />}
    </>
  );
}

export function AwaitedBanner(): ReactNode {
  const awaited = useTopic(awaitedTopic);
  return (
    <>
      {awaited?.requests.map(({ tradeId, words, dueUs }) => (
        <Notice
          key={tradeId}
          banner
          tone="warn"
          actions={
            <Button small onClick={() => navigate('trades', { trade: tradeId })}>
              Show the trade
            </Button>
          }
        >
          The counterparty asks to cancel {words}.{' '}
          <span aria-live="off">{dueUs && <Countdown untilUs={dueUs} passed="Too late" />}</span>
        </Notice>
      ))}
      {awaited?.polls.map((poll) => (
        <PollBanner key={poll.pollId} poll={poll} />
      ))}
    </>
  );
}
