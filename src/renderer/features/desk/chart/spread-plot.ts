// The data and options that uPlot needs for a day's spreads.
import uPlot from 'uplot';
import type { DayChartView } from '../../../../shared/desk/api';
import type { Span } from '../../../../shared/market/spans';
import { HOUR_US } from '../../../../shared/market/time';
import { formatMinute } from '../../../ui';
import { colour, plainAxis, type PlotOptions } from '../../../ui/use-plot';

/** The room left and right of the plot, which a strip under it must leave too. The strip's name goes on the left. */
export const PLOT_LEFT_PX = 74;
export const PLOT_RIGHT_PX = 6;

const FIRST_BAND_SERIES = 1;

/** The latest band runs on to the close, since that is the cap that it estimates. */
function pointsToClose({ points, window }: DayChartView): DayChartView['points'] {
  const last = points.at(-1);
  return last ? [...points, { ...last, atUs: window.toUs, own: null, market: null }] : [];
}

export function plotData(view: DayChartView, caps: readonly number[]): uPlot.AlignedData {
  const points = pointsToClose(view);
  const edges = caps.flatMap((scheme) =>
    (['high', 'low'] as const).map((edge) => points.map((point) => point.caps[scheme]?.[edge] ?? null)),
  );
  return [
    points.map(({ atUs }) => atUs),
    ...edges,
    points.map(({ market }) => market),
    points.map(({ own }) => own),
  ];
}

export function plotOptions(window: Span, caps: readonly number[]): PlotOptions {
  const line = { paths: uPlot.paths.stepped?.({ align: 1 }), points: { show: false } };
  const axis = plainAxis();
  const edgeOf = (scheme: number): uPlot.Series => ({
    ...line,
    stroke: colour(capColour(scheme)),
    width: 1,
    dash: isDashed(scheme) ? [4, 3] : [],
  });
  return {
    legend: { show: false },
    cursor: { y: false, drag: { x: false }, points: { show: false } },
    padding: [6, PLOT_RIGHT_PX, 0, 0],
    scales: {
      x: { time: false, range: [window.fromUs, window.toUs] },
      y: { range: (_, least, most) => [(least || 0) * 0.85, (most || 1) * 1.08] },
    },
    axes: [
      {
        ...axis,
        size: 17,
        space: 40,
        incrs: [HOUR_US, 2 * HOUR_US, 4 * HOUR_US],
        values: (_, splits) => splits.map(formatMinute),
      },
      { ...axis, size: PLOT_LEFT_PX, space: 16 },
    ],
    series: [
      {},
      ...caps.flatMap((scheme) => [edgeOf(scheme), edgeOf(scheme)]),
      { ...line, stroke: colour('muted'), width: 1, dash: [1, 2] },
      { ...line, stroke: colour('text'), width: 1.5 },
    ],
    bands: caps.map((scheme, index) => ({
      series: [FIRST_BAND_SERIES + 2 * index, FIRST_BAND_SERIES + 2 * index + 1],
      fill: `${colour(capColour(scheme))}2e`,
    })),
  };
}

const CAP_COLOURS = 4;

/** A scheme's colour and line go by its place among the instrument's. */
export function capColour(scheme: number): string {
  return `scheme-${(scheme % CAP_COLOURS) + 1}`;
}

export function isDashed(scheme: number): boolean {
  return scheme % 2 === 1;
}
