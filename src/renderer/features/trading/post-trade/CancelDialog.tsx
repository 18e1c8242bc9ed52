import { useState, type ReactNode } from 'react';
import {
  previewCancellation,
  requestCancellation,
  type CancellationDraft,
  type TradeView,
} from '../../../../shared/trading/post-trade/api';
import { statusTopic } from '../../../../shared/desk/api';
import { messageOf } from '../../../../shared/base/errors';
import type { CancellationMethod } from '../../../../shared/protocol/cancellation';
import { useAction, useQuery, useTopicValue } from '../../../shell';
import {
  Button,
  Dialog,
  Notice,
  Row,
  Segmented,
  Spacer,
  Stack,
  TextArea,
  TextField,
  toast,
} from '../../../ui';
import { Arithmetic } from './Arithmetic';
import { Countdown, useSecondsLeft } from './cells';

const METHODS = [
  { value: 'agreement', label: 'By agreement' },
  { value: 'poll', label: 'By poll' },
  { value: 'mid', label: 'By BondVision mid' },
] as const;

interface InputProps {
  trade: TradeView;
  draft: CancellationDraft;
  change(part: Partial<CancellationDraft>): void;
}

function replaced(texts: string[], at: number, text: string): string[] {
  return texts.map((old, index) => (index === at ? text : old));
}

function PollInputs({ trade, draft: { quotes }, change }: InputProps): ReactNode {
  const { min } = trade.pollBanks;
  return (
    <Stack>
      <small className="muted">
        Optional: to test the case first, give {min} or more quotes from the time of the trade, in{' '}
        {trade.quotedIn}.
      </small>
      <div className="trade-inputs">
        {quotes.map((quote, at) => (
          <TextField
            key={at}
            label={`Bank ${at + 1}`}
            placeholder="bid/ask"
            value={quote}
            onChange={(text) => change({ quotes: replaced(quotes, at, text) })}
          />
        ))}
      </div>
    </Stack>
  );
}

function MidInputs({ draft: { mid, spreads }, change }: InputProps): ReactNode {
  return (
    <Stack>
      <small className="muted">
        In price: the mid at the trade, then the average best spread of each previous day and today’s
        snapshot.
      </small>
      <div className="trade-inputs">
        <TextField numeric label="Mid" value={mid} onChange={(text) => change({ mid: text })} />
        {spreads.map((spread, at) => (
          <TextField
            key={at}
            numeric
            label={at === spreads.length - 1 ? 'Snapshot' : `Day −${spreads.length - 1 - at}`}
            value={spread}
            onChange={(text) => change({ spreads: replaced(spreads, at, text) })}
          />
        ))}
      </div>
    </Stack>
  );
}

function firstDraft(trade: TradeView, inTime: boolean): CancellationDraft {
  // Asking for a poll gives up nothing, since the counterparty is asked first either way.
  const method: CancellationMethod = inTime ? 'poll' : 'agreement';
  const quotes = Array<string>(trade.pollBanks.max).fill('');
  return { tradeId: trade.tradeId, method, reason: '', quotes, mid: trade.mid ?? '', spreads: trade.spreads };
}

function copy(text: string): void {
  navigator.clipboard.writeText(text).then(
    () => toast('The request is on the clipboard', 'good'),
    (error: unknown) => toast(`Select the text and copy it yourself: ${messageOf(error)}`, 'bad'),
  );
}

export function CancelDialog({ trade, onClose }: { trade: TradeView; onClose(): void }): ReactNode {
  const inTime = useSecondsLeft(trade.askByUs) !== null;
  const [draft, setDraft] = useState(() => firstDraft(trade, inTime));
  const change = (part: Partial<CancellationDraft>): void => setDraft({ ...draft, ...part });
  const preview = useQuery(previewCancellation, draft, { refreshMs: 1000 });
  const request = useAction(requestCancellation, { inline: true });
  const { view } = preview;
  const { tradeId, method, reason } = draft;
  const notCarried = useTopicValue(statusTopic, (status) => status.unsupported.services);
  const fault = (trade.byEmail ? null : notCarried) ?? view?.faults[method];
  const error = request.error ?? preview.error ?? fault;

  async function send(): Promise<void> {
    if ((await request.run({ tradeId, method, reason })).ok) onClose();
  }

  const footer = (
    <>
      <span className="trade-deadline">
        Without the counterparty’s agreement: <Countdown untilUs={trade.askByUs} passed="too late" />
      </span>
      <Spacer />
      <Button disabled={!view} onClick={() => copy(view?.email ?? '')}>
        Copy the email
      </Button>
      <Button
        kind="primary"
        busy={request.busy}
        unavailable={trade.byEmail ? null : fault}
        onClick={() => void send()}
      >
        {trade.byEmail ? 'I have sent the email' : 'Send to the practice venue'}
      </Button>
    </>
  );
  const deal = `${trade.side === 'buy' ? 'purchase' : 'sale'} of ${trade.size} ${trade.description} at ${trade.price}`;
  return (
    <Dialog title={`Cancel the ${deal}`} width={1020} onClose={onClose} footer={footer}>
      <div className="trade-request">
        <Stack gap={12}>
          <Row>
            <Segmented
              label="Way to cancel"
              options={METHODS}
              value={method}
              onChange={(it) => change({ method: it })}
            />
          </Row>
          <span>{view?.procedure}</span>
          {error && <Notice tone="bad">{error}</Notice>}
          {view?.warning && <Notice tone="warn">{view.warning}</Notice>}
          <TextField
            label="Reason"
            maxLength={500}
            value={reason}
            onChange={(text) => change({ reason: text })}
          />
          {method === 'poll' && <PollInputs trade={trade} draft={draft} change={change} />}
          {method === 'mid' && <MidInputs trade={trade} draft={draft} change={change} />}
          {view?.appraisalFault && <Notice tone="info">{view.appraisalFault}</Notice>}
          {view?.appraisal && <Arithmetic appraisal={view.appraisal} label="Our own figures" />}
        </Stack>
        <TextArea
          label="Drafted email"
          hint="Only a person whom the firm has authorised may send it."
          readOnly
          rows={26}
          value={view?.email ?? ''}
          onChange={() => undefined}
        />
      </div>
    </Dialog>
  );
}
