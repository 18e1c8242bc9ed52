import { useCallback, useMemo, type ReactNode } from 'react';
import uPlot from 'uplot';
import type { Cents } from '../../../../shared/trading/costs/mark-outs';
import { formatNumber } from '../../../ui';
import { colour, plainAxis, usePlot, type PlotOptions } from '../../../ui/use-plot';
import { signedMoney } from './amounts';

export interface Series<Point> {
  title: string;
  /** A colour of the theme. */
  token: string;
  /** Null is unknown, and is not drawn. */
  of(point: Point): Cents | null;
}

interface Props<Point> {
  label: string;
  kind: 'lines' | 'bars';
  /** The same list every time. */
  series: readonly Series<Point>[];
  points: readonly Point[];
  nameOf(point: Point): string;
}

/** Of the room that each point has. */
const BARS_WIDTH = 0.6;

function drawn(kind: Props<unknown>['kind'], token: string, index: number, count: number): uPlot.Series {
  const stroke = colour(token);
  if (kind === 'lines') return { stroke, width: 1.5, points: { show: true, size: 5, fill: stroke } };
  const width = BARS_WIDTH / count;
  const disp: uPlot.Series.BarsPathBuilderDisplay = {
    x0: { unit: 1, values: ({ data }) => Array.from(data[0], (x) => x - BARS_WIDTH / 2 + index * width) },
    size: { unit: 1, values: () => [width * 0.9] },
  };
  return { fill: stroke, width: 0, points: { show: false }, paths: uPlot.paths.bars?.({ disp }) };
}

/** Amounts in one currency. The legend gives those of the point under the pointer, or else of the last. */
export function MoneyChart<Point>({ label, kind, series, points, nameOf }: Props<Point>): ReactNode {
  const names = points.map(nameOf).join('\n');
  const options = useCallback((): PlotOptions => {
    const labels = names.split('\n');
    return {
      legend: { show: false },
      cursor: { y: false, drag: { x: false }, points: { show: false } },
      padding: [8, 8, 0, 0],
      scales: {
        x: { time: false, range: [-0.5, labels.length - 0.5] },
        y: { range: (_, least, most) => [Math.min(0, least ?? 0) * 1.1, Math.max(1, most ?? 0) * 1.1] },
      },
      axes: [
        {
          ...plainAxis(),
          size: 20,
          space: 50,
          grid: { show: false },
          incrs: [1, 2, 5, 10],
          values: (_, splits) => splits.map((index) => labels[index] ?? ''),
        },
        { ...plainAxis(), size: 68, space: 24, values: (_, splits) => splits.map((it) => formatNumber(it)) },
      ],
      series: [{}, ...series.map(({ token }, index) => drawn(kind, token, index, series.length))],
    };
  }, [names, kind, series]);
  const data = useMemo((): uPlot.AlignedData => {
    const amounts = series.map(({ of }) => points.map(of).map((cents) => cents && cents / 100));
    return [points.map((_, index) => index), ...amounts];
  }, [points, series]);
  const { box, hovered } = usePlot(options, data);
  const point = points[hovered ?? -1] ?? points.at(-1);

  return (
    <div className="money-chart">
      <ul className="money-legend">
        <li>{point && nameOf(point)}</li>
        {series.map(({ title, token, of }) => {
          const cents = point ? of(point) : null;
          return (
            <li key={title}>
              <span className="money-key" style={{ background: `var(--${token})` }} />
              {title} <strong>{cents === null ? 'unknown' : signedMoney(cents)}</strong>
            </li>
          );
        })}
      </ul>
      <div ref={box} className="money-plot" role="img" aria-label={label} />
    </div>
  );
}
