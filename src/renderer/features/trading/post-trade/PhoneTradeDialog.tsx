import { useId, useState, type ReactNode } from 'react';
import { recordPhoneTrade } from '../../../../shared/trading/post-trade/api';
import type { TradeSide } from '../../../../shared/protocol/fields';
import { navigate, selection, useAction, useInstruments } from '../../../shell';
import { Button, Dialog, Form, Notice, Row, Select, TextField } from '../../../ui';

const SIDES = [
  { value: 'buy', label: 'We bought' },
  { value: 'sell', label: 'We sold' },
] as const;

export function PhoneTradeDialog({ onClose }: { onClose(): void }): ReactNode {
  const form = useId();
  const instruments = useInstruments().filter(({ terms }) => terms);
  const [chosen, setChosen] = useState(() => selection.get().isin);
  const [side, setSide] = useState<TradeSide>('buy');
  const [typed, setTyped] = useState({ tradeId: '', price: '', size: '', time: '', counterparty: '' });
  const { run, busy, error } = useAction(recordPhoneTrade, { inline: true });
  const instrument = instruments.find(({ isin }) => isin === chosen) ?? instruments[0];
  const isin = instrument?.isin ?? '';
  const field = (name: keyof typeof typed): { value: string; onChange(text: string): void } => ({
    value: typed[name],
    onChange: (text) => setTyped({ ...typed, [name]: text }),
  });

  async function save(): Promise<void> {
    if (!(await run({ ...typed, isin, side })).ok) return;
    navigate('trades', { trade: typed.tradeId.trim() });
    onClose();
  }

  const options = instruments.map((it) => ({ value: it.isin, label: it.description }));
  const footer = (
    <Button kind="primary" type="submit" form={form} busy={busy}>
      Record the trade
    </Button>
  );
  return (
    <Dialog title="A trade confirmed by telephone" onClose={onClose} footer={footer}>
      <Form id={form} onSubmit={save}>
        <TextField
          label="The venue's trade id"
          hint="If the venue reports this id later, the trade counts once."
          {...field('tradeId')}
        />
        <Select label="Instrument" options={options} value={isin} onChange={setChosen} />
        <Row fields>
          <Select label="Side" width={120} options={SIDES} value={side} onChange={(it) => setSide(it)} />
          <TextField numeric label="Size" width={90} {...field('size')} />
          <TextField
            numeric
            label={instrument?.terms?.quotedIn === 'yield' ? 'Yield' : 'Price'}
            width={100}
            {...field('price')}
          />
          <TextField label="Brussels time" placeholder="HH:MM:SS" width={110} {...field('time')} />
        </Row>
        <TextField label="Counterparty, if it was named" maxLength={100} {...field('counterparty')} />
        {error && <Notice tone="bad">{error}</Notice>}
      </Form>
    </Dialog>
  );
}
