import type { ReactNode } from 'react';
import type { BondPositionView } from '../../../../shared/trading/positions/api';
import type { ElsewhereView } from '../../../../shared/trading/quoting/api';
import { Badge, Decimal, formatClock, formatSigned, NONE, type Column } from '../../../ui';

type BondRow = BondPositionView & { currency: string };

const MARK_NOTES = { live: '', last: 'last', carried: 'prev.' };

export function Result({ value }: { value: string | null }): ReactNode {
  const amount = Math.round(Number(value));
  if (value === null)
    return (
      <span className="muted" title="There is no mark to value it at">
        No mark
      </span>
    );
  return <span className={amount > 0 ? 'good' : amount < 0 ? 'bad' : 'muted'}>{formatSigned(amount)}</span>;
}

export function Nominal({ value }: { value: string }): ReactNode {
  return Number(value) === 0 ? <span className="muted">{NONE}</span> : formatSigned(value, 1);
}

function figure(
  title: string,
  width: number,
  value: (row: BondRow) => string | number | null,
  cell: (row: BondRow) => ReactNode,
): Column<BondRow> {
  return { title, width, align: 'right', cell, sortBy: (row) => Number(value(row)) };
}

export const BOND_COLUMNS: Column<BondRow>[] = [
  {
    title: 'Bond',
    cell: ({ description, realTerms }) => (
      <>
        {description}{' '}
        {realTerms && (
          <small className="muted" title="Without the index ratio">
            real terms
          </small>
        )}
      </>
    ),
    sortBy: (row) => row.description,
  },
  { title: 'Ccy', width: 46, cell: (row) => row.currency, sortBy: (row) => row.currency },
  figure(
    'Opening',
    58,
    (row) => row.opening.nominal,
    (row) => <Nominal value={row.opening.nominal} />,
  ),
  figure(
    'Net, m',
    64,
    (row) => row.nominal,
    (row) => (
      <strong>
        <Nominal value={row.nominal} />
      </strong>
    ),
  ),
  figure(
    'Average',
    72,
    (row) => row.averagePrice,
    (row) => <Decimal value={row.averagePrice} places={4} />,
  ),
  figure(
    'Mark',
    100,
    (row) => row.mark?.price ?? null,
    ({ mark }) => (
      <>
        <small className="muted">{mark && MARK_NOTES[mark.basis]}</small>{' '}
        <Decimal value={mark?.price} places={4} />
      </>
    ),
  ),
  figure(
    'Unrealised',
    84,
    (row) => row.unrealised,
    (row) => <Result value={row.unrealised} />,
  ),
  figure(
    'Realised today',
    92,
    (row) => row.realisedToday,
    (row) => <Result value={row.realisedToday} />,
  ),
  figure(
    'To date',
    84,
    (row) => row.realised,
    (row) => <Result value={row.realised} />,
  ),
  figure(
    'DV01',
    78,
    (row) => row.dv01,
    (row) => formatSigned(Math.round(row.dv01)),
  ),
];

export const ELSEWHERE_COLUMNS: Column<ElsewhereView>[] = [
  { title: 'Bond', width: 240, cell: (row) => row.description, sortBy: (row) => row.description },
  {
    title: 'Net, m',
    width: 90,
    align: 'right',
    cell: (row) => <Nominal value={row.nominal} />,
    sortBy: (row) => Number(row.nominal),
  },
  { title: 'Since', width: 90, cell: (row) => formatClock(row.atUs) },
  {
    title: 'State',
    cell: ({ stale, doubt }) =>
      doubt ? (
        <Badge tone={stale ? 'warn' : 'bad'}>Not followed. {doubt}</Badge>
      ) : (
        <Badge tone="good">Fresh</Badge>
      ),
  },
];
