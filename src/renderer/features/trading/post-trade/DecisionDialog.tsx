import { useId, useState, type ReactNode } from 'react';
import { marketTopic } from '../../../../shared/desk/api';
import { recordDecision } from '../../../../shared/trading/post-trade/api';
import type { IsoDate } from '../../../../shared/market/dates';
import { useAction, useTopicValue } from '../../../shell';
import { Button, Dialog, Form, Notice, Row, Segmented, TextField } from '../../../ui';

interface Props {
  tradeId: string;
  /** The trade date, where it is not the day on screen. */
  date?: IsoDate;
  /** The firm has asked, so the venue may also have refused. */
  asked: boolean;
  onClose(): void;
}

export function DecisionDialog({ tradeId, date, asked, onClose }: Props): ReactNode {
  const form = useId();
  const today = useTopicValue(marketTopic, (market) => market.date) ?? '';
  const [outcome, setOutcome] = useState<'cancelled' | 'stands'>('cancelled');
  const [reason, setReason] = useState('');
  const { run, busy, error } = useAction(recordDecision, { inline: true });

  async function save(): Promise<void> {
    if ((await run({ tradeId, date: date ?? today, cancelled: outcome === 'cancelled', reason })).ok)
      onClose();
  }

  const options = [
    { value: 'cancelled', label: 'It is cancelled' },
    { value: 'stands', label: 'It stands', disabled: !asked },
  ] as const;
  const footer = (
    <Button kind="primary" type="submit" form={form} busy={busy}>
      Record the decision
    </Button>
  );
  return (
    <Dialog title={`The venue's decision on trade ${tradeId}`} onClose={onClose} footer={footer}>
      <Form id={form} onSubmit={save}>
        <Row>
          <Segmented label="Decision" options={options} value={outcome} onChange={(it) => setOutcome(it)} />
        </Row>
        <TextField
          label="Who told you, and how"
          hint="A cancellation reverses the position, and cannot be taken back."
          maxLength={500}
          value={reason}
          onChange={setReason}
        />
        {error && <Notice tone="bad">{error}</Notice>}
      </Form>
    </Dialog>
  );
}
