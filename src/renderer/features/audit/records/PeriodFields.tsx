import type { ReactNode } from 'react';
import { monthOf, quarterOf, type IsoDate } from '../../../../shared/market/dates';
import { formatDate, Row, Segmented, TextField } from '../../../ui';

const KINDS = [
  { value: 'day', label: 'Day' },
  { value: 'month', label: 'Month' },
  { value: 'quarter', label: 'Quarter' },
  { value: 'range', label: 'Other' },
] as const;

export interface PeriodChoice {
  kind: (typeof KINDS)[number]['value'];
  date: IsoDate;
  to: IsoDate;
}

/** Null while a date is half typed. */
export function rangeOf({ kind, date, to }: PeriodChoice): { from: IsoDate; to: IsoDate } | null {
  if (!/^[1-9]\d{3}-/.test(date)) return null;
  if (kind === 'day') return { from: date, to: date };
  if (kind === 'range') return /^[1-9]\d{3}-/.test(to) && to >= date ? { from: date, to } : null;
  const { first, last } = kind === 'month' ? monthOf(date) : quarterOf(date);
  return { from: first, to: last };
}

export function PeriodFields({
  value,
  onChange,
}: {
  value: PeriodChoice;
  onChange(value: PeriodChoice): void;
}): ReactNode {
  const range = rangeOf(value);
  const label = { day: 'Date', month: 'Any day of it', quarter: 'Any day of it', range: 'From' }[value.kind];
  return (
    <Row fields>
      <Segmented
        label="Period"
        options={KINDS}
        value={value.kind}
        onChange={(kind) => onChange({ ...value, kind })}
      />
      <TextField
        label={label}
        type="date"
        width={136}
        value={value.date}
        onChange={(date) => onChange({ ...value, date })}
      />
      {value.kind === 'range' && (
        <TextField
          label="To"
          type="date"
          width={136}
          value={value.to}
          onChange={(to) => onChange({ ...value, to })}
        />
      )}
      {range && ['month', 'quarter'].includes(value.kind) && (
        <span className="muted records-range">
          {formatDate(range.from)} to {formatDate(range.to)}
        </span>
      )}
    </Row>
  );
}
