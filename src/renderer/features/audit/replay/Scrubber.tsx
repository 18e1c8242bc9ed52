import { memo, useRef, useState, type ReactNode } from 'react';
import {
  controlReplay,
  replayTimeline,
  type ReplayView,
  type Timeline,
} from '../../../../shared/audit/replay/api';
import { sum } from '../../../../shared/base/collections';
import type { Span } from '../../../../shared/market/spans';
import { HOUR_US, SECOND_US } from '../../../../shared/market/time';
import { act, useInstrument, useQuery, useSelection } from '../../../shell';
import { formatClock, formatMinute, Mark } from '../../../ui';

function place({ fromUs, toUs }: Span, atUs: number): string {
  return `${(100 * (atUs - fromUs)) / Math.max(1, toUs - fromUs)}%`;
}

function lostShares({ shares }: Timeline['lost'], isin: string | null): number[] {
  const all = Object.values(shares);
  return (
    (isin && shares[isin]) || (all[0] ?? []).map((_, index) => sum(all, (it) => it[index] ?? 0) / all.length)
  );
}

const Lanes = memo(function Lanes({
  timeline,
  isin,
  ...span
}: Span & { timeline: Timeline | undefined; isin: string | null }): ReactNode {
  const firstHour = Math.ceil(span.fromUs / HOUR_US);
  const hours = Array.from(
    { length: Math.max(0, Math.ceil(span.toUs / HOUR_US) - firstHour) },
    (_, index) => (firstHour + index) * HOUR_US,
  );
  const lost = timeline?.lost;
  return (
    <svg className="scrubber-lanes" aria-hidden>
      {lost &&
        lostShares(lost, isin).map((share, index) => (
          <rect
            key={index}
            className="lost"
            x={place(span, lost.fromUs + index * lost.bucketUs)}
            width={place(span, span.fromUs + lost.bucketUs)}
            y={22 - 8 * share}
            height={8 * share}
          />
        ))}
      {timeline?.marks.map(({ kind, atUs, position, isin: marked }) => (
        <svg
          key={position}
          x={place(span, atUs)}
          overflow="visible"
          opacity={!isin || !marked || marked === isin ? 1 : 0.3}
        >
          {kind === 'fill' ? (
            <circle className="fill" cy={10} r={2.5} />
          ) : (
            <path className="alert" d="M0 0l3.5 6h-7z" />
          )}
        </svg>
      ))}
      {hours.map((hourUs) => (
        <text key={hourUs} x={place(span, hourUs)} y={35}>
          {formatMinute(hourUs)}
        </text>
      ))}
    </svg>
  );
});

/** A drag asks for one instant at a time, and then for wherever the pointer has got to. */
function useDrag(): [number | null, (atUs: number) => void] {
  const [draggedUs, setDraggedUs] = useState<number | null>(null);
  const wanted = useRef<number | null>(null);
  async function dragTo(atUs: number): Promise<void> {
    const seeking = wanted.current !== null;
    wanted.current = atUs;
    setDraggedUs(atUs);
    if (seeking) return;
    for (let asked: number | null = null; asked !== wanted.current;) {
      asked = wanted.current;
      await act(controlReplay, { action: 'seek', atUs: asked });
    }
    wanted.current = null;
    setDraggedUs(null);
  }
  return [draggedUs, dragTo];
}

export function Scrubber({ replay: { date, folder, span, atUs } }: { replay: ReplayView }): ReactNode {
  const timeline = useQuery(replayTimeline, { date, folder });
  const { isin } = useSelection();
  const instrument = useInstrument(isin);
  const [draggedUs, dragTo] = useDrag();
  const shownUs = draggedUs ?? atUs;
  return (
    <div className="scrubber">
      <div className="scrubber-track">
        <Lanes {...span} timeline={timeline.view} isin={isin} />
        <input
          type="range"
          aria-label="Replay position"
          aria-valuetext={formatClock(shownUs)}
          min={Math.floor(span.fromUs / SECOND_US)}
          max={Math.ceil(span.toUs / SECOND_US)}
          value={Math.floor(shownUs / SECOND_US)}
          onChange={(event) => dragTo(Number(event.target.value) * SECOND_US)}
        />
      </div>
      <small className="scrubber-key">
        <span>
          <Mark tone="warn" /> Alert <Mark tone="info" shape="dot" /> Fill
        </span>
        <span className="truncate" title={timeline.error ?? undefined}>
          <Mark tone="bad" shape="square" />{' '}
          {timeline.error ??
            (timeline.view
              ? `Time lost, ${instrument?.description ?? 'all instruments'}`
              : 'Reading the day…')}
        </span>
      </small>
    </div>
  );
}
