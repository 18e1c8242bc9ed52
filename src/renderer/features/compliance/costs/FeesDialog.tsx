import { useState, type ReactNode } from 'react';
import { recordFees, type FeesView } from '../../../../shared/compliance/costs/api';
import { quarterOf, type IsoDate } from '../../../../shared/market/dates';
import { useAction } from '../../../shell';
import { Button, Checkbox, DecimalField, Dialog, Form, Notice, Row, TextField, toast } from '../../../ui';

interface Props {
  row: FeesView['groups'][number];
  groups: FeesView['groups'];
  date: IsoDate;
  onClose(): void;
}

export function FeesDialog({ row: { group, currency, inForce }, groups, date, onClose }: Props): ReactNode {
  const record = useAction(recordFees, { inline: true });
  const [forAll, setForAll] = useState(false);
  const [draft, setDraft] = useState({
    from: inForce && !inForce.simulated ? date : quarterOf(date).first,
    passivePerMillion: inForce?.passivePerMillion ?? '',
    aggressivePerMillion: inForce?.aggressivePerMillion ?? '',
    rebatePct: inForce?.rebatePct ?? '',
    rebatePerQuarter: inForce?.rebatePerQuarter ?? '',
  });
  const sameCurrency = groups.flatMap((it) => (it.currency === currency ? it.group : []));
  const bound = (name: keyof typeof draft): { value: string; onChange(value: string): void } => ({
    value: draft[name],
    onChange(value) {
      setDraft((before) => ({ ...before, [name]: value }));
      record.clear();
    },
  });

  async function submit(): Promise<void> {
    if (!(await record.run({ ...draft, currency, groups: forAll ? sameCurrency : [group] })).ok) return;
    toast('Fees and rebates recorded', 'good');
    onClose();
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form="fees" kind="primary" busy={record.busy}>
        Record
      </Button>
    </>
  );
  const perMillion = { magnitude: 'level', unit: `${currency} per million`, required: true } as const;

  return (
    <Dialog title={`Fees and rebates of ${group}`} width={460} {...{ onClose, footer }}>
      <Form id="fees" onSubmit={submit}>
        <Row className="typed-row">
          <DecimalField
            label="Passive fee"
            hint="Per million; negative where the venue pays"
            {...perMillion}
            {...bound('passivePerMillion')}
          />
          <DecimalField
            label="Aggressor fee"
            hint="Per million, on every other trade"
            {...perMillion}
            {...bound('aggressivePerMillion')}
          />
        </Row>
        <Row className="typed-row">
          <DecimalField
            label="Share of fees, %"
            hint="Given back with the rebate"
            magnitude="level"
            unit="% of the quarter's fees"
            {...bound('rebatePct')}
          />
          <DecimalField
            label="Fixed rebate"
            hint={`${currency} a quarter`}
            magnitude="amount"
            unit={`${currency} a quarter${forAll ? ', for each group' : ''}`}
            {...bound('rebatePerQuarter')}
          />
        </Row>
        <TextField
          label="From"
          type="date"
          required
          hint="Trades from this day on are charged by these terms, until an entry with a later date"
          {...bound('from')}
        />
        {sameCurrency.length > 1 && (
          <Checkbox
            label={`The same for each of the ${sameCurrency.length} groups in ${currency}`}
            value={forAll}
            onChange={setForAll}
          />
        )}
        {record.error && <Notice tone="bad">{record.error}</Notice>}
      </Form>
    </Dialog>
  );
}
