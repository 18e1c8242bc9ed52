import type { ReactNode } from 'react';
import type { InstrumentView } from '../../../../shared/desk/api';
import { useInstruments } from '../../../shell';
import { Select, TextField } from '../../../ui';
import type { PlanDraft } from './plan-draft';

const REFERENCES = [
  { value: 'market', label: "Market's mid" },
  { value: 'bond', label: 'Another bond' },
  { value: 'typed', label: 'A typed level' },
  { value: 'firm', label: "Firm's prices" },
] as const;

const WIDTHS = [
  { value: 'justCompliant', label: 'Just compliant' },
  { value: 'median', label: 'Median maker' },
  { value: 'fixed', label: 'Fixed spread' },
  { value: 'firm', label: "Firm's bid, ask" },
] as const;

type TextKey = Exclude<keyof PlanDraft, 'reference' | 'width' | 'mayCross'>;

interface Props {
  instrument: InstrumentView;
  draft: PlanDraft;
  change(fields: Partial<PlanDraft>): void;
}

export function PlanFields({ instrument, draft, change }: Props): ReactNode {
  const bonds = useInstruments()
    .filter(({ terms, isin }) => terms && isin !== instrument.isin)
    .map(({ isin, description }) => ({ value: isin, label: description }));
  const field = (key: TextKey, label: string, title: string, placeholder?: string): ReactNode => (
    <TextField
      numeric
      {...{ label, title, placeholder }}
      value={draft[key]}
      onChange={(text) => change({ [key]: text })}
    />
  );
  const skew = 'Price steps by which this side is moved; positive is dearer';
  return (
    <div className="plan-fields">
      <div className="plan-line plan-choice">
        <Select
          label="Follow"
          options={REFERENCES}
          value={draft.reference}
          onChange={(reference) => change({ reference })}
        />
        {draft.reference === 'bond' && (
          <>
            <Select
              label="Bond"
              options={[{ value: '', label: 'Choose…' }, ...bonds]}
              value={draft.bond}
              onChange={(bond) => change({ bond })}
            />
            {field('spreadBp', 'Plus, bp', "Added to that bond's yield")}
          </>
        )}
        {draft.reference === 'typed' &&
          field('level', `Mid ${instrument.terms?.quotedIn}`, 'It expires unless you apply it again')}
        {draft.reference === 'market' && (
          <small className="muted">The other makers&apos; mid, without our own quotes.</small>
        )}
        {draft.reference === 'firm' && (
          <small className="muted">Pasted from Excel, or from the price feed.</small>
        )}
      </div>
      <div className="plan-line plan-choice">
        <Select
          label="Width"
          options={WIDTHS}
          value={draft.width}
          onChange={(width) => change(width === 'firm' ? { width, reference: 'firm' } : { width })}
        />
        {draft.width === 'justCompliant' &&
          field('marginPct', 'Safety margin, %', 'Taken off the low end of the estimated cap')}
        {draft.width === 'median' &&
          field('medianPct', 'Share of its spread, %', "100 joins the median maker's spread")}
        {draft.width === 'fixed' &&
          field(
            'spread',
            `Spread, ${instrument.terms?.unit}`,
            'Never exceeded, unless one price step is wider',
          )}
        {draft.width === 'firm' && <span />}
        {field('size', 'Size', 'Millions a side; empty is what the obligation needs', 'as needed')}
      </div>
      <div className="plan-line">
        {field('bidSteps', 'Bid skew, steps', skew)}
        {field('askSteps', 'Ask skew, steps', skew)}
        {field('refillSeconds', 'Refill after, s', 'How long a filled side waits')}
        {field(
          'hysteresisPct',
          'Hysteresis, %',
          'The quote stands until its centre is off by this share of its width',
        )}
      </div>
      <div className="plan-line plan-halves">
        {field(
          'skewMillions',
          'Skew a step for a position of, m',
          'Cheaper when long and dearer when short, counting what the feed says is held elsewhere',
          'no skew',
        )}
        {field('skewMaxSteps', 'At most, steps', 'However large the position')}
      </div>
    </div>
  );
}
