// Money on screen. An amount that leaves out some fills says so, and one that is unknown never reads as zero.
import type { ReactNode } from 'react';
import type { IsoDate } from '../../../../shared/market/dates';
import { MICROS } from '../../../../shared/market/units';
import type { Cents } from '../../../../shared/trading/costs/mark-outs';
import type { Sum } from '../../../../shared/trading/costs/totals';
import { formatDate, formatNumber, formatSigned, NONE, Notice, plural, type Column } from '../../../ui';

/** Rounded as `formatNumber` rounds. */
function wholeUnits(cents: Cents): number {
  return Math.sign(cents) * Math.round(Math.abs(cents) / 100);
}

export function money(cents: Cents): string {
  return formatNumber(cents / 100);
}

export function signedMoney(cents: Cents): string {
  return formatSigned(wholeUnits(cents));
}

export function dayAndMonth(date: IsoDate): string {
  return formatDate(date).slice(0, -5);
}

export function millions(volume: number): string {
  return formatNumber(volume / MICROS, 1);
}

export function Gain({ cents, title }: { cents: Cents; title?: string }): ReactNode {
  const whole = wholeUnits(cents);
  return (
    <span className={whole > 0 ? 'good' : whole < 0 ? 'bad' : 'muted'} title={title}>
      {signedMoney(cents)}
    </span>
  );
}

export function Absent({ why, children = NONE }: { why?: string; children?: ReactNode }): ReactNode {
  return (
    <span className="muted" title={why}>
      {children}
    </span>
  );
}

export const NO_MARKET = 'No two-way market of other makers was observed at that time';
export const NO_FEES = 'No fees were entered for that day';

interface AmountProps {
  sum: Sum;
  /** How many fills it should cover. */
  of: number;
  /** Why it might not. */
  why?: string;
  perMillion?: boolean;
  /** A charge, shown with no sign or colour. */
  plain?: boolean;
}

export function Amount({ sum, of, why = NO_MARKET, perMillion, plain }: AmountProps): ReactNode {
  const unknown = of - sum.fills - sum.pending;
  const missing = [
    unknown > 0 && `${plural(unknown, 'fill')} unknown. ${why}.`,
    sum.pending > 0 && `${plural(sum.pending, 'fill')} still to come.`,
  ].filter(Boolean);
  if (of === 0) return <Absent />;
  if (sum.fills === 0) return <Absent why={missing.join(' ')}>{unknown > 0 ? 'Unknown' : 'Not yet'}</Absent>;
  const cents = perMillion ? (sum.cents * MICROS) / sum.volume : sum.cents;
  return (
    <>
      {sum.fills < of && (
        <small className="muted" title={missing.join(' ')}>
          {sum.fills} of {of}
        </small>
      )}{' '}
      {plain ? formatNumber(cents / 100, perMillion ? 2 : 0) : <Gain cents={cents} />}
    </>
  );
}

export function figure<Row>(
  title: string,
  width: number,
  cell: Column<Row>['cell'],
  sortBy?: Column<Row>['sortBy'],
): Column<Row> {
  return { title, width, align: 'right', cell, sortBy };
}

export function Warnings({ of }: { of: readonly string[] | undefined }): ReactNode {
  return of?.map((warning) => (
    <Notice key={warning} tone="warn">
      {warning}
    </Notice>
  ));
}
