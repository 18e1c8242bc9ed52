import type { ReactNode } from 'react';
import { REASON_WORDS, timeByReason } from '../../../../shared/desk/reason-words';
import type { ShownReason } from '../../../../shared/desk/strip';
import type { Span } from '../../../../shared/market/spans';
import type { EpochUs } from '../../../../shared/market/time';
import { formatClock, formatElapsed } from '../../../ui';
import './chart.css';

type Stretches = readonly (Span & { reason: ShownReason })[];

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
