import { memo, type MouseEvent, type ReactNode } from 'react';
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

type StretchProps = Stretches[number] & { startUs: EpochUs; lengthUs: number };

/** A busy day has hundreds, of which only the last changes. */
const Stretch = memo(function Stretch({ reason, fromUs, toUs, startUs, lengthUs }: StretchProps): ReactNode {
  const share = (elapsedUs: number): string => `${(elapsedUs / lengthUs) * 100}%`;
  return (
    <span
      data-reason={reason}
      data-from={fromUs}
      title={`${REASON_WORDS[reason]}, ${formatClock(fromUs)} to ${formatClock(toUs)}`}
      style={{ left: share(fromUs - startUs), width: share(toUs - fromUs) }}
    />
  );
});

/** The day from left to right. Each reason has a pattern as well as a colour. */
export function DayStrip({ label, window, stretches, onPick }: Props): ReactNode {
  const scale = { startUs: window.fromUs, lengthUs: window.toUs - window.fromUs };
  const pick = ({ target }: MouseEvent): void => {
    const { from } = (target as HTMLElement).dataset;
    if (from) onPick?.(Number(from));
  };
  const summary = timeByReason(stretches).map(
    ([reason, elapsedUs]) => `${REASON_WORDS[reason]} ${formatElapsed(elapsedUs)}`,
  );
  return (
    <div
      className="day-strip"
      role="img"
      onClick={pick}
      aria-label={`${label}: ${summary.join(', ') || 'nothing yet'}`}
    >
      {stretches.map(({ reason, fromUs, toUs }) => (
        <Stretch key={fromUs} reason={reason} fromUs={fromUs} toUs={toUs} {...scale} />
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
