import type { ReactNode } from 'react';
import type { ShownReason } from '../../../../shared/desk/strip';
import type { Span } from '../../../../shared/market/spans';
import type { EpochUs } from '../../../../shared/market/time';
import { formatClock, formatElapsed } from '../../../ui';
import './chart.css';

export const REASON_WORDS: Record<ShownReason, string> = {
  counts: 'Counts',
  likelyCounts: 'Counts (est.)',
  nearCap: 'Near the cap',
  capUnknown: 'Cap unknown',
  likelyTooWide: 'Too wide (est.)',
  noQuote: 'No quote',
  oneSide: 'One side',
  notFlagged: 'Not flagged',
  otherVenue: 'Other venue',
  tooSmall: 'Too small',
  sizesDiffer: 'Sizes differ',
  tooWide: 'Too wide',
  halted: 'Halted',
  linkDown: 'Link down',
  exempt: 'Exempt',
  outsideWindow: 'Outside the window',
  noObligation: 'No obligation',
};

export type Stretches = readonly (Span & { reason: ShownReason })[];

function timeByReason(stretches: Stretches): [ShownReason, number][] {
  const totals = new Map<ShownReason, number>();
  for (const { reason, fromUs, toUs } of stretches)
    totals.set(reason, (totals.get(reason) ?? 0) + toUs - fromUs);
  return [...totals];
}

interface Props {
  label: string;
  window: Span;
  stretches: Stretches;
  /** A click on a stretch, with its start. */
  onPick?(atUs: EpochUs): void;
}

/** The day from left to right. Each reason has a pattern as well as a colour. */
export function DayStrip({ label, window, stretches, onPick }: Props): ReactNode {
  const share = (elapsedUs: number): string => `${(elapsedUs / (window.toUs - window.fromUs)) * 100}%`;
  const summary = timeByReason(stretches).map(
    ([reason, elapsedUs]) => `${REASON_WORDS[reason]} ${formatElapsed(elapsedUs)}`,
  );
  return (
    <div className="day-strip" role="img" aria-label={`${label}: ${summary.join(', ') || 'nothing yet'}`}>
      {stretches.map(({ reason, fromUs, toUs }) => (
        <span
          key={fromUs}
          data-reason={reason}
          onClick={() => onPick?.(fromUs)}
          title={`${REASON_WORDS[reason]}, ${formatClock(fromUs)} to ${formatClock(toUs)}`}
          style={{ left: share(fromUs - window.fromUs), width: share(toUs - fromUs) }}
        />
      ))}
    </div>
  );
}

/** Names the reasons that occur, with `totals` also their time. */
export function StripLegend({ stretches, totals }: { stretches: Stretches; totals?: boolean }): ReactNode {
  return (
    <ul className="chart-legend">
      {timeByReason(stretches).map(([reason, elapsedUs]) => (
        <li key={reason}>
          <span className="swatch" data-reason={reason} />
          {REASON_WORDS[reason]} {totals && formatElapsed(elapsedUs)}
        </li>
      ))}
    </ul>
  );
}
