import { useState, type ReactNode } from 'react';
import { enterOpeningPosition, type BondPositionView } from '../../../../shared/trading/positions/api';
import { useAction, useInstruments } from '../../../shell';
import { Button, DecimalField, Dialog, Form, Notice, Row, Select, toast } from '../../../ui';

interface Props {
  bonds: BondPositionView[];
  isin: string;
  onClose(): void;
}

export function OpeningDialog({ bonds, isin: first, onClose }: Props): ReactNode {
  const instruments = useInstruments().filter(({ inactive }) => inactive !== 'Matured');
  const enter = useAction(enterOpeningPosition, { inline: true });
  const openingOf = (isin: string): Record<'isin' | 'nominal' | 'price', string> => {
    const opening = bonds.find((bond) => bond.isin === isin)?.opening;
    return { isin, nominal: opening?.price ? opening.nominal : '', price: opening?.price ?? '' };
  };
  const [draft, setDraft] = useState(() => openingOf(first));

  const currency = instruments.find(({ isin }) => isin === draft.isin)?.currency ?? '';

  async function submit(): Promise<void> {
    if (!(await enter.run(draft)).ok) return;
    toast('Opening position recorded', 'good');
    onClose();
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form="opening-position" kind="primary" busy={enter.busy}>
        Record
      </Button>
    </>
  );
  return (
    <Dialog title="Opening position" width={460} {...{ onClose, footer }}>
      <Form id="opening-position" onSubmit={submit}>
        <p className="muted">
          It replaces what was carried over from the previous day. Today&apos;s trades are added to it.
        </p>
        <Select
          label="Bond"
          required
          options={[
            { value: '', label: 'Choose…' },
            ...instruments.map(({ isin, description }) => ({ value: isin, label: description })),
          ]}
          value={draft.isin}
          onChange={(isin) => setDraft(openingOf(isin))}
        />
        <Row className="typed-row">
          <DecimalField
            magnitude="size"
            unit={`million ${currency}, ${draft.nominal.startsWith('-') ? 'short' : 'long'}`}
            label="Nominal, millions"
            hint="Negative where short"
            value={draft.nominal}
            onChange={(nominal) => setDraft({ ...draft, nominal })}
          />
          <DecimalField
            magnitude="level"
            unit="per 100, clean"
            label="Average price"
            hint="Clean, also for bills and strips"
            value={draft.price}
            onChange={(price) => setDraft({ ...draft, price })}
          />
        </Row>
        {enter.error && <Notice tone="bad">{enter.error}</Notice>}
      </Form>
    </Dialog>
  );
}
