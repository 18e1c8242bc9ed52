import { useCallback, useMemo, type ReactNode } from 'react';
import type { DayChartView } from '../../../../shared/desk/api';
import type { CapBand } from '../../../../shared/obligations/forecast/types';
import { bandEdges } from '../../../../shared/rulebook/spread-format';
import { formatMinute, formatSpread, NONE } from '../../../ui';
import { usePlot } from '../../../ui/use-plot';
import { plotData, plotOptions, capColour, isDashed } from './spread-plot';
import './chart.css';

type Point = DayChartView['points'][number];

function Legend(props: { view: DayChartView; caps: readonly number[]; point: Point | undefined }): ReactNode {
  const { view, caps, point } = props;
  const figure = (value: number | null): string => (value === null ? NONE : formatSpread(value, view.unit));
  const band = (cap: CapBand | null): string =>
    cap && cap.low < cap.high ? bandEdges(cap, view.unit).join('–') : figure(cap?.low ?? null);
  return (
    <ul className="chart-legend">
      <li>{point ? formatMinute(point.atUs) : view.unit}</li>
      <li>
        <span className="key key-own" />
        Own {point && figure(point.own)}
      </li>
      <li>
        <span className="key key-market" />
        Market {point && figure(point.market)}
      </li>
      {caps.map((index) => (
        <li key={index}>
          <span
            className="key key-cap"
            style={{
              borderColor: `var(--${capColour(index)})`,
              borderStyle: isDashed(index) ? 'dashed' : 'solid',
            }}
          />
          {point ? band(point.caps[index] ?? null) : `${view.schemes[index]?.title} cap`}
        </li>
      ))}
    </ul>
  );
}

/** The firm's spread through the day, against the market's and the cap bands. It fills a flex column. */
export function SpreadChart({ view, only }: { view: DayChartView; only?: string }): ReactNode {
  const { fromUs, toUs } = view.window;
  const drawn = view.schemes
    .flatMap(({ scheme, plotted }, index) => (plotted && (!only || scheme === only) ? index : []))
    .join();

  const { box, hovered } = usePlot(
    useCallback(() => plotOptions({ fromUs, toUs }, capsOf(drawn)), [fromUs, toUs, drawn]),
    useMemo(() => plotData(view, capsOf(drawn)), [view, drawn]),
  );

  return (
    <div className="spread-chart">
      <Legend view={view} caps={capsOf(drawn)} point={hovered === null ? undefined : view.points[hovered]} />
      <div
        ref={box}
        className="spread-plot"
        role="img"
        aria-label="Own spread through the day, against the cap"
      />
    </div>
  );
}

/** The places of the schemes to draw are kept as text, so that the plot is made again only when they change. */
function capsOf(drawn: string): number[] {
  return drawn ? drawn.split(',').map(Number) : [];
}
