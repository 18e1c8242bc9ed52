import { useId, useState, type ReactNode } from 'react';
import { DEFAULT_CITY, formatClock } from '../../../../shared/market/time';
import type { TradeSide } from '../../../../shared/protocol/fields';
import {
  correctPhoneTrade,
  recordPhoneTrade,
  withdrawPhoneTrade,
  type TradeView,
} from '../../../../shared/trading/post-trade/api';
import { navigate, selection, useAction, useInstruments } from '../../../shell';
import {
  Button,
  DecimalField,
  Dialog,
  Form,
  Notice,
  Row,
  Select,
  Spacer,
  TextField,
  TimeField,
  toast,
} from '../../../ui';

const SIDES = [
  { value: 'buy', label: 'We bought' },
  { value: 'sell', label: 'We sold' },
] as const;

interface Props {
  /** The trade to correct or withdraw; none for a new one. */
  trade?: TradeView;
  onClose(): void;
}

export function PhoneTradeDialog({ trade, onClose }: Props): ReactNode {
  const form = useId();
  const instruments = useInstruments().filter(({ terms }) => terms);
  const [chosen, setChosen] = useState(() => trade?.isin ?? selection.get().isin);
  const [side, setSide] = useState<TradeSide>(trade?.side ?? 'buy');
  const [typed, setTyped] = useState({
    tradeId: trade?.tradeId ?? '',
    price: trade?.price ?? '',
    size: trade?.size ?? '',
    time: trade ? formatClock(trade.atUs) : '',
    counterparty: trade?.settlement?.counterparty ?? '',
  });
  const [reason, setReason] = useState('');
  const record = useAction(recordPhoneTrade, { inline: true });
  const correct = useAction(correctPhoneTrade, { inline: true });
  const withdraw = useAction(withdrawPhoneTrade, { inline: true });
  const error = record.error ?? correct.error ?? withdraw.error;
  const instrument = instruments.find(({ isin }) => isin === chosen) ?? instruments[0];
  const isin = instrument?.isin ?? '';
  const inYield = instrument?.terms?.quotedIn === 'yield';

  const field = (name: keyof typeof typed): { value: string; onChange(text: string): void } => ({
    value: typed[name],
    onChange: (text) => setTyped({ ...typed, [name]: text }),
  });

  async function save(): Promise<void> {
    const terms = { ...typed, isin, side };
    const saving = trade ? correct.run({ ...terms, replaces: trade.tradeId, reason }) : record.run(terms);
    if (!(await saving).ok) return;
    navigate('trades', { trade: typed.tradeId.trim() });
    onClose();
  }

  async function takeBack({ tradeId }: TradeView): Promise<void> {
    correct.clear();
    if (!(await withdraw.run({ tradeId, reason })).ok) return;
    toast(`Trade ${tradeId} is withdrawn`, 'good');
    navigate('trades');
    onClose();
  }

  const options = instruments.map((it) => ({ value: it.isin, label: it.description }));
  const footer = (
    <>
      {trade && (
        <Button kind="danger" busy={withdraw.busy} onClick={() => takeBack(trade)}>
          Withdraw the trade
        </Button>
      )}
      <Spacer />
      <Button kind="primary" type="submit" form={form} busy={record.busy || correct.busy}>
        {trade ? 'Record the correction' : 'Record the trade'}
      </Button>
    </>
  );
  const title = trade ? `Correct telephone trade ${trade.tradeId}` : 'A trade confirmed by telephone';
  return (
    <Dialog title={title} onClose={onClose} footer={footer}>
      <Form id={form} onSubmit={save}>
        <TextField
          label="The venue's trade id"
          hint="If the venue reports this id later, the trade counts once."
          {...field('tradeId')}
        />
        <Select label="Instrument" options={options} value={isin} onChange={setChosen} />
        <Row className="typed-row">
          <Select label="Side" width={110} options={SIDES} value={side} onChange={(it) => setSide(it)} />
          <DecimalField
            label="Size"
            magnitude="size"
            unit={`million ${instrument?.currency ?? ''}`}
            hint="Millions"
            width={130}
            {...field('size')}
          />
          <DecimalField
            label={inYield ? 'Yield' : 'Price'}
            magnitude="level"
            unit={inYield ? '% yield' : 'per 100'}
            width={100}
            {...field('price')}
          />
          <TimeField label={`${DEFAULT_CITY} time`} placeholder="HH:MM:SS" width={110} {...field('time')} />
        </Row>
        <TextField label="Counterparty, if it was named" maxLength={100} {...field('counterparty')} />
        {trade && (
          <TextField
            label="Reason"
            hint="The first entry stays in the records, with this reason."
            maxLength={500}
            value={reason}
            onChange={setReason}
          />
        )}
        {error && <Notice tone="bad">{error}</Notice>}
      </Form>
    </Dialog>
  );
}
